package value

import (
	"cmp"
	"math"
	"math/big"
)

// MaxIntegerBits is enough for every integer of a million digits.
const MaxIntegerBits = 3_321_929

// Fits reports whether Int can hold n. The sum of two that fit cannot wrap.
func Fits(n int64) bool { return n^(n<<1) >= 0 }

// Int64 makes an integer of any int64.
func (h *Heap) Int64(n int64) Value {
	if Fits(n) {
		return Int(n)
	}
	return h.BigInt(big.NewInt(n))
}

// BigInt makes an integer of n, which must not be changed afterwards.
func (h *Heap) BigInt(n *big.Int) Value {
	if n.IsInt64() && Fits(n.Int64()) {
		return Int(n.Int64())
	}
	CheckIntegerSize(n.BitLen())
	Charge(h, n, 32+8*cap(n.Bits()))
	h.Step(len(n.Bits()))
	return Wrap(KindBig, n, 0)
}

// CheckIntegerSize raises an arith error if an integer of so many bits is too large.
func CheckIntegerSize(bitCount int) {
	if bitCount > MaxIntegerBits {
		panic(Errorf(ArithError, "the integer would have more than 1,000,000 digits"))
	}
}

// BigInt returns an integer of either size. The result must not be changed.
func (v Value) BigInt() *big.Int {
	if v.IsInt() {
		return big.NewInt(v.n)
	}
	return v.big()
}

// IsFinite reports whether f is neither infinite nor NaN.
func IsFinite(f float64) bool { return math.Float64bits(f)<<1 < 0x7FF<<53 }

// FiniteFloat makes a float, or raises an arith error.
func FiniteFloat(f float64) Value {
	if !IsFinite(f) {
		panic(Errorf(ArithError, "the result is not a finite number"))
	}
	return Float(f)
}

// AsFloat returns the float nearest to a number.
func (v Value) AsFloat() float64 {
	switch {
	case v.IsInt():
		return float64(v.n)
	case v.IsFloat():
		return v.Float()
	}
	f, _ := new(big.Float).SetInt(v.big()).Float64()
	return f
}

// Add returns the sum of two numbers.
func (h *Heap) Add(a, b Value) Value {
	switch {
	case a.IsInt() && b.IsInt():
		return h.Int64(a.n + b.n)
	case a.IsFloat() || b.IsFloat():
		return FiniteFloat(a.AsFloat() + b.AsFloat())
	}
	return h.BigInt(new(big.Int).Add(a.BigInt(), b.BigInt()))
}

// Sub returns the difference of two numbers.
func (h *Heap) Sub(a, b Value) Value {
	switch {
	case a.IsInt() && b.IsInt():
		return h.Int64(a.n - b.n)
	case a.IsFloat() || b.IsFloat():
		return FiniteFloat(a.AsFloat() - b.AsFloat())
	}
	return h.BigInt(new(big.Int).Sub(a.BigInt(), b.BigInt()))
}

// Mul returns the product of two numbers.
func (h *Heap) Mul(a, b Value) Value {
	if a.IsInt() && b.IsInt() {
		if n, fits := Product(a.n, b.n); fits {
			return Int(n)
		}
	}
	if a.IsFloat() || b.IsFloat() {
		return FiniteFloat(a.AsFloat() * b.AsFloat())
	}
	x, y := a.BigInt(), b.BigInt()
	CheckIntegerSize(x.BitLen() + y.BitLen() - 1)
	return h.BigInt(new(big.Int).Mul(x, y))
}

// Quo divides two numbers. Integers truncate toward zero.
func (h *Heap) Quo(a, b Value) Value {
	h.checkDivision(a, b)
	switch {
	case a.IsInt() && b.IsInt():
		return h.Int64(a.n / b.n)
	case a.IsFloat() || b.IsFloat():
		return FiniteFloat(a.AsFloat() / b.AsFloat())
	}
	return h.BigInt(new(big.Int).Quo(a.BigInt(), b.BigInt()))
}

// Rem returns the remainder of a truncating division.
func (h *Heap) Rem(a, b Value) Value {
	h.checkDivision(a, b)
	switch {
	case a.IsInt() && b.IsInt():
		return Int(a.n % b.n)
	case a.IsFloat() || b.IsFloat():
		return FiniteFloat(math.Mod(a.AsFloat(), b.AsFloat()))
	}
	return h.BigInt(new(big.Int).Rem(a.BigInt(), b.BigInt()))
}

func (h *Heap) checkDivision(a, b Value) {
	if b.IsInt() && b.n == 0 || b.IsFloat() && b.Float() == 0 {
		panic(Errorf(ArithError, "division by zero: %s by %s", h.Brief(a), h.Brief(b)))
	}
	h.stepOver(a)
}

// stepOver accounts for reading a number whose result may be small.
func (h *Heap) stepOver(v Value) {
	if v.Is(KindBig) {
		h.Step(len(v.big().Bits()))
	}
}

// Compare orders two numbers exactly, also an integer against a float.
func (h *Heap) Compare(a, b Value) int {
	switch {
	case a.IsInt() && b.IsInt():
		return cmp.Compare(a.n, b.n)
	case isExactFloat(a) && isExactFloat(b):
		return cmp.Compare(a.AsFloat(), b.AsFloat())
	}
	h.stepOver(a)
	if a.IsFloat() || b.IsFloat() {
		return exactly(a).Cmp(exactly(b))
	}
	return a.BigInt().Cmp(b.BigInt())
}

func isExactFloat(v Value) bool { return v.IsFloat() || v.IsInt() && -1<<53 <= v.n && v.n <= 1<<53 }

func exactly(v Value) *big.Float {
	if v.IsFloat() {
		return big.NewFloat(v.Float())
	}
	return new(big.Float).SetInt(v.BigInt())
}
