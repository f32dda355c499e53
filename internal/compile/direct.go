package compile

import (
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/value"
)

// This file has the calls that expect a function of exactly their arguments,
// and fill its slots themselves.

// absent is the shape of an argument that the call does not have.
const absent = small

type absentShape = [absent]byte

func specialiseCall(n *call) code {
	switch {
	case len(n.args) > len(n.first):
		return callMany(n)
	case n.tail:
		return specialiseFirst[[1]byte](n)
	}
	return specialiseFirst[[0]byte](n)
}

func specialiseFirst[Tail number](n *call) code {
	switch {
	case len(n.args) == 0:
		return callDirect[Tail, absentShape, absentShape, absentShape](n)
	case n.args[0].shape == inSlot:
		return specialiseSecond[Tail, slotShape](n)
	case n.args[0].shape == offset:
		return specialiseSecond[Tail, offsetShape](n)
	case n.args[0].shape == cdrOf:
		return specialiseSecond[Tail, cdrShape](n)
	}
	return specialiseSecond[Tail, computedShape](n)
}

func specialiseSecond[Tail, A number](n *call) code {
	switch {
	case len(n.args) == 1:
		return callDirect[Tail, A, absentShape, absentShape](n)
	case n.args[1].shape == inSlot:
		return specialiseThird[Tail, A, slotShape](n)
	case n.args[1].shape == offset:
		return specialiseThird[Tail, A, offsetShape](n)
	case n.args[1].shape == cdrOf:
		return specialiseThird[Tail, A, cdrShape](n)
	}
	return specialiseThird[Tail, A, computedShape](n)
}

func specialiseThird[Tail, A, B number](n *call) code {
	switch {
	case len(n.args) == 2:
		return callDirect[Tail, A, B, absentShape](n)
	case n.args[2].shape == inSlot:
		return callDirect[Tail, A, B, slotShape](n)
	case n.args[2].shape == cdrOf:
		return callDirect[Tail, A, B, cdrShape](n)
	}
	return callDirect[Tail, A, B, computedShape](n)
}

//go:noinline
func callDirect[Tail, A, B, C number](n *call) code {
	return func(c *machine.Call) value.Value {
		tail, first, second, third := len(*new(Tail)) == 1, len(*new(A)), len(*new(B)), len(*new(C))
		count := present(first) + present(second) + present(third)
		var fn value.Value
		if n.head.address != nil {
			fn = *n.head.address
		} else {
			fn = n.head.get(c)
		}
		if !fn.Is(value.KindFunction) || machine.FunctionOf(fn).Lambda.Direct != count {
			return n.indirect(c, fn)
		}
		f := machine.FunctionOf(fn)
		var x, y, z value.Value
		var ok bool
		if x, ok = n.first[0].direct(first, c); first == offset {
			x, ok = n.first[0].sum(c)
		}
		if !ok {
			x = n.first[0].run(c)
		}
		if y, ok = n.first[1].direct(second, c); second == offset {
			y, ok = n.first[1].sum(c)
		}
		if !ok {
			y = n.first[1].run(c)
		}
		if z, ok = n.first[2].direct(third, c); third == offset {
			z, ok = n.first[2].sum(c)
		}
		if !ok {
			z = n.first[2].run(c)
		}
		g := c
		if c.Pos = n.Pos; tail {
			c.Release(0)
		} else {
			g = c.Push(n.cost)
		}
		l := f.Lambda
		switch count {
		case 0:
			g.Lambda, g.Env = l, f.Stack
		case 1:
			g.Lambda, g.Env, g.Slots[0] = l, f.Stack, x
		case 2:
			g.Lambda, g.Env, g.Slots[0], g.Slots[1] = l, f.Stack, x, y
		default:
			g.Lambda, g.Env, g.Slots[0], g.Slots[1], g.Slots[2] = l, f.Stack, x, y, z
		}
		if tail {
			return machine.Pending()
		}
		if g.Tick() {
			return g.RunChecked()
		}
		if result := l.Run(g); !machine.IsPending(result) {
			return result
		}
		return g.Run()
	}
}

// direct evaluates an argument that is absent, inSlot or cdrOf, or returns false if it has to be run.
func (o *operand) direct(s shape, c *machine.Call) (v value.Value, ok bool) {
	if s == inSlot {
		return *c.Slots.At(o.slot), true
	}
	if s == cdrOf {
		if p := c.Slots.At(o.slot); p.Is(value.KindPair) && !o.epoch.Over {
			return p.Pair().Cdr, true
		}
	}
	return v, s == absent
}

func present(s shape) int {
	if s == absent {
		return 0
	}
	return 1
}

//go:noinline
func callMany(n *call) code {
	return func(c *machine.Call) value.Value {
		fn := n.head.get(c)
		if !fn.Is(value.KindFunction) || machine.FunctionOf(fn).Lambda.Direct != len(n.args) {
			return n.indirect(c, fn)
		}
		var args value.Slots
		for i := range n.args {
			args[i] = n.args[i].get(c)
		}
		g := c
		if c.Pos = n.Pos; n.tail {
			c.Release(0)
		} else {
			g = c.Push(n.cost + 2*nodeCost)
		}
		g.Lambda, g.Env = machine.FunctionOf(fn).Lambda, machine.FunctionOf(fn).Stack
		for i := range n.args {
			g.Slots[i] = args[i]
		}
		if n.tail {
			return machine.Pending()
		}
		return g.Run()
	}
}
