package machine

import (
	"cmp"
	"slices"

	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine/budget"
	"github.com/mnml/mnml/value"
)

// Try runs body and returns the error that left it, if any, with its backtrace.
// Raise it again with panic.
func (m *Machine) Try(body kit.Thunk) (value.Value, *value.Error) { return m.try(body, false) }

// Catch is Try for a caller that handles the errors a program can catch, which
// then need no backtrace. It raises the others again.
func (m *Machine) Catch(body kit.Thunk) (value.Value, *value.Error) { return m.try(body, true) }

func (m *Machine) try(body kit.Thunk, catching bool) (value.Value, *value.Error) {
	c := m.Top
	left, env, at, operands := c.StackLeft, c.Env, c.At, m.OperandMark()
	result, err := budget.Recover(body)
	m.ReleaseOperands(operands)
	passesOn := err != nil && (!catching || !err.Kind.Catchable())
	if passesOn && err.Trace == nil {
		m.trace(err)
	}
	if m.Top, c.StackLeft, c.Env, c.At = c, left, env, at; passesOn && catching {
		panic(err)
	}
	return result, err
}

// trace records the calls in progress. Their records are intact until the next call is made.
func (m *Machine) trace(err *value.Error) {
	err.Trace, err.Omitted = m.Backtrace()
	for _, entry := range err.Trace {
		if err.Pos == 0 {
			err.Pos = entry.Pos
		}
	}
	value.Charge(&m.Heap, err, len(err.Message)+96*len(err.Trace))
}

// Backtrace returns the calls in progress, innermost first. Of a long chain it
// gives the innermost and the outermost, and how many lie between.
func (m *Machine) Backtrace() (trace []value.TraceEntry, omitted int) {
	const innermost = 40
	trace = []value.TraceEntry{}
	c := m.Top
	var partPos value.Pos
	for ; c.prev != nil && len(trace) < innermost; c = c.prev {
		entry := c.traceEntry()
		if entry.Pos = cmp.Or(partPos, entry.Pos); c.Lambda == &partLambda {
			partPos = entry.Pos
		} else {
			trace, partPos = append(trace, entry), 0
		}
	}
	if c.prev != nil {
		return append(trace, m.outermost(c).traceEntry()), int(c.depth()) - 1
	}
	return trace, 0
}

func (m *Machine) outermost(c *Call) *Call {
	if m.root.Next != nil {
		return m.root.Next
	}
	for c.depth() > 1 {
		c = c.prev
	}
	return c
}

func (c *Call) traceEntry() value.TraceEntry {
	l := c.Lambda
	entry := value.TraceEntry{Name: l.Name, Pos: c.At.Pos()}
	switch {
	case l.builtin:
		entry.Pos, entry.Args = 0, slices.Clone(c.Slots[:min(int(entry.Pos), len(c.Slots))])
	case l.Packed:
		for rest := c.Slots[0]; rest.Is(value.KindPair) && len(entry.Args) < len(l.Params.Items); rest = rest.Pair().Cdr {
			entry.Args = append(entry.Args, rest.Pair().Car)
		}
	case l.Params != nil:
		entry.Args = slices.Clone(c.parameters()[:len(l.Params.Items)])
	}
	if l.Scope != nil && l.Scope.Library {
		entry.Pos = 0 // the user's own call is the place to look
	}
	return entry
}

// parameters returns the present values of a function's parameters. If any is
// a pattern, it returns the arguments as they were passed.
func (c *Call) parameters() []value.Value {
	for frame := c.Env; frame != nil && c.Lambda.InputsAreFrame(); frame = frame.Outer {
		if frame.Scope == c.Lambda.Scope {
			return frame.Values
		}
	}
	return c.Slots[:]
}

// Stack returns the stack where the running builtin was called. Its Role must be UsesStack.
func (m *Machine) Stack() *closure.Frame { return m.Top.Env }

// CallPos returns the position of the innermost call that has one.
func (m *Machine) CallPos() value.Pos {
	for c := m.Top; c.prev != nil; c = c.prev {
		if !c.Lambda.builtin && c.At.Pos() != 0 {
			return c.At.Pos()
		}
	}
	return 0
}
