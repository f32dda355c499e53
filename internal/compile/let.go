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
	body       code
	base, size int
	scope      *closure.Scope
}

type initialiser struct {
	value   operand
	slot    value.Slot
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
			init.slot, init.pattern = value.SlotAt(frame.Base+binding.Pattern.Index), nil
		}
		n.inits = append(n.inits, init)
	}
	if n.body = u.compile(node.Body, use); frame.OnHeap {
		return letOnHeap(n)
	}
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
		*c.Slots.At(n.first[0].slot) = v
		if len(*new(Count)) > 1 {
			v = n.first[1].value.get(c)()
			*c.Slots.At(n.first[1].slot) = v
		}
		if len(*new(Count)) > 2 {
			v = n.first[2].value.get(c)()
			*c.Slots.At(n.first[2].slot) = v
		}
		return n.body(c)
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
				*c.Slots.At(init.slot) = v
			} else {
				c.At = n.here
				bind(c, init.pattern, v, c.Slots[n.base:])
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
			v := init.value.result(c)()
			c.At = n.here
			bind(c, init.pattern, v, frame.Values)
		}
		if c.Env = frame; n.tail { // a tail call leaves its own stack in the record
			return n.body(c)
		}
		result := n.body(c)
		c.Env = outer
		return result
	}
}
