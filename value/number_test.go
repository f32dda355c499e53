package value_test

import (
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/mnml/mnml/internal/seeded"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/value"
)

func newHeap() *value.Heap { return &session.New(session.Config{}).Heap }

// raised returns the kind of the error that body raises, or "".
func raised(body func()) (kind value.ErrorKind) {
	defer func() {
		if err := recover(); err != nil {
			kind = err.(*value.Error).Kind
		}
	}()
	body()
	return ""
}

// integers favours the neighbours of the powers of two at which a representation ends.
func integers() *rapid.Generator[*big.Int] {
	return rapid.Custom(func(t *rapid.T) *big.Int {
		n := big.NewInt(rapid.OneOf(rapid.Int64Range(-1, 1), rapid.Int64()).Draw(t, "factor"))
		n.Lsh(n, rapid.SampledFrom([]uint{0, 62, 31, 63, 61, 32, 53, 64, 200}).Draw(t, "shift"))
		return n.Add(n, big.NewInt(rapid.Int64Range(-2, 2).Draw(t, "offset")))
	})
}

func TestIntegersAgreeWithMathBig(t *testing.T) {
	h := newHeap()
	seeded.Check(t, 5000, func(t *rapid.T) {
		x, y := integers().Draw(t, "x"), integers().Draw(t, "y")
		a, b := h.BigInt(new(big.Int).Set(x)), h.BigInt(new(big.Int).Set(y))
		check := func(want *big.Int, got value.Value) {
			require.Equal(t, want.String(), string(value.AppendNumber(nil, got)))
			require.Equal(t, want.IsInt64() && value.Fits(want.Int64()), got.IsInt(), "each integer has one representation")
		}
		check(new(big.Int).Add(x, y), h.Add(a, b))
		check(new(big.Int).Sub(x, y), h.Sub(a, b))
		check(new(big.Int).Mul(x, y), h.Mul(a, b))
		if y.Sign() == 0 {
			require.Equal(t, value.ArithError, raised(func() { h.Quo(a, b) }))
			require.Equal(t, value.ArithError, raised(func() { h.Rem(a, b) }))
		} else {
			check(new(big.Int).Quo(x, y), h.Quo(a, b))
			check(new(big.Int).Rem(x, y), h.Rem(a, b))
		}
		require.Equal(t, x.Cmp(y), h.Compare(a, b))
		require.Equal(t, x.Cmp(y) == 0, h.Equal(a, b))
		check(x, a) // the operands are as they were
		check(y, b)
	})
}

func TestAnIntegerAndAFloatCompareExactly(t *testing.T) {
	h := newHeap()
	seeded.Check(t, 2000, func(t *rapid.T) {
		x := integers().Draw(t, "x")
		near, _ := new(big.Rat).SetInt(x).Float64()
		require.Equal(t, near, h.BigInt(x).AsFloat())
		for _, f := range []float64{near, math.Nextafter(near, math.Inf(1)), math.Nextafter(near, math.Inf(-1))} {
			want := new(big.Rat).SetInt(x).Cmp(new(big.Rat).SetFloat64(f))
			require.Equal(t, want, h.Compare(h.BigInt(x), value.Float(f)))
			require.Equal(t, -want, h.Compare(value.Float(f), h.BigInt(x)))
		}
	})
}

// The tags of the other kinds share a word with the bits of numbers.
func TestNoNumberIsTakenForAnotherKind(t *testing.T) {
	h := newHeap()
	for high := range uint64(1 << 16) {
		for _, low := range []uint64{0, 1, 1<<48 - 1} {
			bits := high<<48 | low
			numbers := []value.Value{h.Int64(int64(bits))}
			if f := math.Float64frombits(bits); value.IsFinite(f) {
				numbers = append(numbers, value.Float(f))
			} else if !math.IsNaN(f) && !math.IsInf(f, 0) {
				t.Fatalf("%v is finite", f)
			}
			for _, n := range numbers {
				if kind := n.Kind(); !n.IsNumber() || n.IsList() || kind != value.KindInt && kind != value.KindBig && kind != value.KindFloat {
					t.Fatalf("the bits %#x make a %s", bits, n.TypeName())
				}
			}
		}
	}
}

func TestLongNumeralsAreParsedByHalves(t *testing.T) {
	h := newHeap()
	seeded.Check(t, 100, func(t *rapid.T) {
		text := rapid.SampledFrom([]string{"", "-"}).Draw(t, "sign")
		for range 4 {
			text += strings.Repeat(rapid.StringMatching(`[0-9]{1,3}`).Draw(t, "digits"), rapid.IntRange(1, 1200).Draw(t, "times"))
		}
		want, _ := new(big.Int).SetString(text, 10)
		got, ok := h.ParseNumber(text)
		require.True(t, ok)
		require.Zero(t, want.Cmp(got.BigInt()))
	})
}

func TestIntegersEndAtAMillionDigits(t *testing.T) {
	h := newHeap()
	require.Greater(t, float64(value.MaxIntegerBits), 1e6*math.Log2(10))
	largest := h.BigInt(new(big.Int).Lsh(big.NewInt(1), value.MaxIntegerBits-1))
	require.Equal(t, value.ArithError, raised(func() { h.Add(largest, largest) }))
	require.Equal(t, value.ArithError, raised(func() { h.Mul(largest, largest) }))
	require.Equal(t, value.ArithError, raised(func() { h.ParseNumber(strings.Repeat("9", 2_000_000)) }))
	one, _ := h.ParseNumber(strings.Repeat("0", 2_000_000) + "1")
	require.True(t, h.Equal(value.Int(1), one))
}
