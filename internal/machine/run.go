package machine

import (
	"context"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine/budget"
	"github.com/mnml/mnml/value"
)

// Run is the way into the machine: it runs body under the context and the
// budgets, and no panic leaves it. A builtin may call it again, and the inner
// run then shares the budgets of the outer.
func (m *Machine) Run(ctx context.Context, body kit.Thunk) (value.Value, *value.Error) {
	caller := m.Top
	defer m.endRun()
	return m.Try(func() value.Value {
		m.BeginRun(ctx)
		result := body()
		m.Top = caller
		m.CheckRun()
		return result
	})
}

// keptRecords is how many call records outlast a run, so that a short run allocates none.
const keptRecords = 8

// endRun forgets the calls of the outermost run. Try has done most of that,
// unless a host's function ended the goroutine.
func (m *Machine) endRun() {
	if m.EndRun(); m.Running() {
		return
	}
	m.Top, m.root.StackLeft, m.depth, m.exits = &m.root, budget.SegmentSize, budget.Depth{}, m.exits[:0]
	m.ReleaseOperands(0)
	for c := m.root.Next; c != nil && c.Lambda != nil; c = c.Next { // A record without a lambda was not used.
		c.Lambda, c.Env = nil, nil
		clear(c.AllSlots())
		if c.depth() == keptRecords {
			c.Next = nil
		}
	}
}
