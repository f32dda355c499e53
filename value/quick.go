package value

import "math"

// The Quick functions do arithmetic on small integers and floats. They return
// false where the result is an error or needs a big integer.

// QuickAdd returns a+b.
func QuickAdd(a, b Value) (Value, bool) {
	if a.IsInt() && b.IsInt() {
		return Int(a.n + b.n), Fits(a.n + b.n)
	}
	return quickFloat(floatOrNaN(a) + floatOrNaN(b))
}

// QuickSub returns a-b.
func QuickSub(a, b Value) (Value, bool) {
	if a.IsInt() && b.IsInt() {
		return Int(a.n - b.n), Fits(a.n - b.n)
	}
	return quickFloat(floatOrNaN(a) - floatOrNaN(b))
}

// QuickMul returns a*b.
func QuickMul(a, b Value) (Value, bool) {
	if a.IsInt() && b.IsInt() {
		n, fits := Product(a.n, b.n)
		return Int(n), fits
	}
	return quickFloat(floatOrNaN(a) * floatOrNaN(b))
}

// QuickQuo returns a/b.
func QuickQuo(a, b Value) (Value, bool) {
	switch {
	case !a.IsInt() || !b.IsInt():
		return quickFloat(floatOrNaN(a) / floatOrNaN(b))
	case b.n <= 0:
		return Value{}, false
	}
	return Int(a.n / b.n), true
}

// QuickRem returns a%b.
func QuickRem(a, b Value) (Value, bool) {
	if !a.IsInt() || !b.IsInt() || b.n == 0 {
		return Value{}, false
	}
	return Int(a.n % b.n), true
}

// Product returns a*b, and true if Int can hold it with a little to spare.
func Product(a, b int64) (int64, bool) {
	const limit = 1<<62 - 1<<20
	estimate := float64(a) * float64(b)
	return a * b, math.Abs(estimate) < limit
}

func floatOrNaN(v Value) float64 {
	switch {
	case v.IsFloat():
		return v.Float()
	case v.IsInt():
		return float64(v.n)
	}
	return math.NaN()
}

func quickFloat(f float64) (Value, bool) { return Float(f), IsFinite(f) }
