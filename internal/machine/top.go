package machine

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

// This file evaluates top-level forms, each in a record of its own.

// EvalSource reads and evaluates one form at a time, and returns the last value.
func (m *Machine) EvalSource(in reader.Input, source *reader.Source) value.Value {
	return m.EvalForms(m.NewReader(in, source).Read)
}

// EvalForms evaluates top-level forms, and returns the last value. Only when
// another form follows is it known that the value of one is thrown away.
func (m *Machine) EvalForms(next func() (form value.Value, ok bool)) (last value.Value) {
	var call unfinished
	for form, ok := next(); ok; form, ok = next() {
		m.discard(call)
		last, call = m.evalTop(form, nil)
	}
	switch m.undecided = (unfinished{}); {
	case call.result.IsNil():
	case m.Top.Lambda.builtin:
		m.follow(call, m.Top.prev)
	default:
		m.undecided = call
	}
	return last
}

// EvalTop evaluates a top-level form whose value is of use.
func (m *Machine) EvalTop(x value.Value) value.Value { return m.EvalTopOn(x, nil) }

// EvalTopOn is EvalTop for a form that is typed at a prompt which stands on a stack.
func (m *Machine) EvalTopOn(x value.Value, stack *closure.Frame) value.Value {
	v, _ := m.evalTop(x, stack)
	return v
}

// evalTop also returns the unfinished call whose result the value is, if there is one.
func (m *Machine) evalTop(x value.Value, stack *closure.Frame) (v value.Value, call unfinished) {
	c := m.Top
	g := c.Push(invokeCost)
	g.Lambda, g.Env, g.Slots[0], g.At = &topLambda, stack, x, AtOf(x.Pos(), kit.Returned)
	v = c.finish(g)
	if m.undecided.depth == g.depth() && value.Same(m.undecided.result, v) {
		call, m.undecided = m.undecided, unfinished{}
	}
	return v, call
}

// runTop makes no tail call, so that a backtrace always ends at the top-level form.
func runTop(c *Call) value.Value {
	return c.M.Evaluator.EvalIn(c, c.Slots[0], Site{Stack: c.Env, Use: kit.Returned})
}
