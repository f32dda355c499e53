package compile

import (
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/value"
)

// This file has the calls that expect their head to be a certain builtin function.

func specialiseBuiltin(n *call, fn value.Value) code {
	native := machine.NativeOf(fn)
	switch b, count := native.Builtin, len(n.args); {
	case count < b.Signature.Min || b.Role == kit.Evaluates:
	case count == 2 && b.Quick != nil:
		return callQuick(n, native)
	case count == 1 && b.QuickOne != nil:
		return callQuickOne(n, native)
	case count == 1:
		return callBuiltin[[1]byte](n, native)
	case count == 2:
		return callBuiltin[[2]byte](n, native)
	case count == 3:
		return callBuiltin[[3]byte](n, native)
	case count <= value.SlotCount:
		return callLongBuiltin(n, native)
	}
	return func(c *machine.Call) value.Value { return n.indirect(c, *n.head.address) }
}

//go:noinline
func callQuick(n *call, native *machine.Native) code {
	return func(c *machine.Call) value.Value {
		if !value.Refers(*n.head.address, native) || n.epoch.Over {
			return n.indirect(c, *n.head.address)
		}
		x := n.first[0].get(c)()
		y := n.first[1].get(c)()
		if v, ok := native.Builtin.Quick(x, y); ok {
			return v
		}
		c.At = n.here
		g := c.PushBuiltin(native.Builtin, n.cost, 2)
		g.Slots[0], g.Slots[1] = x, y
		return g.RunBuiltin(native.Builtin, g.Slots[:2])
	}
}

//go:noinline
func callBuiltin[Count number](n *call, native *machine.Native) code {
	return func(c *machine.Call) value.Value {
		count := len(*new(Count))
		if !value.Refers(*n.head.address, native) || n.epoch.Over {
			return n.indirect(c, *n.head.address)
		}
		var y, z value.Value
		x := n.first[0].get(c)()
		if count > 1 {
			y = n.first[1].get(c)()
		}
		if count > 2 {
			z = n.first[2].get(c)()
		}
		c.At = n.here
		g := c.PushBuiltin(native.Builtin, n.cost, count)
		switch count {
		case 1:
			g.Slots[0] = x
		case 2:
			g.Slots[0], g.Slots[1] = x, y
		default:
			g.Slots[0], g.Slots[1], g.Slots[2] = x, y, z
		}
		return g.RunBuiltin(native.Builtin, g.Slots[:count])
	}
}

//go:noinline
func callQuickOne(n *call, native *machine.Native) code {
	return func(c *machine.Call) value.Value {
		if !value.Refers(*n.head.address, native) || n.epoch.Over {
			return n.indirect(c, *n.head.address)
		}
		x := n.first[0].get(c)()
		if v, ok := native.Builtin.QuickOne(x); ok {
			return v
		}
		return n.callBuiltin(c, native.Builtin, x)
	}
}

// callLongBuiltin is for any other number of arguments that fits in the slots.
//
//go:noinline
func callLongBuiltin(n *call, native *machine.Native) code {
	return func(c *machine.Call) value.Value {
		if !value.Refers(*n.head.address, native) || n.epoch.Over {
			return n.indirect(c, *n.head.address)
		}
		var args value.Slots
		for i := range n.args {
			args[i] = n.args[i].get(c)()
		}
		c.At = n.here
		g := c.PushBuiltin(native.Builtin, n.cost, len(n.args))
		for i := range n.args {
			g.Slots[i] = args[i]
		}
		return g.RunBuiltin(native.Builtin, g.Slots[:len(n.args)])
	}
}
