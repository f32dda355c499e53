package eval

import (
	"slices"

	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/value"
)

// wrap evaluates the forms that are builtins taking their operands as Go functions.
func (e *Evaluator) wrap(c *machine.Call, wrapper *machine.Builtin, operands []value.Value, stack *closure.Frame) value.Value {
	var first kit.Thunk
	if len(operands) > 0 {
		first, operands = e.delay(c, operands[0], stack), operands[1:]
	}
	c.StackLeft -= wrapperCost
	v := wrapper.Wrap(&e.m.Kit, first, e.delayBody(c, operands, stack))
	c.StackLeft += wrapperCost
	return v
}

func (e *Evaluator) fluid(c *machine.Call, operands []value.Value, stack *closure.Frame) value.Value {
	var names []*value.Symbol
	var inits []kit.Thunk
	for binding := range e.m.Items(operands[0]) {
		names, inits = append(names, e.m.Car(binding).Symbol()), append(inits, e.delay(c, e.m.Cdr(binding), stack))
	}
	c.StackLeft -= 2 * wrapperCost
	v := e.m.Fluid(names, func(i int) value.Value { return inits[i]() }, e.delayBody(c, operands[1:], stack))
	c.StackLeft += 2 * wrapperCost
	return v
}

// delay is for an operand that may be a handler, which under --compat is called on this stack.
func (e *Evaluator) delay(c *machine.Call, x value.Value, stack *closure.Frame) kit.Thunk {
	return func() value.Value {
		v := e.operand(c, x, stack)
		if e.m.Dialect.CallerScope {
			c.Env = stack
		}
		return v
	}
}

func (e *Evaluator) delayBody(c *machine.Call, forms []value.Value, stack *closure.Frame) kit.Thunk {
	body := slices.Clone(forms)
	return func() value.Value { return e.operand(c, e.allButLast(c, body, stack), stack) }
}
