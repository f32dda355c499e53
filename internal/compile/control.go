package compile

import (
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/machine/symbols"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/value"
)

func (u *unit) sequence(node *resolve.Seq, tail bool) code {
	s, items := u.site(node, tail), node.Items
	if !node.Explicit {
		s.epoch = &symbols.Epoch{} // a body is no form, and assumes nothing
	}
	for len(items) < 2 {
		items = append([]resolve.Node{&resolve.Const{}}, items...)
	}
	last := len(items) - 1
	return sequence(&sequenceNode{*s, u.compile(items[0], false), u.compileAll(items[1:last]), u.operand(items[last], tail)})
}

type sequenceNode struct {
	site
	first  code
	middle []code
	last   operand
}

//go:noinline
func sequence(n *sequenceNode) code {
	return func(c *machine.Call) value.Value {
		if n.epoch.Over {
			return n.crawl(c)
		}
		n.first(c)
		for i := 0; i < len(n.middle); i++ {
			n.middle[i](c)
		}
		return n.last.result(c)()
	}
}

// wrapperNesting is the Go stack that a wrapper and its thunks take, in nodes.
const wrapperNesting = 8

// thunk binds code to a call, and leaves the machine as a wrapper expects it.
func (s *site) thunk(c *machine.Call, run code) kit.Thunk {
	return func() value.Value {
		c.StackLeft += s.cost // run accounts for the way down to it
		v := run(c)
		c.StackLeft -= s.cost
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
		var delayed kit.Thunk
		if first != nil {
			delayed = s.thunk(c, first)
		}
		return s.within(c, func() value.Value { return wrap(&c.M.Kit, delayed, s.thunk(c, body)) })
	}
}

func (u *unit) fluid(node *resolve.Fluid) code {
	defer u.nested(wrapperNesting)()
	s, names, inits, body := u.site(node, false), node.Names, u.compileAll(node.Inits), u.compile(node.Body, false)
	return func(c *machine.Call) value.Value {
		if s.epoch.Over {
			return s.crawl(c)
		}
		valueOf := func(i int) value.Value { return s.thunk(c, inits[i])() }
		return s.within(c, func() value.Value { return c.M.Fluid(names, valueOf, s.thunk(c, body)) })
	}
}
