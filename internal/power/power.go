// Package power raises numbers to powers as floats, more exactly than math.Pow,
// whose error grows with the exponent. It touches nothing but numbers.
//
// For an integer exponent the result is the float nearest to the true power.
// For any other it is within one unit in the last place. Both work in pairs of
// floats, and the first turns to math/big when a pair cannot settle the rounding.
package power

import (
	"math"
	"math/big"
	"math/bits"
)

// Beyond these binary logarithms a result is certainly infinite or 0.
const (
	overflowLog  = 1025
	underflowLog = -1077
)

// Floats returns x to the power y. Where that is not finite, it is what math.Pow gives.
func Floats(x, y float64) float64 {
	switch {
	case y == 2:
		return x * x
	case x == 0 || y == 0 || math.Abs(x) == 1 || math.Abs(y) >= 1<<63:
		return math.Pow(x, y)
	case y == math.Trunc(y):
		return Whole(x, int64(y))
	case x < 0:
		return math.NaN()
	case y == 0.5:
		return math.Sqrt(x)
	}
	mantissa, scale := math.Frexp(x)
	return fractional(pair{mantissa, 0}, scale, y)
}

// Whole returns x to the power n.
func Whole(x float64, n int64) float64 {
	if n == 2 {
		return x * x
	}
	result, settled := wholeInPairs(math.Abs(x), n)
	if !settled {
		result = wholeExactly(big.NewFloat(math.Abs(x)), n)
	}
	if math.Signbit(x) && n&1 == 1 {
		return -result
	}
	return result
}

// Exact is Floats for operands that a float may not hold. An exponent that is no integer must fit a float.
func Exact(x, y *big.Float) float64 {
	magnitude := new(big.Float).Abs(x)
	if !y.IsInt() {
		exponent, _ := y.Float64()
		if x.Sign() <= 0 {
			return math.Pow(float64(x.Sign()), exponent)
		}
		scale := magnitude.MantExp(magnitude)
		high, _ := magnitude.Float64()
		low, _ := magnitude.Sub(magnitude, big.NewFloat(high)).Float64()
		return fractional(pair{high, low}, scale, exponent)
	}
	n, _ := y.Int64() // An exponent that is clamped here gives 0, 1 or infinity all the same.
	result := wholeExactly(magnitude, n)
	if whole, _ := y.Int(nil); x.Signbit() && whole.Bit(0) == 1 {
		return -result
	}
	return result
}

func unsigned(n int64) uint64 {
	if n < 0 {
		return -uint64(n)
	}
	return uint64(n)
}

// wholeInPairs squares and multiplies, and reports whether its error is too small to change the rounding.
func wholeInPairs(x float64, n int64) (result float64, settled bool) {
	const (
		maxExponent = 1 << 32
		errorByStep = 0x1p-100 // far above that of one product, which each later squaring doubles
	)
	count := unsigned(n)
	if x == 0 || count > maxExponent {
		return 0, false
	}
	mantissa, baseScale := math.Frexp(x)
	power, scale := pair{1, 0}, int64(0)
	for bit := bits.Len64(count) - 1; bit >= 0; bit-- {
		power, scale = power.times(power), 2*scale
		if count>>bit&1 == 1 {
			power, scale = power.times(pair{mantissa, 0}), scale+int64(baseScale)
		}
		if power.high < 0x1p-200 {
			power, scale = pair{power.high * 0x1p200, power.low * 0x1p200}, scale-200
		}
	}
	if n < 0 {
		power, scale = pair{1, 0}.over(power), -scale
	}
	margin := power.high * errorByStep * float64(count+1)
	result = math.Ldexp(power.high, int(max(-1<<20, min(scale, 1<<20))))
	// A result near 0 has fewer bits, so scaling would round it a second time.
	return result, result >= 0x1p-1021 && power.high+(power.low+margin) == power.high+(power.low-margin)
}

// wholeExactly bounds the power of an x that is not negative from both sides,
// with more and more bits, until both bounds round to the same float.
func wholeExactly(x *big.Float, n int64) float64 {
	if x.Sign() == 0 {
		return math.Pow(0, float64(n))
	}
	mantissa := new(big.Float)
	scale := x.MantExp(mantissa)
	fraction, _ := mantissa.Float64()
	if fraction < math.Sqrt2/2 { // This keeps the logarithm of a number near 1 from cancelling.
		fraction, scale = 2*fraction, scale-1
	}
	switch size := (math.Log(fraction)/math.Ln2 + float64(scale)) * float64(n); {
	case size > overflowLog:
		return math.Inf(1)
	case size < underflowLog:
		return 0
	}
	for precision := uint(128); ; precision *= 2 {
		if below := bound(x, n, precision, big.ToZero); below == bound(x, n, precision, big.AwayFromZero) {
			return below
		}
	}
}

// bound computes a power with every step rounded the same way.
func bound(x *big.Float, n int64, precision uint, mode big.RoundingMode) float64 {
	number := func() *big.Float { return new(big.Float).SetPrec(precision).SetMode(mode) }
	base, power, count := number().Set(x), number().SetInt64(1), unsigned(n)
	if n < 0 {
		base.Quo(power, x)
	}
	for bit := bits.Len64(count) - 1; bit >= 0; bit-- {
		if power.Mul(power, power); count>>bit&1 == 1 {
			power.Mul(power, base)
		}
	}
	result, _ := power.Float64()
	return result
}

// fractional returns the power y of mantissa times 2 to the scale, as exp(y log x).
func fractional(mantissa pair, scale int, y float64) float64 {
	if mantissa.high < math.Sqrt2/2 {
		mantissa, scale = pair{2 * mantissa.high, 2 * mantissa.low}, scale-1
	}
	ln2 := pair{math.Ln2, math.Ln2 - 0x1.62e42fefa39efp-1}
	logarithm := logNearOne(mantissa).plus(ln2.times(pair{float64(scale), 0})).times(pair{y, 0})
	doublings := math.Round(logarithm.high / math.Ln2)
	switch {
	case doublings > overflowLog:
		return math.Inf(1)
	case doublings < underflowLog:
		return 0
	}
	return math.Ldexp(expNearZero(logarithm.plus(ln2.times(pair{-doublings, 0}))).high, int(doublings))
}

// logNearOne sums 2(s + s³/3 + s⁵/5 + ...), where s is (x-1)/(x+1). The late terms are small enough for plain floats.
func logNearOne(x pair) pair {
	s := x.plus(pair{-1, 0}).over(x.plus(pair{1, 0}))
	square, tail := s.times(s), 0.0
	for k := 27.0; k > 5; k -= 2 {
		tail = 1/k + square.high*tail
	}
	sum := pair{tail, 0}
	for k := 5.0; k > 0; k -= 2 {
		sum = reciprocal(k).plus(square.times(sum))
	}
	return sum.times(pair{2 * s.high, 2 * s.low})
}

// expNearZero sums 1 + x(1 + x/2(1 + x/3(...))).
func expNearZero(x pair) pair {
	tail := 1.0
	for k := 17.0; k > 4; k-- {
		tail = 1 + x.high/k*tail
	}
	sum := pair{tail, 0}
	for k := 4.0; k > 0; k-- {
		sum = pair{1, 0}.plus(x.times(reciprocal(k)).times(sum))
	}
	return sum
}

// pair is a number of about 106 bits: the float nearest to it, and what is left.
type pair struct{ high, low float64 }

// sumOf returns the exact sum of a float and a smaller one.
func sumOf(large, small float64) pair {
	sum := large + small
	return pair{sum, small - (sum - large)}
}

func reciprocal(x float64) pair { return pair{1 / x, math.FMA(-1/x, x, 1) / x} }

func (a pair) plus(b pair) pair {
	sum := a.high + b.high
	fromB := sum - a.high
	return sumOf(sum, (a.high-(sum-fromB))+(b.high-fromB)+a.low+b.low)
}

func (a pair) times(b pair) pair {
	product := float64(a.high * b.high) // The conversion keeps the compiler from fusing this with a sum.
	return sumOf(product, math.FMA(a.high, b.high, -product)+(a.high*b.low+a.low*b.high))
}

func (a pair) over(b pair) pair {
	quotient := a.high / b.high
	return sumOf(quotient, a.plus(b.times(pair{-quotient, 0})).high/b.high)
}
