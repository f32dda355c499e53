package compile

import (
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/value"
)

// An escape is left by a panic, which is slow. Most often, though, the call
// that leaves it stands directly in its body, with only bodies, branches and
// loops between. Such a call returns a marker, which those nodes hand on.

const leavingMarker = 3

func isLeaving(v value.Value) bool { return v.IsMarker(leavingMarker) }

func (u *unit) escape(node *resolve.Escape, use kit.Use) code {
	if let, ok := node.Body.(*resolve.Let); ok {
		u.findLeaves(let.Body, let.Inner.Frame)
	}
	s, body := u.base(node, use), u.compile(node.Body, use)
	return func(c *machine.Call) value.Value {
		if s.epoch.Over {
			return s.crawl(c)
		}
		s.enter(c)
		return c.Escapable(use, func() value.Value {
			v := body(c)
			if isLeaving(v) {
				v, u.leftWith = u.leftWith, value.Nil()
			}
			return v
		})
	}
}

// findLeaves notes the calls of the name in a frame from which a marker would reach the escape.
func (u *unit) findLeaves(node resolve.Node, exit *resolve.Frame) {
	var parts []resolve.Node
	switch n := node.(type) {
	case *resolve.Call:
		if name, ok := n.Head.(*resolve.Name); ok && len(n.Args) <= 1 && name.Local != nil && name.Local.Block != nil && name.Local.Block.Frame == exit {
			if u.leaves == nil {
				u.leaves = map[*resolve.Call]bool{}
			}
			u.leaves[n] = true
		}
	case *resolve.If:
		parts = []resolve.Node{n.Then, n.Else}
	case *resolve.Seq:
		parts = n.Items
	case *resolve.While:
		parts = n.Body
	case *resolve.Let:
		parts = []resolve.Node{n.Body}
	case *resolve.Each:
		parts = []resolve.Node{n.Body}
	case *resolve.Choice:
		for _, clause := range n.Clauses {
			parts = append(parts, clause.Body)
		}
	}
	for _, part := range parts {
		u.findLeaves(part, exit)
	}
}

// leave is such a call, for as long as its head is still the exit.
//
//go:noinline
func (u *unit) leave(n *call) code {
	return func(c *machine.Call) value.Value {
		fn := n.head.get(c)()
		if !c.M.IsInnermostExit(fn) || n.epoch.Over {
			return n.indirect(c, fn)
		}
		v := value.Nil()
		if len(n.args) > 0 {
			v = n.args[0].get(c)()
		}
		u.leftWith = v
		return value.Marker(leavingMarker)
	}
}
