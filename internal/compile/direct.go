package compile

import (
	"cmp"

	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/value"
)

// This file has the calls that expect a function of exactly their arguments,
// and fill its slots themselves.

func specialiseCall(n *call) code {
	n.global = cmp.Or(n.head.address, new(value.Value))
	switch {
	case len(n.args) > maxOperands:
		return callMany(n)
	case len(n.args) > 3:
		return [...]func(*call) code{4: callSeveral[[4]byte], 5: callSeveral[[5]byte], 6: callSeveral[[6]byte]}[len(n.args)](n)
	case len(n.args) == 0:
		return callDirect[absentShape, absentShape, absentShape](n)
	case n.args[0].shape == inSlot:
		return specialiseSecond[slotShape](n)
	case n.args[0].shape == offset:
		return specialiseSecond[offsetShape](n)
	case n.args[0].shape == cdrOf:
		return specialiseSecond[cdrShape](n)
	}
	return specialiseSecond[computedShape](n)
}

func specialiseSecond[A number](n *call) code {
	switch {
	case len(n.args) == 1:
		return callDirect[A, absentShape, absentShape](n)
	case n.args[1].shape == inSlot:
		return specialiseThird[A, slotShape](n)
	case n.args[1].shape == offset:
		return specialiseThird[A, offsetShape](n)
	case n.args[1].shape == cdrOf:
		return specialiseThird[A, cdrShape](n)
	}
	return specialiseThird[A, computedShape](n)
}

func specialiseThird[A, B number](n *call) code {
	if len(n.args) == 2 {
		return callDirect[A, B, absentShape](n)
	}
	return callDirect[A, B, computedShape](n)
}

//go:noinline
func callDirect[A, B, C number](n *call) code {
	return func(c *machine.Call) value.Value {
		first, second, third := len(*new(A)), len(*new(B)), len(*new(C))
		count := present(first) + present(second) + present(third)
		fn := *n.global
		if !fn.Is(value.KindFunction) {
			fn = n.head.get(c)()
		}
		if !fn.Is(value.KindFunction) || machine.FunctionOf(fn).Lambda.Direct != count || n.epoch.Over {
			if count == 1 && fn.Is(value.KindPartial) && !n.epoch.Over {
				return n.partial(c, fn)
			}
			return n.indirect(c, fn)
		}
		f := machine.FunctionOf(fn)
		var x, y, z value.Value
		if first == computed {
			x = n.first[0].get(c)()
		} else {
			x = n.first[0].fetch(first, true, c)()
		}
		if second == computed {
			y = n.first[1].get(c)()
		} else {
			y = n.first[1].fetch(second, first != computed, c)()
		}
		if third == computed {
			z = n.first[2].get(c)()
		}
		c.At = n.here
		// The usual ways each end in a return, because branches that join again cost a jump.
		if g := c.Next; !n.tail && g != nil {
			g.StackLeft = c.StackLeft - n.cost
			load(g, count, f, x, y, z)
			if !g.Tick() {
				if result := g.Lambda.Run(g); !machine.IsPending(result) {
					return result
				}
				return g.Run()
			}
			return g.RunChecked()
		}
		if n.tail && c.Views == nil {
			load(c, count, f, x, y, z)
			return machine.Pending()
		}
		if g := n.loadSlowly(c, f, x, y, z); g != c {
			return g.Start()()
		}
		return machine.Pending()
	}
}

// load puts a function and its first count arguments in a record.
func load(g *machine.Call, count int, f *machine.Function, x, y, z value.Value) {
	switch count {
	case 1:
		g.Lambda, g.Env, g.Slots[0] = f.Lambda, f.Stack, x
	case 2:
		g.Lambda, g.Env, g.Slots[0], g.Slots[1] = f.Lambda, f.Stack, x, y
	default:
		g.Lambda, g.Env, g.Slots[0], g.Slots[1], g.Slots[2] = f.Lambda, f.Stack, x, y, z
	}
}

// loadSlowly is load for a record that has to be made first, or to give up its views. It returns that record.
//
//go:noinline
func (n *call) loadSlowly(c *machine.Call, f *machine.Function, x, y, z value.Value) *machine.Call {
	g := n.record(c)
	load(g, 3, f, x, y, z)
	return g
}

func present(s shape) int {
	if s == absent {
		return 0
	}
	return 1
}

//go:noinline
func callSeveral[Count number](n *call) code {
	return func(c *machine.Call) value.Value {
		count := len(*new(Count))
		fn := n.head.get(c)()
		if !fn.Is(value.KindFunction) || machine.FunctionOf(fn).Lambda.Direct != count || n.epoch.Over {
			return n.indirect(c, fn)
		}
		f, args := machine.FunctionOf(fn), &n.first
		w, x, y, z := args[0].get(c)(), args[1].get(c)(), args[2].get(c)(), args[3].get(c)()
		var fifth, sixth value.Value
		if count > 4 {
			fifth = args[4].get(c)()
		}
		if count > 5 {
			sixth = args[5].get(c)()
		}
		g := c
		if c.At = n.here; n.tail {
			c.Release(0)
		} else {
			g = c.Push(n.cost + nodeCost)
		}
		g.Lambda, g.Env, g.Slots[0], g.Slots[1], g.Slots[2], g.Slots[3] = f.Lambda, f.Stack, w, x, y, z
		if count > 4 {
			g.Slots[4], g.Slots[5] = fifth, sixth
		}
		if g == c {
			return machine.Pending()
		}
		return g.Start()()
	}
}

//go:noinline
func callMany(n *call) code {
	return func(c *machine.Call) value.Value {
		fn := n.head.get(c)()
		if !fn.Is(value.KindFunction) || machine.FunctionOf(fn).Lambda.Direct != len(n.args) || n.epoch.Over {
			return n.indirect(c, fn)
		}
		var args value.Slots
		for i := range n.args {
			args[i] = n.args[i].get(c)()
		}
		g := n.record(c)
		g.Lambda, g.Env = machine.FunctionOf(fn).Lambda, machine.FunctionOf(fn).Stack
		for i := range n.args {
			g.Slots[i] = args[i]
		}
		return n.finish(g)
	}
}
