package compile

import (
	"slices"

	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/machine/symbols"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/value"
)

// This file has the forms whose code is only known, or only compiled, when they run.

// late is a form that is compiled for a scope when it first runs, as a part of the same call.
type late struct {
	scope *closure.Scope
	epoch *symbols.Epoch
	run   code
}

// runLate evaluates a form on a stack that is wholly on the heap.
func (s *nodeBase) runLate(c *machine.Call, l *late, form value.Value, stack *closure.Frame) (result value.Value) {
	m := c.M
	if s.enter(c); l.epoch != m.Epoch {
		u, tree := s.unit.newUnit(l.scope), resolve.Part(m, form, l.scope, s.Pos, c.InputSlots())
		l.run, l.epoch = u.compile(tree.Root, s.here.Use()), u.epoch
		c.Lambda.SlotsUsed = max(c.Lambda.SlotsUsed, tree.Slots)
	}
	outer := c.Env
	c.Env = stack
	if c.StackLeft -= s.cost; c.StackLeft < 0 {
		result = c.Deeper(func() value.Value { return l.run(c) })
	} else {
		result = l.run(c)
	}
	if c.StackLeft += s.cost; !s.tail {
		c.Env = outer
	}
	return result
}

func (u *unit) deferred(node *resolve.Deferred, use kit.Use) code {
	s, l := u.base(node, use), &late{}
	return func(c *machine.Call) value.Value {
		l.scope = c.Env.ScopeOrNil()
		return s.runLate(c, l, s.Form, c.Env)
	}
}

// maxWithScopes is how many different sets of names a with compiles its body for.
const maxWithScopes = 8

func (u *unit) with(node *resolve.With, use kit.Use) code {
	s, alist := u.base(node, use), u.compile(node.Alist, kit.Kept)
	body := u.m.Cons(u.m.Intern("prog").Library, node.Body).At(s.Pos)
	var seen []*late
	var empty late // for an empty alist, which pushes no frame
	return func(c *machine.Call) value.Value {
		if s.epoch.Over {
			return s.crawl(c)
		}
		names := alist(c)
		s.enter(c)
		frame := c.M.PushWith(names, c.Env, s.Pos)
		if frame == c.Env {
			empty.scope = frame.ScopeOrNil()
			return s.runLate(c, &empty, body, frame)
		}
		i := slices.IndexFunc(seen, func(l *late) bool { return slices.Equal(l.scope.Names, frame.Scope.Names) })
		if i < 0 && len(seen) == maxWithScopes {
			return s.crawlOn(c, body, frame)
		}
		if i < 0 {
			frame.Scope.Static, frame.Scope.Outer = true, c.Env.ScopeOrNil()
			i, seen = len(seen), append(seen, &late{scope: frame.Scope})
		}
		frame.Scope = seen[i].scope
		return s.runLate(c, seen[i], body, frame)
	}
}

// evalOn evaluates a form on a stack, in a record of its own unless it is in tail position.
func (s *nodeBase) evalOn(c *machine.Call, form value.Value, stack *closure.Frame) value.Value {
	g := s.record(c)
	g.LoadEval(form, stack, s.Pos)
	return s.finish(g)
}

func (u *unit) eval(node *resolve.Eval, use kit.Use) code {
	n := &evalNode{nodeBase: *u.base(node, use), form: u.operand(node.Code, kit.Kept)}
	if node.Caller != nil {
		n.caller = new(u.route(node.Block, node.Caller))
	}
	return evaluate(n)
}

type evalNode struct {
	nodeBase
	form   operand
	caller *route // to the stack of the function's caller, if eval is to use that
}

//go:noinline
func evaluate(n *evalNode) code {
	return func(c *machine.Call) value.Value {
		if n.epoch.Over {
			return n.crawl(c)
		}
		x, stack := n.form.get(c)(), c.Env
		if n.caller != nil {
			stack = closure.Held(*n.caller.find(c))
		}
		return n.evalOn(c, x, stack)
	}
}
