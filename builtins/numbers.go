package builtins

import (
	"math"
	"math/big"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

func numberBuiltins() []builtin {
	return []builtin{
		{Usage: "(abs N)", Doc: "Returns a number without its sign.", Fn: absolute},
		extreme("(min N ...)", "Returns the least of its arguments; of equal ones, the first.", -1),
		extreme("(max N ...)", "Returns the greatest of its arguments; of equal ones, the first.", 1),
		rounding("(floor N)", "Returns the greatest integer that is not above N.", math.Floor),
		rounding("(round N)", "Returns the integer nearest to N; a half goes away from zero.", math.Round),
		{Usage: "(sqrt N)", Doc: "Returns the square root of N, as a float.", Fn: squareRoot},
		{Usage: "(pow BASE EXPONENT)", Doc: "Raises BASE to a power; exactly, if both are integers and EXPONENT is not negative.", Fn: power},
		{Usage: "(num S)", Doc: "Returns the number that the string S spells as source would, or NIL; a number stays.", Fn: spelledNumber},
	}
}

func isNegative(m *kit.Kit, n value.Value) bool { return m.Compare(n, value.Int(0)) < 0 }

func absolute(m *kit.Kit, args []value.Value) value.Value {
	n := m.NumberArg(args[0])
	switch {
	case n.IsFloat():
		return value.Float(math.Abs(n.Float()))
	case isNegative(m, n):
		return wrapped(m, m.Sub(value.Int(0), n))
	}
	return n
}

func extreme(usage, doc string, direction int) builtin {
	return builtin{Usage: usage, Doc: doc, Fn: func(m *kit.Kit, args []value.Value) value.Value {
		best, size := args[0], m.NumberArg(args[0])
		for _, arg := range args[1:] {
			m.Step(1)
			if n := m.NumberArg(arg); m.Compare(n, size) == direction {
				best, size = arg, n
			}
		}
		return best
	}}
}

func rounding(usage, doc string, toWhole func(float64) float64) builtin {
	return builtin{Usage: usage, Doc: doc, Fn: func(m *kit.Kit, args []value.Value) value.Value {
		n := m.NumberArg(args[0])
		if !n.IsFloat() {
			return n
		}
		whole := toWhole(n.Float())
		if math.Abs(whole) < 1<<62 {
			return value.Int(int64(whole))
		}
		exact, _ := big.NewFloat(whole).Int(nil)
		return wrapped(m, m.BigInt(exact))
	}}
}

func squareRoot(m *kit.Kit, args []value.Value) value.Value {
	n := m.NumberArg(args[0])
	if isNegative(m, n) {
		panic(value.Errorf(value.ArithError, "a negative number has no square root: %s", m.Brief(n)))
	}
	if !n.Is(value.KindBig) {
		return value.Float(math.Sqrt(n.AsFloat()))
	}
	// An integer may be too large for a float while its root is not.
	wide := new(big.Float).SetPrec(128).SetInt(n.BigInt())
	root, _ := wide.Sqrt(wide).Float64()
	return value.FiniteFloat(root)
}

func power(m *kit.Kit, args []value.Value) value.Value {
	base, exponent := m.NumberArg(args[0]), m.NumberArg(args[1])
	if base.IsFloat() || exponent.IsFloat() || isNegative(m, exponent) {
		return value.FiniteFloat(math.Pow(base.AsFloat(), exponent.AsFloat()))
	}
	if !m.Dialect.WordIntegers {
		checkPowerSize(base, exponent)
	}
	// Unlike big.Int.Exp, this can be stopped between multiplications.
	result, bits := value.Int(1), exponent.BigInt()
	for i := bits.BitLen() - 1; i >= 0; i-- {
		m.Step(1)
		result = wrapped(m, m.Mul(result, result))
		if bits.Bit(i) == 1 {
			result = wrapped(m, m.Mul(result, base))
		}
	}
	return result
}

// checkPowerSize refuses a power with too many digits, from its logarithm.
func checkPowerSize(base, exponent value.Value) {
	const maxDigits, roundingError = 1e6, 1e-8
	magnitude := math.Log10(math.Abs(base.AsFloat()))
	if math.IsInf(magnitude, 1) {
		magnitude = float64(base.BigInt().BitLen()-1) * math.Log10(2)
	}
	if magnitude > 0 && magnitude*exponent.AsFloat() > maxDigits-roundingError {
		value.CheckIntegerSize(math.MaxInt)
	}
}

func spelledNumber(m *kit.Kit, args []value.Value) value.Value {
	if args[0].IsNumber() {
		return args[0]
	}
	n, _ := m.ParseNumber(m.TextArg(args[0]))
	return wrapped(m, n)
}
