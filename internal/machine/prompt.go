package machine

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/value"
)

// EvalTopOn is EvalTop for a form that is typed at a prompt which stands on a stack.
func (m *Machine) EvalTopOn(x value.Value, stack *closure.Frame) value.Value {
	if stack == nil {
		return m.EvalTop(x)
	}
	c := m.Top
	g := c.Push(invokeCost)
	g.Env, g.Slots[0], g.Pos = stack, x, x.Pos()
	g.Lambda = &Lambda{Run: func(c *Call) value.Value { return m.Evaluator.EvalIn(c, x, Site{Stack: stack}) }}
	return c.finish(g)
}
