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
	first   [4]operand // a copy of the first args, one load nearer
}

func (u *unit) variadic(call *resolve.Call, use kit.Use) *variadic {
	defer u.nested(1)()
	n := &variadic{nodeBase: *u.base(call, use), builtin: call.Callee, args: u.operands(call.Args)}
	copy(n.first[:], n.args)
	return n
}

// specialiseLong is for an operator with more than two operands. They are all
// evaluated before the builtin could object to any.
func specialiseLong(n *variadic, op operator) code {
	return [...]func(*variadic) code{
		add: specialiseCount[[add]byte], sub: specialiseCount[[sub]byte], mul: specialiseCount[[mul]byte], quo: anyNumber,
	}[op](n)
}

func specialiseCount[Op number](n *variadic) code {
	switch len(n.args) {
	case 3:
		return longArithmetic[Op, [3]byte](n)
	case 4:
		return longArithmetic[Op, [4]byte](n)
	}
	return anyNumber(n)
}

//go:noinline
func longArithmetic[Op, Count number](n *variadic) code {
	return func(c *machine.Call) value.Value {
		op, three := len(*new(Op)), len(*new(Count)) == 3
		if n.epoch.Over {
			return n.crawl(c)
		}
		w := n.first[0].get(c)()
		x := n.first[1].get(c)()
		y := n.first[2].get(c)()
		var z value.Value
		if !three {
			z = n.first[3].get(c)()
		}
		if w.IsInt() && x.IsInt() {
			if y.IsInt() && (three || z.IsInt()) {
				if result, fits := integerResult(op, w.Int(), x.Int()); fits {
					if result, fits = integerResult(op, result, y.Int()); fits && !three {
						result, fits = integerResult(op, result, z.Int())
					}
					if fits {
						return value.Int(result)
					}
				}
			}
		} else { // An infinity stays one, or becomes NaN, so it is enough to look at the end.
			f := floatResult(op, floatResult(op, asFloat(w), asFloat(x)), asFloat(y))
			if !three {
				f = floatResult(op, f, asFloat(z))
			}
			if value.IsFinite(f) {
				return value.Float(f)
			}
		}
		if three {
			return n.fold(c, w, x, y)
		}
		return n.fold(c, w, x, y, z)
	}
}

// anyNumber is for any number of operands of a builtin that folds them with its Quick.
//
//go:noinline
func anyNumber(n *variadic) code {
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

// The builtins that have a node for integers.
const (
	least = iota
	greatest
	bitAnd
	bitOr
	bitXor
	bitShift
)

// integerNodes returns what makes the node for such a builtin, or nil.
func integerNodes(name string) func(*variadic) code {
	switch name {
	case "min":
		return onIntegers[[least]byte]
	case "max":
		return onIntegers[[greatest]byte]
	case "bit:and":
		return onIntegers[[bitAnd]byte]
	case "bit:or":
		return onIntegers[[bitOr]byte]
	case "bit:xor":
		return onIntegers[[bitXor]byte]
	case "bit:shift":
		return onIntegers[[bitShift]byte]
	}
	return nil
}

// onIntegers takes two operands, or for min and max also three.
//
//go:noinline
func onIntegers[Which number](n *variadic) code {
	return func(c *machine.Call) value.Value {
		which := len(*new(Which))
		if n.epoch.Over {
			return n.crawl(c)
		}
		a := n.first[0].get(c)()
		b := n.first[1].get(c)()
		if which <= greatest && len(n.args) == 3 {
			third := n.first[2].get(c)()
			if !a.IsInt() || !b.IsInt() || !third.IsInt() {
				return n.fold(c, a, b, third)
			} else if which == least {
				return value.Int(min(a.Int(), b.Int(), third.Int()))
			}
			return value.Int(max(a.Int(), b.Int(), third.Int()))
		}
		switch x, y := a.Int(), b.Int(); {
		case !a.IsInt() || !b.IsInt():
		case which == least:
			return value.Int(min(x, y))
		case which == greatest:
			return value.Int(max(x, y))
		case which == bitAnd:
			return value.Int(x & y)
		case which == bitOr:
			return value.Int(x | y)
		case which == bitXor:
			return value.Int(x ^ y)
		case y <= 0:
			return value.Int(x >> -y)
		case x<<y>>y == x && value.Fits(x<<y):
			return value.Int(x << y)
		}
		return n.fold(c, a, b)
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
