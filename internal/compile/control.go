package compile

import (
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/machine/symbols"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/value"
)

// body is forms that run in order. Each has a call of its own, which is faster than a loop over them.
type body struct{ first, second, third, fourth, rest code }

// body compiles forms of which only the last has a use.
func (u *unit) body(forms []resolve.Node, use kit.Use) (b body) {
	if len(forms) == 0 {
		forms = []resolve.Node{&resolve.Const{}}
	}
	codes := append(u.compileAll(forms[:len(forms)-1], kit.Discarded), u.compile(forms[len(forms)-1], use))
	places := [...]*code{&b.first, &b.second, &b.third, &b.fourth, &b.rest}
	if last := len(places) - 1; len(codes) > len(places) {
		codes = append(codes[:last:last], inOrder(codes[last:]))
	}
	for i, run := range codes {
		*places[i] = run
	}
	return b
}

// run returns the value of the last form, or the marker of an escape. See operand.fetch for why it returns a function.
func (b *body) run(c *machine.Call) func() value.Value {
	return func() value.Value {
		v := b.first(c)
		if b.second != nil && !isLeaving(v) {
			if v = b.second(c); b.third != nil && !isLeaving(v) {
				if v = b.third(c); b.fourth != nil && !isLeaving(v) {
					if v = b.fourth(c); b.rest != nil && !isLeaving(v) {
						v = b.rest(c)
					}
				}
			}
		}
		return v
	}
}

//go:noinline
func inOrder(codes []code) code {
	return func(c *machine.Call) (v value.Value) {
		for _, run := range codes {
			if v = run(c); isLeaving(v) {
				break
			}
		}
		return v
	}
}

func (u *unit) sequence(node *resolve.Seq, use kit.Use) code {
	if len(node.Items) == 1 && cannotChange(node) {
		return u.compile(node.Items[0], use)
	}
	n := &sequenceNode{*u.base(node, use), u.body(node.Items, use)}
	if !node.Explicit {
		n.epoch = &symbols.Epoch{} // A body is no form, and assumes nothing.
	}
	return sequence(n)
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
	body body
}

//go:noinline
func sequence(n *sequenceNode) code {
	return func(c *machine.Call) value.Value {
		if n.epoch.Over {
			return n.crawl(c)
		}
		return n.body.run(c)()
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
