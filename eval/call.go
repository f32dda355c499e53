package eval

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/machine/symbols"
	"github.com/mnml/mnml/value"
)

// head evaluates the head of a form. Only a lenient dialect lets it be no function.
func (e *Evaluator) head(c *machine.Call, x value.Value, stack *closure.Frame, tail bool) (fn value.Value, callable bool) {
	if x.Is(value.KindSymbol) {
		e.resolving(x, stack)
		name := x.Symbol()
		v, bound := symbols.Global(name, stack.InLibrary())
		if name.Local { // most heads are names that no frame has ever bound
			v, bound = e.localHead(name, stack, tail)
		}
		if bound {
			x = v
		}
	} else {
		x = e.operand(c, x, stack)
	}
	if kit.IsCallable(x) {
		return x, true
	}
	fn, err := e.m.Head(x, stack)
	if err != nil && !e.m.DialectOn(stack).LenientCalls {
		panic(err)
	}
	return fn, err == nil
}

func (e *Evaluator) localHead(name *value.Symbol, stack *closure.Frame, tail bool) (v value.Value, bound bool) {
	if tail && e.m.Dialect.CallerScope {
		if function, ok := stack.Itself(name); ok {
			return function, true
		}
	}
	return e.m.Lookup(name, stack)
}

// arguments splits the operands of a call into those to evaluate and those to pass as they are.
// It returns false for an oddCall.
func (e *Evaluator) arguments(fn value.Value, form *value.Pair, operands []value.Value, end value.Value, stack *closure.Frame) (args []value.Value, forms value.Value, ok bool) {
	arity := machine.ArityOf(fn)
	if arity.TakesForms && len(operands) >= arity.Max {
		return operands[:arity.Max], e.m.After(arity.Max, form.Cdr), true
	}
	return operands, forms, end.IsNil() && !arity.Exceeded(len(operands)) && !e.isBackwardList(fn, stack)
}

func (e *Evaluator) isBackwardList(fn value.Value, stack *closure.Frame) bool {
	return e.m.Dialect.BackwardList && machine.RoleOf(fn) == kit.Lists && !stack.InLibrary()
}

// oddCall evaluates a list from right to left, or refuses operands that do not suit the function.
func (e *Evaluator) oddCall(c *machine.Call, fn value.Value, form *value.Pair, stack *closure.Frame) value.Value {
	forms, list := e.m.Elements(form.Cdr)
	if !e.isBackwardList(fn, stack) || list.IsCell() {
		return e.m.RefuseOperands(fn, form.Cdr, stack)
	}
	for i := len(forms) - 1; i >= 0; i-- {
		list = e.m.Cons(e.operand(c, forms[i], stack), list)
	}
	return list
}
