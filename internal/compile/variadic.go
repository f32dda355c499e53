package compile

import (
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/value"
)

// maxOperands is how many operands of an inlined builtin are held on Go's stack.
const maxOperands = 6

// variadic is an inlined builtin that takes any number of operands.
type variadic struct {
	site
	builtin value.Value
	args    []operand
}

func (u *unit) variadic(call *resolve.Call) *variadic {
	defer u.nested(1)()
	return &variadic{*u.site(call, false), call.Callee, u.operands(call.Args)}
}

// longArithmetic is an operator with more than two operands. They are all
// evaluated before the builtin could object to any.
func longArithmetic(n *variadic, op operator) code {
	switch {
	case len(n.args) == 3 && op == add:
		return threeOperands[[add]byte](n)
	case len(n.args) == 3 && op == mul:
		return threeOperands[[mul]byte](n)
	}
	return manyOperands(n)
}

//go:noinline
func threeOperands[Op number](n *variadic) code {
	args := (*[3]operand)(n.args)
	return func(c *machine.Call) value.Value {
		op := len(*new(Op))
		if n.epoch.Over {
			return n.crawl(c)
		}
		x, y, z := args[0].get(c)(), args[1].get(c)(), args[2].get(c)()
		switch {
		case x.IsFloat() && y.IsFloat() && z.IsFloat(): // an infinity on the way cannot turn finite again
			if f := floatResult(op, float64(floatResult(op, x.Float(), y.Float())), z.Float()); value.IsFinite(f) {
				return value.Float(f)
			}
		case op == add && x.IsInt() && y.IsInt() && z.IsInt():
			if first := x.Int() + y.Int(); value.Fits(first) && value.Fits(first+z.Int()) {
				return value.Int(first + z.Int())
			}
		}
		return n.fold(c, x, y, z)
	}
}

//go:noinline
func manyOperands(n *variadic) code {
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
