package compile

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/value"
)

func (u *unit) sequence(node *resolve.Seq, tail bool) code {
	s, items := u.site(node, tail), node.Items
	if !node.Explicit {
		s.epoch = &machine.Epoch{} // a body is no form, and assumes nothing
	}
	if len(items) == 0 {
		items = []resolve.Node{&resolve.Const{}}
	}
	return sequence(s, u.compileAll(items[:len(items)-1]), u.operand(items[len(items)-1], tail))
}

//go:noinline
func sequence(s *site, effects []code, result operand) code {
	n := &struct {
		site
		effects []code
		result  operand
	}{*s, effects, result}
	return func(c *machine.Call) value.Value {
		if n.epoch.Over {
			return n.crawl(c)
		}
		for _, run := range n.effects {
			run(c)
		}
		return n.result.get(c)()
	}
}

func (u *unit) while(node *resolve.While) code {
	outer := u.anchor
	u.anchor = node.Block
	defer func() { u.anchor = outer }()
	return loop(u.site(node, false), u.compile(node.Test, false), u.compileAll(node.Body))
}

//go:noinline
func loop(s *site, test code, body []code) code {
	return func(c *machine.Call) (last value.Value) {
		if s.epoch.Over {
			return s.crawl(c)
		}
		for !test(c).IsNil() {
			for _, run := range body {
				last = run(c)
			}
			if c.M.Fuel--; c.M.Fuel < 0 {
				c.Pos = s.Pos
				c.Poll()
			}
		}
		return last
	}
}

// evalOn evaluates a form on a stack, in a record of its own unless it is in tail position.
func (s *site) evalOn(c *machine.Call, form value.Value, stack *closure.Frame) value.Value {
	c.Pos = s.Pos
	c.Room -= s.cost
	result := c.Eval(form, machine.Site{Stack: stack, Tail: s.tail})
	c.Room += s.cost
	return result
}

func (u *unit) eval(node *resolve.Eval, tail bool) code {
	s, form := u.site(node, tail), u.operand(node.Code, false)
	var caller code
	if node.Caller != nil {
		caller = read(u.route(node.Block, node.Caller))
	}
	return func(c *machine.Call) value.Value {
		if s.epoch.Over {
			return s.crawl(c)
		}
		x, stack := form.get(c)(), c.Env
		if caller != nil {
			stack = closure.Held(caller(c))
		}
		return s.evalOn(c, x, stack)
	}
}

func (u *unit) deferred(node *resolve.Deferred, tail bool) code {
	s := u.site(node, tail)
	return func(c *machine.Call) value.Value { return s.evalOn(c, s.Form, c.Env) }
}

// wrapperNesting is the Go stack that a wrapper and its thunks take, in nodes.
const wrapperNesting = 8

// thunk binds code to a call, and leaves the machine as a wrapper expects it.
func (s *site) thunk(c *machine.Call, run code) machine.Thunk {
	return func() value.Value {
		c.Room += s.cost // run accounts for the way down to it
		v := run(c)
		c.Room -= s.cost
		s.enter(c)
		return v
	}
}

func (u *unit) wrap(node *resolve.Wrap) code {
	defer u.nested(wrapperNesting)()
	s, wrap, body := u.site(node, false), node.Builtin.Wrap, u.compile(node.Body, false)
	var first code
	if node.First != nil {
		first = u.compile(node.First, false)
	}
	return func(c *machine.Call) value.Value {
		if s.epoch.Over {
			return s.crawl(c)
		}
		var delayed machine.Thunk
		if first != nil {
			delayed = s.thunk(c, first)
		}
		return s.within(c, func() value.Value { return wrap(c.M, delayed, s.thunk(c, body)) })
	}
}

func (u *unit) fluid(node *resolve.Fluid) code {
	defer u.nested(wrapperNesting)()
	s, names, inits, body := u.site(node, false), node.Names, u.compileAll(node.Inits), u.compile(node.Body, false)
	return func(c *machine.Call) value.Value {
		if s.epoch.Over {
			return s.crawl(c)
		}
		delayed := make([]machine.Thunk, len(inits))
		for i, run := range inits {
			delayed[i] = s.thunk(c, run)
		}
		return s.within(c, func() value.Value { return c.M.Fluid(names, delayed, s.thunk(c, body)) })
	}
}
