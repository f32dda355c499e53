package builtins

import (
	"cmp"
	"math"
	"math/big"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

func mathBuiltins() []builtin {
	return []builtin{
		arithmetic("(+ A B ...)", "Adds.", (*value.Heap).Add, value.QuickAdd),
		arithmetic("(- A B ...)", "Subtracts the others from A.", (*value.Heap).Sub, value.QuickSub),
		arithmetic("(* A B ...)", "Multiplies.", (*value.Heap).Mul, value.QuickMul),
		arithmetic("(/ A B ...)", "Divides A by the others; integers truncate toward zero.", (*value.Heap).Quo, value.QuickQuo),
		arithmetic("(% A B)", "Returns the remainder of A by B, with the sign of A.", (*value.Heap).Rem, value.QuickRem),
		comparison("(< A B)", "Tells whether A is less than B.", orders{less: true}),
		comparison("(<= A B)", "Tells whether A is at most B.", orders{less: true, same: true}),
		comparison("(> A B)", "Tells whether A is greater than B.", orders{more: true}),
		comparison("(>= A B)", "Tells whether A is at least B.", orders{more: true, same: true}),
		{
			Usage: "(neg N)", Doc: "Changes the sign of a number.", Kinds: "number|char -> number", QuickOne: quickNegative,
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				return wrapped(m, m.Mul(m.NumberArg(args[0]), value.Int(-1)))
			},
		},
	}
}

func arithmetic(usage, doc string, op func(h *value.Heap, a, b value.Value) value.Value, quick kit.Quick) builtin {
	return builtin{Usage: usage, Doc: doc, Kinds: "number|char -> number", Quick: quick, Fn: func(m *kit.Kit, args []value.Value) value.Value {
		result := m.NumberArg(args[0])
		for _, arg := range args[1:] {
			result = wrapped(m, op(&m.Heap, result, m.NumberArg(arg)))
		}
		return result
	}}
}

// orders are the orders of two numbers for which a comparison holds.
type orders struct{ less, same, more bool }

func (o orders) include(order int) value.Value {
	return value.Bool(order < 0 && o.less || order == 0 && o.same || order > 0 && o.more)
}

func comparison(usage, doc string, holds orders) builtin {
	return builtin{
		Usage: usage, Doc: doc, Kinds: "number|char -> truth",
		Fn: func(m *kit.Kit, args []value.Value) value.Value {
			return holds.include(m.Compare(m.NumberArg(args[0]), m.NumberArg(args[1])))
		},
		Quick: func(a, b value.Value) (value.Value, bool) {
			switch {
			case a.IsFloat() && b.IsFloat():
				return holds.include(cmp.Compare(a.Float(), b.Float())), true
			case a.Is(value.KindChar) && b.Is(value.KindChar):
				return holds.include(cmp.Compare(a.Char(), b.Char())), true
			case !a.IsInt() || !b.IsInt():
				return value.Nil(), false
			case a.Int() < b.Int():
				return value.Bool(holds.less), true
			case a.Int() > b.Int():
				return value.Bool(holds.more), true
			}
			return value.Bool(holds.same), true
		},
	}
}

// wrapped cuts a result to 64 bits in the dialect that asks for it.
func wrapped(m *kit.Kit, n value.Value) value.Value {
	if !n.Is(value.KindBig) || !m.Dialect.WordIntegers {
		return n
	}
	low := new(big.Int).SetUint64(math.MaxUint64)
	return m.Int64(int64(low.And(low, n.BigInt()).Uint64()))
}
