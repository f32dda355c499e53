package builtins

import (
	"math"
	"unicode/utf8"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

// This file has the short cuts of the small builtins that loops call most.
// Each gives what the builtin's body would, or false for the body to run.

func quickLength(v value.Value) (value.Value, bool) {
	switch {
	case v.IsVector():
		return value.Int(int64(v.Vector().Len())), true
	case v.Is(value.KindTable):
		return value.Int(int64(v.Table().Len())), true
	}
	count, known := v.QuickCharCount()
	return value.Int(int64(count)), known
}

func quickPush(vec, item value.Value) (value.Value, bool) {
	if !vec.IsVector() || len(vec.Vector().Items) == cap(vec.Vector().Items) {
		return vec, false
	}
	vec.Vector().Push(nil, item) // It needs a heap only to grow.
	return vec, true
}

func quickChar(n value.Value) (value.Value, bool) {
	if !n.IsInt() || n.Int() < 0 || n.Int() >= utf8.RuneSelf {
		return n, false
	}
	return value.Char(rune(n.Int())), true
}

func quickNegative(n value.Value) (value.Value, bool) { return value.QuickMul(n, value.Int(-1)) }

func quickAbsolute(n value.Value) (value.Value, bool) {
	if n.IsFloat() {
		return value.Float(math.Abs(n.Float())), true
	}
	size := max(n.Int(), -n.Int())
	return value.Int(size), n.IsInt() && value.Fits(size)
}

func quickSquareRoot(n value.Value) (value.Value, bool) {
	if !n.IsFloat() && !n.IsInt() || n.AsFloat() < 0 {
		return n, false
	}
	return value.Float(math.Sqrt(n.AsFloat())), true
}

func quickRounding(toWhole func(float64) float64) kit.QuickOne {
	return func(n value.Value) (value.Value, bool) {
		if !n.IsFloat() {
			return n, n.IsInt()
		}
		whole := toWhole(n.Float())
		return value.Int(int64(whole)), math.Abs(whole) < 1<<62
	}
}

// quickExtreme is max for a direction of 1, and min for -1.
func quickExtreme(direction int) kit.Quick {
	return func(a, b value.Value) (value.Value, bool) {
		low, high := a, b
		if direction < 0 {
			low, high = b, a
		}
		switch {
		case a.IsInt() && b.IsInt() && low.Int() < high.Int(), a.IsFloat() && b.IsFloat() && low.Float() < high.Float():
			return b, true
		default:
			return a, a.IsInt() && b.IsInt() || a.IsFloat() && b.IsFloat()
		}
	}
}
