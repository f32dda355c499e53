package builtins

import (
	"math/big"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

func bitBuiltins() []builtin {
	return []builtin{
		bitwise("(bit:and A B ...)", "Returns the bits that all of the integers have.", (*big.Int).And, func(a, b int64) int64 { return a & b }),
		bitwise("(bit:or A B ...)", "Returns the bits that any of the integers has.", (*big.Int).Or, func(a, b int64) int64 { return a | b }),
		bitwise("(bit:xor A B ...)", "Returns the bits that an odd number of the integers have.", (*big.Int).Xor, func(a, b int64) int64 { return a ^ b }),
		{
			Usage: "(bit:not N)", Doc: "Inverts every bit, which gives -1 less N.", Kinds: "integer|char -> integer",
			Fn: func(m *kit.Kit, args []value.Value) value.Value { return m.Sub(value.Int(-1), integerArg(m, args[0])) },
		},
		{
			Usage: "(bit:shift N BY)", Doc: "Shifts N to the left by BY bits, or to the right if BY is negative, which rounds down.",
			Kinds: "integer|char integer -> integer", Fn: shiftBits, Quick: quickShift,
		},
	}
}

// integerArg returns an argument that must be an integer of any size. A character counts as its code point.
func integerArg(m *kit.Kit, v value.Value) value.Value {
	if !v.Is(value.KindChar) {
		m.IntArg(v)
	}
	return m.NumberArg(v)
}

func bitwise(usage, doc string, large func(z, a, b *big.Int) *big.Int, small func(a, b int64) int64) builtin {
	quick := func(a, b value.Value) (value.Value, bool) {
		return value.Int(small(a.Int(), b.Int())), a.IsInt() && b.IsInt()
	}
	return builtin{Usage: usage, Doc: doc, Kinds: "integer|char integer|char -> integer", Quick: quick,
		Fn: func(m *kit.Kit, args []value.Value) value.Value {
			result := integerArg(m, args[0])
			for _, arg := range args[1:] {
				n := integerArg(m, arg)
				if next, ok := quick(result, n); ok {
					result = next
					continue
				}
				m.Step(len(result.BigInt().Bits()) + len(n.BigInt().Bits()))
				result = m.BigInt(large(new(big.Int), result.BigInt(), n.BigInt()))
			}
			return result
		},
	}
}

func quickShift(n, by value.Value) (value.Value, bool) {
	switch {
	case !n.IsInt() || !by.IsInt():
		return value.Nil(), false
	case by.Int() <= 0:
		return value.Int(n.Int() >> -by.Int()), true
	}
	shifted := n.Int() << by.Int()
	return value.Int(shifted), shifted>>by.Int() == n.Int() && value.Fits(shifted)
}

func shiftBits(m *kit.Kit, args []value.Value) value.Value {
	const beyondAnyInteger = value.MaxIntegerBits + 1
	n, by := integerArg(m, args[0]), max(-beyondAnyInteger, min(m.IntArg(args[1]), beyondAnyInteger))
	if shifted, ok := quickShift(n, value.Int(int64(by))); ok {
		return shifted
	}
	if by < 0 {
		return m.BigInt(new(big.Int).Rsh(n.BigInt(), uint(-by)))
	}
	if m.Dialect.WordIntegers {
		by = min(by, 64)
	}
	return wrapped(m, m.BigInt(new(big.Int).Lsh(n.BigInt(), uint(by))))
}
