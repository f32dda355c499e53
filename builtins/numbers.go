package builtins

import (
	"math"
	"math/big"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/power"
	"github.com/mnml/mnml/value"
)

// This file holds the arithmetic beyond the operators: rounding, powers and the math: functions.

func numberBuiltins() []builtin {
	return []builtin{
		{Usage: "(abs N)", Doc: "Returns a number without its sign.", Kinds: "number|char -> number", Fn: absolute, QuickOne: quickAbsolute},
		extreme("(min N ...)", "Returns the least of its arguments; of equal ones, the first.", -1),
		extreme("(max N ...)", "Returns the greatest of its arguments; of equal ones, the first.", 1),
		rounding("(floor N)", "Returns the greatest integer that is not above N.", math.Floor),
		rounding("(round N)", "Returns the integer nearest to N; a half goes away from zero.", math.Round),
		{Usage: "(sqrt N)", Doc: "Returns the square root of N, as a float.", Kinds: "number|char -> number", Fn: squareRoot, QuickOne: quickSquareRoot},
		{
			Usage: "(pow BASE EXPONENT)", Doc: "Raises BASE to a power; exactly, if both are integers and EXPONENT is not negative.",
			Kinds: "number|char number|char -> number", Fn: raise,
		},
		{
			Usage: "(num S)", Doc: "Returns the number that the string S spells as source would, or NIL; a number stays.",
			Kinds: "text|number -> number", Fn: spelledNumber,
		},
		floatFunction("(math:exp N)", "Returns e to the power N.", exponential),
		{Usage: "(math:log N)", Doc: "Returns the natural logarithm of N.", Kinds: "number|char -> number", Fn: logarithm},
		floatFunction("(math:sin N)", "Returns the sine of an angle in radians.", math.Sin),
		floatFunction("(math:cos N)", "Returns the cosine of an angle in radians.", math.Cos),
		floatFunction("(math:tan N)", "Returns the tangent of an angle in radians.", math.Tan),
		{
			Usage: "(math:atan2 Y X)", Doc: "Returns the angle of the point (X, Y), in radians from -pi to pi.",
			Kinds: "number|char number|char -> number",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				return value.Float(math.Atan2(floatArg(m, args[0]), floatArg(m, args[1])))
			},
		},
		rounding("(math:ceil N)", "Returns the least integer that is not below N.", math.Ceil),
		{
			Usage: "(math:mod A B)", Doc: "Returns the remainder of A by B, with the sign of B.",
			Kinds: "number|char number|char -> number", Fn: modulo, Quick: quickModulo,
		},
		{
			Usage: "(math:gcd A B ...)", Doc: "Returns the greatest common divisor of integers, which is never negative.",
			Kinds: "integer|char integer|char -> integer", Fn: greatestCommonDivisor,
		},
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
	return builtin{Usage: usage, Doc: doc, Kinds: "number|char -> number|char", Quick: quickExtreme(direction), Fn: func(m *kit.Kit, args []value.Value) value.Value {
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
	return builtin{Usage: usage, Doc: doc, Kinds: "number|char -> integer", QuickOne: quickRounding(toWhole), Fn: func(m *kit.Kit, args []value.Value) value.Value {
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

func raise(m *kit.Kit, args []value.Value) value.Value {
	base, exponent := m.NumberArg(args[0]), m.NumberArg(args[1])
	if base.IsFloat() || exponent.IsFloat() || isNegative(m, exponent) {
		return value.FiniteFloat(floatPower(m, base, exponent))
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

// floatPower rounds only the result, and not an operand that has more digits than a float.
func floatPower(m *kit.Kit, base, exponent value.Value) float64 {
	fitsFloat := func(n value.Value) bool { return n.IsFloat() || n.IsInt() && max(n.Int(), -n.Int()) <= 1<<53 }
	if fitsFloat(base) && fitsFloat(exponent) {
		return power.Floats(base.AsFloat(), exponent.AsFloat())
	}
	exact := func(n value.Value) *big.Float {
		if n.IsFloat() {
			return big.NewFloat(n.Float())
		}
		m.Step(len(n.BigInt().Bits()))
		return new(big.Float).SetInt(n.BigInt())
	}
	return power.Exact(exact(base), exact(exponent))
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

// floatArg returns a number as the nearest float, which must be finite.
func floatArg(m *kit.Kit, v value.Value) float64 {
	return value.FiniteFloat(m.NumberArg(v).AsFloat()).Float()
}

func floatFunction(usage, doc string, f func(float64) float64) builtin {
	return builtin{Usage: usage, Doc: doc, Kinds: "number|char -> number", Fn: func(m *kit.Kit, args []value.Value) value.Value {
		return value.FiniteFloat(f(floatArg(m, args[0])))
	}}
}

// exponential squares a root for the largest results, for which math.Exp overflows too early on amd64.
func exponential(x float64) float64 {
	if x < 709 {
		return math.Exp(x)
	}
	root := math.Exp(x / 2)
	return root * root
}

func logarithm(m *kit.Kit, args []value.Value) value.Value {
	const smallestNormal = 0x1p-1022
	n := m.NumberArg(args[0])
	if m.Compare(n, value.Int(0)) <= 0 {
		panic(value.Errorf(value.ArithError, "only a number above 0 has a logarithm, not %s", m.Brief(n)))
	}
	f := n.AsFloat()
	if f >= smallestNormal && value.IsFinite(f) {
		return value.Float(math.Log(f))
	}
	// The power of two is taken out of an integer beyond floats, and of a subnormal float, which math.Log gets wrong on amd64.
	fraction, scale := math.Frexp(f)
	if !n.IsFloat() {
		wide := new(big.Float).SetInt(n.BigInt())
		scale = wide.MantExp(wide)
		fraction, _ = wide.Float64()
	}
	return value.Float(math.Log(fraction) + float64(scale)*math.Ln2)
}

func modulo(m *kit.Kit, args []value.Value) value.Value {
	dividend, divisor := m.NumberArg(args[0]), m.NumberArg(args[1])
	rest := m.Rem(dividend, divisor)
	switch sign := m.Compare(rest, value.Int(0)); {
	case sign == 0 && rest.IsFloat():
		return value.Float(0) // and not -0.0
	case sign != 0 && sign < 0 != isNegative(m, divisor):
		return m.Add(rest, divisor)
	}
	return rest
}

func quickModulo(a, b value.Value) (value.Value, bool) {
	if !a.IsInt() || !b.IsInt() || b.Int() <= 0 {
		return value.Nil(), false
	}
	rest := a.Int() % b.Int()
	if rest < 0 {
		rest += b.Int()
	}
	return value.Int(rest), true
}

// greatestCommonDivisor takes Euclid's steps while the numbers are huge, because big.Int.GCD cannot be stopped.
func greatestCommonDivisor(m *kit.Kit, args []value.Value) value.Value {
	const quickBits = 1 << 16
	a := value.Int(0)
	for _, arg := range args {
		for b := integerArg(m, arg); !b.IsInt() || b.Int() != 0; a, b = b, m.Rem(a, b) {
			if m.Step(1); a.Is(value.KindBig) && b.Is(value.KindBig) && max(a.BigInt().BitLen(), b.BigInt().BitLen()) <= quickBits {
				m.Step(b.BigInt().BitLen())
				a = m.BigInt(new(big.Int).GCD(nil, nil, a.BigInt(), b.BigInt()))
				break
			}
		}
	}
	return absolute(m, []value.Value{a})
}
