package power_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/power"
)

func TestPowersOfTenAreWhatTheirNumeralsRead(t *testing.T) {
	for n := -330; n <= 310; n++ {
		want, _ := strconv.ParseFloat(fmt.Sprintf("1e%d", n), 64)
		require.Equal(t, want, power.Floats(10, float64(n)), "10 to the %d", n)
	}
}

// rationalPower is exact, and rounds once.
func rationalPower(x float64, n int64) float64 {
	base, count := new(big.Rat).SetFloat64(x), big.NewInt(max(n, -n))
	if n < 0 {
		base.Inv(base)
	}
	above, below := new(big.Int).Exp(base.Num(), count, nil), new(big.Int).Exp(base.Denom(), count, nil)
	result, _ := new(big.Rat).SetFrac(above, below).Float64()
	return result
}

func TestAnIntegerExponentRoundsCorrectly(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		x, n := math.Ldexp(random.Float64()*2-1, random.IntN(40)-20), random.Int64N(140)-70
		if random.IntN(3) == 0 { // Small integers give powers that lie exactly between two floats.
			x = float64(random.IntN(2000) + 1)
		}
		want := rationalPower(x, n)
		require.Equal(t, want, power.Whole(x, n), "%v to the %d", x, n)
		require.Equal(t, want, power.Exact(big.NewFloat(x), big.NewFloat(float64(n))), "%v to the %d", x, n)
	}
}

func TestALargeExponentAgreesWithTheBounds(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 1000 {
		n := random.Int64N(1<<random.IntN(40)) + 1
		x := 1 + (random.Float64()-0.5)*min(1, 500/float64(n))
		require.Equal(t, power.Exact(big.NewFloat(x), big.NewFloat(float64(n))), power.Whole(x, n), "%v to the %d", x, n)
	}
	assert.Equal(t, 2.7182816941320818, power.Whole(1.0000001, 10_000_000))
}

// rootPower returns x to the power n/1024 by ten square roots and a product, in 400 bits.
func rootPower(x float64, n int) float64 {
	root, result := big.NewFloat(x).SetPrec(400), big.NewFloat(1).SetPrec(400)
	for range 10 {
		root.Sqrt(root)
	}
	if n < 0 {
		root.Quo(result, root)
	}
	for count := max(n, -n); count > 0; count >>= 1 {
		if count&1 == 1 {
			result.Mul(result, root)
		}
		root.Mul(root, root)
	}
	nearest, _ := result.Float64()
	return nearest
}

func TestAFractionalExponentIsWithinOneUnit(t *testing.T) {
	random, inexact := rand.New(rand.NewPCG(5, 6)), 0
	for range 2000 {
		x := math.Ldexp(0.5+random.Float64(), random.IntN(1+1<<random.IntN(11))*(1-2*random.IntN(2))/2)
		n := int((random.Float64()*2 - 1) * 1024 * min(1080/math.Abs(math.Log2(x)), 1e5))
		want, got := rootPower(x, n), power.Floats(x, float64(n)/1024)
		if got != want {
			inexact++
			require.Equal(t, want, math.Nextafter(got, want), "%v to the %d/1024", x, n)
		}
	}
	assert.Less(t, inexact, 20, "nearly all results are the nearest float")
}

func TestTheEdgesAreThoseOfMathPow(t *testing.T) {
	for _, x := range []float64{0, math.Copysign(0, -1), 1, -1, 2, -2, 0.5, -0.25, 4} {
		for _, y := range []float64{0, 1, -1, 2, 3, -3, 1023, 1024, -1074, -1075, 1e18, -1e18, 1e300, -1e300} {
			assert.Equal(t, fmt.Sprint(math.Pow(x, y)), fmt.Sprint(power.Floats(x, y)), "%v to the %v", x, y)
			assert.Equal(t, fmt.Sprint(math.Pow(x, y)), fmt.Sprint(power.Exact(big.NewFloat(x), big.NewFloat(y))), "%v to the %v", x, y)
		}
	}
	assert.True(t, math.IsNaN(power.Floats(-8, 1.0/3)))
	assert.Equal(t, 8.0, power.Floats(16, 0.75))
}

func TestOperandsBeyondFloats(t *testing.T) {
	huge := new(big.Float).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(400), nil))
	assert.Equal(t, 1e200, power.Exact(huge, big.NewFloat(0.5)))
	assert.Equal(t, 0.0, power.Exact(huge, big.NewFloat(-1)))
	assert.Equal(t, -1.0, power.Exact(big.NewFloat(-1), new(big.Float).Add(huge, big.NewFloat(1))))
}

func BenchmarkFloats(b *testing.B) {
	for _, y := range []float64{3, 33, 1.7} {
		b.Run(fmt.Sprint(y), func(b *testing.B) {
			for b.Loop() {
				power.Floats(1.2345, y)
			}
		})
	}
}
