package builtins

import (
	"math"
	"math/big"

	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/value"
)

func mathBuiltins() []builtin {
	return []builtin{
		arithmetic("(+ A B ...)", "Adds.", (*value.Heap).Add),
		arithmetic("(- A B ...)", "Subtracts the others from A.", (*value.Heap).Sub),
		arithmetic("(* A B ...)", "Multiplies.", (*value.Heap).Mul),
		arithmetic("(/ A B ...)", "Divides A by the others; integers truncate toward zero.", (*value.Heap).Quo),
		arithmetic("(% A B)", "Returns the remainder of A by B, with the sign of A.", (*value.Heap).Rem),
		comparison("(< A B)", "Tells whether A is less than B.", func(order int) bool { return order < 0 }),
		comparison("(<= A B)", "Tells whether A is at most B.", func(order int) bool { return order <= 0 }),
		comparison("(> A B)", "Tells whether A is greater than B.", func(order int) bool { return order > 0 }),
		comparison("(>= A B)", "Tells whether A is at least B.", func(order int) bool { return order >= 0 }),
		{
			Usage: "(neg N)", Doc: "Changes the sign of a number.",
			Fn: func(m *machine.Machine, args []value.Value) value.Value {
				return wrapped(m, m.Mul(m.NumberArg(args[0]), value.Int(-1)))
			},
		},
	}
}

func arithmetic(usage, doc string, op func(h *value.Heap, a, b value.Value) value.Value) builtin {
	return builtin{Usage: usage, Doc: doc, Fn: func(m *machine.Machine, args []value.Value) value.Value {
		result := m.NumberArg(args[0])
		for _, arg := range args[1:] {
			result = wrapped(m, op(&m.Heap, result, m.NumberArg(arg)))
		}
		return result
	}}
}

func comparison(usage, doc string, holds func(order int) bool) builtin {
	return builtin{Usage: usage, Doc: doc, Fn: func(m *machine.Machine, args []value.Value) value.Value {
		return value.Bool(holds(m.Compare(m.NumberArg(args[0]), m.NumberArg(args[1]))))
	}}
}

// wrapped cuts a result to 64 bits in the dialect that asks for it.
func wrapped(m *machine.Machine, n value.Value) value.Value {
	if !n.Is(value.KindBig) || !m.Dialect.WordIntegers {
		return n
	}
	low := new(big.Int).SetUint64(math.MaxUint64)
	return m.Int64(int64(low.And(low, n.BigInt()).Uint64()))
}
