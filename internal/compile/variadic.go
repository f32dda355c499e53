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

// longArithmetic is an operator with more than two operands. They are all
// evaluated before the builtin could object to any.
//
//go:noinline
func longArithmetic(n *variadic) code {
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
