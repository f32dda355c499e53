package compile

import (
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/value"
)

// maxOperands is how many operands of an inlined builtin are held on Go's stack.
const maxOperands = 6

// variadic is an inlined builtin that takes any number of operands.
type variadic struct {
	nodeBase
	builtin value.Value
	args    []operand
}

func (u *unit) variadic(call *resolve.Call, use kit.Use) *variadic {
	defer u.nested(1)()
	return &variadic{*u.base(call, use), call.Callee, u.operands(call.Args)}
}

// specialiseLong is for an operator with more than two operands. They are all
// evaluated before the builtin could object to any.
func specialiseLong(n *variadic, op operator) code {
	return [...]func(*variadic) code{
		add: longArithmetic[[add]byte], sub: longArithmetic[[sub]byte], mul: longArithmetic[[mul]byte], quo: longArithmetic[[quo]byte],
	}[op](n)
}

//go:noinline
func longArithmetic[Op number](n *variadic) code {
	return func(c *machine.Call) value.Value {
		op := len(*new(Op))
		if n.epoch.Over {
			return n.crawl(c)
		}
		var values [maxOperands]value.Value
		values[0] = n.args[0].get(c)()
		result := values[0]
		for i := 1; i < len(n.args); i++ {
			v := n.args[i].get(c)()
			switch values[i] = v; {
			case result.IsFloat() && v.IsFloat(): // An infinity stays one, or becomes NaN, and is caught at the end.
				result = value.Float(floatResult(op, result.Float(), v.Float()))
			case op != quo && result.IsInt() && v.IsInt():
				x, fits := integerResult(op, result.Int(), v.Int())
				if result = value.Int(x); !fits {
					result = value.Nil()
				}
			case result.IsInt() && v.IsInt():
				result = value.Nil()
			default:
				f := floatResult(op, asFloat(result), asFloat(v))
				if result = value.Float(f); !value.IsFinite(f) {
					result = value.Nil()
				}
			}
		}
		if result.IsNil() || result.IsFloat() && !value.IsFinite(result.Float()) {
			return n.fold(c, values[:len(n.args)]...)
		}
		return result
	}
}

// extreme is min or max with more than two operands.
//
//go:noinline
func extreme(n *variadic) code {
	return func(c *machine.Call) value.Value {
		if n.epoch.Over {
			return n.crawl(c)
		}
		var values [maxOperands]value.Value
		for i := range n.args {
			values[i] = n.args[i].get(c)()
		}
		return n.fold(c, values[:len(n.args)]...)
	}
}

// fold applies the builtin's Quick from the left, or else calls the builtin.
func (n *variadic) fold(c *machine.Call, values ...value.Value) value.Value {
	result, quick := values[0], machine.NativeOf(n.builtin).Builtin.Quick
	for _, v := range values[1:] {
		var ok bool
		if result, ok = quick(result, v); !ok {
			return n.invoke(c, n.builtin, values...)
		}
	}
	return result
}

//go:noinline
func list(n *variadic) code {
	return func(c *machine.Call) value.Value {
		if n.epoch.Over {
			return n.crawl(c)
		}
		var values [maxOperands]value.Value
		for i := range n.args {
			values[i] = n.args[i].get(c)()
		}
		return c.M.ShortList(values[:len(n.args)])
	}
}
