package value_test

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/mnml/mnml/internal/seeded"
	"github.com/mnml/mnml/value"
)

func TestAStringIsTheSameAsBytesAndAsPairs(t *testing.T) {
	seeded.Check(t, 1000, func(t *rapid.T) {
		h := newHeap()
		bytes := rapid.OneOf(rapid.String(), rapid.Map(rapid.SliceOf(rapid.Byte()), func(b []byte) string { return string(b) }))
		first, second := bytes.Draw(t, "first"), "-"+bytes.Draw(t, "second")
		packed := h.String(first + second)
		for _, v := range []value.Value{packed, h.List(h.Slice(packed)...), h.Splice(h.String(first), h.String(second))} {
			text, ok := h.Text(v)
			require.True(t, ok)
			require.Equal(t, first+second, text)
			require.Equal(t, utf8.RuneCountInString(text), h.Len(v))
			require.True(t, h.Equal(v, packed) && h.Equal(h.Cdr(packed), h.Cdr(v)))
			require.False(t, h.Equal(v, h.String(text+"!")))
		}
	})
}

// lasso makes a list of the digits in lead, followed by those in loop without end.
func lasso(h *value.Heap, lead, loop string) value.Value {
	digits := func(s string) value.Value {
		var list value.ListBuilder
		for _, digit := range s {
			list.Add(h, value.Int(int64(digit-'0')))
		}
		return list.List()
	}
	ring := digits(loop)
	return h.Splice(digits(lead), h.Splice(ring, ring))
}

func TestCircularListsAreEqualWhenTheyUnrollAlike(t *testing.T) {
	seeded.Check(t, 500, func(t *rapid.T) {
		h := newHeap()
		var lists [2]value.Value
		var unrolled [2]string
		for i := range lists {
			lead := rapid.StringMatching(`(01){0,20}0?`).Draw(t, "lead")
			loop := strings.Repeat(rapid.SampledFrom([]string{"01", "10"}).Draw(t, "unit"), rapid.IntRange(1, 40).Draw(t, "times")) +
				rapid.SampledFrom([]string{"", "00"}).Draw(t, "flaw")
			lists[i], unrolled[i] = lasso(h, lead, loop), (lead + strings.Repeat(loop, 200))[:400]
			require.Equal(t, value.TypeError, raised(func() { h.Len(lists[i]) }))
			_, end := h.Measure(lists[i])
			require.True(t, end.IsCell())
		}
		require.Equal(t, unrolled[0] == unrolled[1], h.Equal(lists[0], lists[1]))
	})
}

func TestEqualEndsOnSharedStructure(t *testing.T) {
	h := newHeap()
	doubled := func(leaf int64) (shared, flawed value.Value) {
		shared, flawed = value.Int(1), value.Int(leaf)
		for range 60 {
			shared, flawed = h.Cons(shared, shared), h.Cons(shared, flawed)
		}
		return shared, flawed
	}
	a, same := doubled(1)
	b, other := doubled(2)
	require.True(t, h.Equal(a, b) && h.Equal(b, same))
	require.False(t, h.Equal(a, other))
}

func TestAWildcardMatchesOnlyFromTheTemplate(t *testing.T) {
	h := newHeap()
	open, one := h.List(value.Wildcard()), h.List(value.Int(1))
	require.True(t, h.Matches(open, one))
	require.False(t, h.Matches(one, open) || h.Equal(open, one))
}

func TestAPositionIsNoPartOfAValue(t *testing.T) {
	h := newHeap()
	for _, v := range []value.Value{h.List(value.True()), (&value.Symbol{Name: "a"}).Value()} {
		require.Equal(t, value.Pos(1<<40), v.At(7).At(1<<40).Pos())
		require.True(t, value.Same(v, v.At(7)) && h.Equal(v.At(8), v.At(7)))
	}
	for _, v := range []value.Value{value.Int(1), value.Char('a'), h.String("ab"), value.Nil()} {
		require.True(t, value.Same(v, v.At(7)))
		require.Zero(t, v.At(7).Pos())
	}
}
