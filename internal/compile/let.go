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
	body       body
	general    code // the same let, for the calls that letOfNames does not take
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
	if n.body = u.body(statements(node.Body), use); frame.OnHeap {
		return letOnHeap(n)
	}
	if len(n.inits) == 0 || len(n.inits) > 3 || slices.ContainsFunc(n.inits, func(init initialiser) bool { return init.pattern != nil }) {
		return letInSlots(n)
	}
	copy(n.first[:], n.inits)
	n.general = letInSlots(n)
	return [...]func(*letNode) code{1: specialiseFirst[[1]byte], 2: specialiseFirst[[2]byte], 3: specialiseFirst[[3]byte]}[len(n.inits)](n)
}

func specialiseFirst[Count number](n *letNode) code {
	switch n.first[0].value.shape {
	case sum:
		return letOfNames[Count, sumShape](n)
	case product:
		return letOfNames[Count, productShape](n)
	case fieldOf:
		return letOfNames[Count, fieldShape](n)
	case elementOf:
		return letOfNames[Count, elementShape](n)
	}
	return letOfNames[Count, computedShape](n)
}

//go:noinline
func letOfNames[Count, First number](n *letNode) code {
	return func(c *machine.Call) value.Value {
		count, first := len(*new(Count)), len(*new(First))
		if n.epoch.Over || c.Views != nil {
			return n.general(c)
		}
		var v value.Value
		if first > computed {
			v = n.first[0].value.entry(first, true, c)()
		} else if first == computed {
			v = n.first[0].value.get(c)()
		} else {
			v = n.first[0].value.fetch(first, true, c)()
		}
		*c.Slot(n.first[0].slot) = v
		if count > 1 {
			v = n.first[1].value.get(c)()
			*c.Slot(n.first[1].slot) = v
		}
		if count > 2 {
			v = n.first[2].value.get(c)()
			*c.Slot(n.first[2].slot) = v
		}
		return n.body.run(c)()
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
		return n.body.run(c)()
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
			if v := init.value.get(c)(); init.pattern.IsName() {
				frame.Values[init.pattern.Index] = v
			} else {
				c.At = n.here
				bind(c, init.pattern, v, frame.Values)
			}
		}
		c.Env = frame
		result := n.body.run(c)()
		if !n.tail { // A tail call leaves its own stack in the record.
			c.Env = outer
		}
		return result
	}
}
