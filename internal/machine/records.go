package machine

import (
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine/budget"
	"github.com/mnml/mnml/value"
)

// This file is what the budgets need of the call records. A finished call does
// not clear its record, because that would slow every call down. What idle
// records still refer to is let go of here, away from the hot paths.

// Deeper runs body, the rest of the work of a call that has no StackLeft.
func (c *Call) Deeper(body kit.Thunk) value.Value {
	c.M.Top = c
	call := budget.Call{Left: &c.StackLeft, Pos: c.At.Pos(), Depth: c.depth(), Functions: c.functionsAbove}
	return c.M.depth.Continue(&c.M.Heap, call, body)
}

func (c *Call) functionsAbove(depth int32) (all, most int) {
	counts := map[*Lambda]int{}
	for ; c.depth() > depth; c = c.prev {
		if c.Lambda.Params != nil {
			counts[c.Lambda]++
			all, most = all+1, max(most, counts[c.Lambda])
		}
	}
	return all, most
}

// records is a machine as a budget.Program.
type records struct{ m *Machine }

func (r records) CallBytes() int64 { return r.m.depth.Bytes(r.m.Top.StackLeft) }

// ClearIdleCalls clears the nearest idle records, whose old arguments would
// otherwise keep, say, the head of a long stream alive.
func (r records) ClearIdleCalls() {
	const nearest = 4
	for c, i := r.m.Top.Next, 0; c != nil && i < nearest; c, i = c.Next, i+1 {
		c.Env = nil
		clear(c.AllSlots())
	}
	if r.m.Limits.Memory > 0 {
		// The calls in progress have lasted until a poll, and so may hold something
		// large. Unlinked records are not used again, and go when their calls end.
		for c := r.m.Top; c.prev != nil && c.prev.Next == c; c = c.prev {
			c.prev.Next = nil
		}
	}
}

// DropUnused empties the caches, the idle records and the idle slots.
func (r records) DropUnused() {
	m := r.m
	m.ForgetCaches()
	m.DropCaches()
	m.lastEval, m.Top.Next, m.spareViews = value.Nil(), nil, nil
	for c := m.Top; c != nil; c = c.prev {
		if c.Lambda.builtin {
			clear(c.AllSlots()[min(int(c.At.Pos()), len(c.Slots)):])
		} else if c.Lambda.Params != nil {
			clear(c.AllSlots()[min(c.Lambda.SlotsUsed, len(c.AllSlots())):])
		}
	}
}
