package compile

import (
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/value"
)

// A lambda that is written as the first argument of map, iter or the like is
// only called while that builtin runs. So the frames around it stay in slots,
// and it captures views of them. If nothing has captured those views in turn
// by the time the builtin returns, they are used again, and the call has
// allocated nothing. Otherwise they stay, as the views of any other callee do.

// callbackNode is such a call.
type callbackNode struct {
	*call
	native *machine.Native
	lambda *machine.Lambda
	spare  *machine.Function // left by the last call
}

// callbackOf returns the lambda of a call that a callbackNode can make, or nil.
func callbackOf(node *resolve.Call) *resolve.Lambda {
	if len(node.Args) == 0 || len(node.Args) > 3 || len(node.Args) < machine.ArityOf(node.Callee).Min {
		return nil
	}
	if lambda, ok := node.Args[0].(*resolve.Lambda); ok && lambda.IsCallback {
		return lambda
	}
	return nil
}

//go:noinline
func callWithCallback(n *callbackNode) code {
	return func(c *machine.Call) value.Value {
		if !value.Refers(*n.head.address, n.native) || n.epoch.Over {
			return n.indirect(c, *n.head.address)
		}
		var second, third value.Value
		if len(n.args) > 1 {
			second = n.first[1].get(c)()
		}
		if len(n.args) > 2 {
			third = n.first[2].get(c)()
		}
		before, function := c.MarkViews(), n.spare
		if n.spare = nil; function == nil {
			function = new(machine.Function)
		}
		function.Lambda, function.Stack = n.lambda, n.stack(c)
		captures := c.M.Captures
		c.At = n.here
		g := c.PushBuiltin(n.native.Builtin, n.cost+nodeCost, len(n.args))
		g.Slots[0], g.Slots[1], g.Slots[2] = value.Wrap(value.KindFunction, function, 0), second, third
		result := g.RunBuiltin(n.native.Builtin, g.Slots[:len(n.args)])
		if c.M.Captures == captures && !n.lambda.KeepsFrame {
			c.ReuseViews(before)
			function.Stack, n.spare = nil, function
		}
		return result
	}
}
