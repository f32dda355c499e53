package compile

import (
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/machine/symbols"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/value"
)

func (u *unit) sequence(node *resolve.Seq, use kit.Use) code {
	s, items := u.base(node, use), node.Items
	if !node.Explicit {
		s.epoch = &symbols.Epoch{} // a body is no form, and assumes nothing
	}
	if len(items) == 1 && cannotChange(node) {
		return u.compile(items[0], use)
	}
	for len(items) < 2 {
		items = append([]resolve.Node{&resolve.Const{}}, items...)
	}
	last := len(items) - 1
	return sequence(&sequenceNode{*s, u.compile(items[0], kit.Discarded), u.compileAll(items[1:last], kit.Discarded), u.operand(items[last], use)})
}

// cannotChange reports whether a sequence is a body, or a prog that a rewrite has built, which no program can redefine.
func cannotChange(seq *resolve.Seq) bool {
	return !seq.Explicit || seq.Form.Pair().Car.Is(value.KindBuiltin)
}

// statements returns the forms of a body one by one, so that the node around can run them itself.
func statements(body resolve.Node) []resolve.Node {
	if seq, ok := body.(*resolve.Seq); ok && len(seq.Items) > 0 && cannotChange(seq) {
		return seq.Items
	}
	return []resolve.Node{body}
}

type sequenceNode struct {
	nodeBase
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
		if v := n.first(c); isLeaving(v) {
			return v
		}
		for i := 0; i < len(n.middle); i++ {
			if v := n.middle[i](c); isLeaving(v) {
				return v
			}
		}
		return n.last.result(c)()
	}
}

// wrapperNesting is the Go stack that a wrapper and its thunks take, in nodes.
const wrapperNesting = 8

// thunk binds code to a call, and leaves the machine as a wrapper expects it.
func (s *nodeBase) thunk(c *machine.Call, run code) kit.Thunk {
	return func() value.Value {
		c.StackLeft += s.cost // run accounts for the way down to it
		v := run(c)
		c.StackLeft -= s.cost
		s.enter(c)
		return v
	}
}

func (u *unit) wrap(node *resolve.Wrap, use kit.Use) code {
	defer u.nested(wrapperNesting)()
	s, wrap, body := u.base(node, use), node.Builtin.Wrap, u.compile(node.Body, use.Awaited())
	var first code
	if node.First != nil {
		first = u.compile(node.First, node.Builtin.Callback)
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

func (u *unit) fluid(node *resolve.Fluid, use kit.Use) code {
	defer u.nested(wrapperNesting)()
	s, names, inits, body := u.base(node, use), node.Names, u.compileAll(node.Inits, kit.Kept), u.compile(node.Body, use.Awaited())
	return func(c *machine.Call) value.Value {
		if s.epoch.Over {
			return s.crawl(c)
		}
		valueOf := func(i int) value.Value { return s.thunk(c, inits[i])() }
		return s.within(c, func() value.Value { return c.M.Fluid(names, valueOf, s.thunk(c, body)) })
	}
}
