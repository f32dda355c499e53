package compile

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/machine/symbols"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// eachNode is one loop of for or collect.
type eachNode struct {
	nodeBase
	kind syntax.Form
	seq  code
	// If the SEQ is a call of range, these stand in its place.
	rangeCall *nodeBase
	rangeFn   value.Value
	from, to  operand

	pattern *syntax.Pattern
	frame   *resolve.Frame
	scope   *closure.Scope
	inSlot  bool // the pattern is a name, and no round captures it
	slot    machine.Slot
	body    body
}

func (u *unit) each(node *resolve.Each, use kit.Use) code {
	defer u.nested(2)()
	n := &eachNode{nodeBase: *u.base(node, use), kind: node.Kind, pattern: node.Pattern, frame: node.Inner.Frame, scope: node.Inner.Scope}
	if call, ok := node.Seq.(*resolve.Call); ok && u.isRange(call) {
		n.rangeCall, n.rangeFn = u.base(call, kit.Kept), call.Callee
		n.from, n.to = u.operand(call.Args[0], kit.Kept), u.operand(call.Args[1], kit.Kept)
	} else {
		n.seq = u.compile(node.Seq, kit.Kept)
	}
	if n.inSlot = !n.frame.OnHeap && n.pattern.IsName(); n.inSlot {
		n.slot = machine.SlotAt(n.frame.Base)
	}
	outer := u.anchor
	u.anchor = node.Block
	defer func() { u.anchor = outer }()
	if node.Kind == syntax.Collect {
		n.body = u.body(statements(node.Body), kit.Kept)
	} else {
		n.body = u.body(statements(node.Body), kit.Discarded)
	}
	if n.rangeCall != nil && n.inSlot && node.Kind == syntax.For {
		return count(n)
	}
	return each(n)
}

func (u *unit) isRange(call *resolve.Call) bool {
	head, _, spelt := u.m.SplitRange(call.Form)
	return spelt && machine.IsRange(call.Callee) && symbols.Assume(head, u.library)
}

// count is a for whose name runs through a range in a slot.
//
//go:noinline
func count(n *eachNode) code {
	return func(c *machine.Call) value.Value {
		if n.epoch.Over {
			return n.crawl(c)
		}
		from, to := n.from.get(c)(), n.to.get(c)()
		if !from.IsInt() || !to.IsInt() {
			return n.over(c, from, to)
		}
		place, m := c.Slot(n.slot), c.M
		for i, stop := from.Int(), to.Int(); i < stop; {
			c.Release(n.frame.Base)
			for *place = value.Int(i); ; place.SetInt(i) { // It goes on for as long as that is all a round needs.
				if v := n.body.run(c)(); isLeaving(v) {
					return v
				}
				m.Fuel--
				if i++; i >= stop || m.Fuel < 0 || c.Views != nil || !place.IsInt() {
					break
				}
			}
			if m.Fuel < 0 {
				c.At = n.here
				c.Poll()
			}
		}
		return value.Nil()
	}
}

//go:noinline
func each(n *eachNode) code {
	return func(c *machine.Call) value.Value {
		if n.epoch.Over {
			return n.crawl(c)
		}
		if n.rangeCall != nil {
			from := n.from.get(c)()
			return n.over(c, from, n.to.get(c)())
		}
		var loop machine.Loop
		seq := n.seq(c)
		n.enter(c)
		loop.Walk(c.M, n.kind, seq)
		return n.rounds(c, &loop)
	}
}

func (n *eachNode) over(c *machine.Call, from, to value.Value) value.Value {
	var loop machine.Loop
	n.rangeCall.enter(c)
	loop.Count(c, n.kind, n.rangeFn, from, to)
	return n.rounds(c, &loop)
}

func (n *eachNode) rounds(c *machine.Call, loop *machine.Loop) value.Value {
	outer := c.Env
	elements, walks := loop.Elements()
	for {
		var item value.Value
		var ok bool
		if n.enter(c); walks {
			item, ok = elements.Next()
		} else {
			item, ok = loop.Next()
		}
		switch {
		case !ok:
			c.Env = outer
			return loop.Result()
		case n.inSlot:
			c.Release(n.frame.Base)
			*c.Slot(n.slot) = item
		case n.frame.OnHeap:
			c.Env = closure.New(&c.M.Heap, n.scope, outer, n.frame.Size)
			bind(c, n.pattern, item, c.Env.Values)
		default:
			c.Release(n.frame.Base)
			bind(c, n.pattern, item, c.AllSlots()[n.frame.Base:])
		}
		if item = n.body.run(c)(); isLeaving(item) {
			c.Env = outer
			return item
		}
		if n.kind == syntax.Collect {
			loop.Add(item)
		}
	}
}
