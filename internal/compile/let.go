package compile

import (
	"slices"

	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// letNode is a let.
type letNode struct {
	nodeBase
	inits      []initialiser
	first      [3]initialiser // a copy of the first inits, one load nearer
	effects    []code         // the forms of the body before the last
	body       code
	base, size int
	scope      *closure.Scope
}

type initialiser struct {
	value   operand
	slot    machine.Slot
	pattern *syntax.Pattern // nil if the value goes to slot
	scope   *closure.Scope  // of the frame it stands on, if it needs one of its own
}

func (u *unit) let(node *resolve.Let, use kit.Use) code {
	frame := node.Inner.Frame
	n := &letNode{nodeBase: *u.base(node, use), base: frame.Base, size: frame.Size, scope: node.Inner.Scope}
	for _, binding := range node.Inits {
		init := initialiser{value: u.operand(binding.Value, kit.Kept), pattern: binding.Pattern}
		if binding.Block.Kept {
			init.scope = binding.Block.Scope
		}
		if !frame.OnHeap && binding.Pattern.IsName() {
			init.slot, init.pattern = machine.SlotAt(frame.Base+binding.Pattern.Index), nil
		}
		n.inits = append(n.inits, init)
	}
	if frame.OnHeap {
		n.body = u.compile(node.Body, use)
		return letOnHeap(n)
	}
	forms := statements(node.Body)
	n.effects, n.body = u.compileAll(forms[:len(forms)-1], kit.Discarded), u.compile(forms[len(forms)-1], use)
	if len(n.inits) == 0 || len(n.inits) > 3 || slices.ContainsFunc(n.inits, func(init initialiser) bool { return init.pattern != nil }) {
		return letInSlots(n)
	}
	copy(n.first[:], n.inits)
	return [...]func(*letNode) code{1: letOfNames[[1]byte], 2: letOfNames[[2]byte], 3: letOfNames[[3]byte]}[len(n.inits)](n)
}

//go:noinline
func letOfNames[Count number](n *letNode) code {
	return func(c *machine.Call) value.Value {
		if n.epoch.Over {
			return n.crawl(c)
		}
		c.Release(n.base)
		v := n.first[0].value.get(c)()
		*c.Slot(n.first[0].slot) = v
		if len(*new(Count)) > 1 {
			v = n.first[1].value.get(c)()
			*c.Slot(n.first[1].slot) = v
		}
		if len(*new(Count)) > 2 {
			v = n.first[2].value.get(c)()
			*c.Slot(n.first[2].slot) = v
		}
		return n.runBody(c)()
	}
}

//go:noinline
func letInSlots(n *letNode) code {
	return func(c *machine.Call) value.Value {
		if n.epoch.Over {
			return n.crawl(c)
		}
		c.Release(n.base)
		for i := range n.inits {
			init := &n.inits[i]
			if v := init.value.get(c)(); init.pattern == nil {
				*c.Slot(init.slot) = v
			} else {
				c.At = n.here
				bind(c, init.pattern, v, c.AllSlots()[n.base:])
			}
		}
		return n.runBody(c)()
	}
}

// runBody runs the body of a let whose frame is in slots. See operand.fetch for why it returns a function.
func (n *letNode) runBody(c *machine.Call) func() value.Value {
	return func() value.Value {
		for i := 0; i < len(n.effects); i++ {
			if v := n.effects[i](c); isLeaving(v) {
				return v
			}
		}
		return n.body(c)
	}
}

//go:noinline
func letOnHeap(n *letNode) code {
	return func(c *machine.Call) value.Value {
		if n.epoch.Over {
			return n.crawl(c)
		}
		h, outer := &c.M.Heap, c.Env
		frame := closure.New(h, n.scope, outer, n.size)
		closure.Unmake(frame.Values)
		for i := range n.inits {
			init := &n.inits[i]
			if c.Env = frame; init.scope != nil {
				c.Env = closure.Push(h, init.scope, outer, frame.Values)
			}
			if v := init.value.result(c)(); init.pattern.IsName() {
				frame.Values[init.pattern.Index] = v
			} else {
				c.At = n.here
				bind(c, init.pattern, v, frame.Values)
			}
		}
		if c.Env = frame; n.tail { // a tail call leaves its own stack in the record
			return n.body(c)
		}
		result := n.body(c)
		c.Env = outer
		return result
	}
}
