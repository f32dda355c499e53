package value_test

import (
	"math"
	"math/big"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/mnml/mnml/internal/seeded"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/value"
)

// newKey makes the key with a number. Keys of one number are equal, however they are held.
func newKey(s *session.Session, number int, otherWay bool) value.Value {
	n := int64(number / 7)
	text := "é" + strconv.Itoa(number)
	switch number % 7 {
	case 0:
		return value.Int(n)
	case 1:
		if n == 0 && otherWay {
			return value.Float(math.Copysign(0, -1))
		}
		return value.Float(float64(n))
	case 2:
		return value.Char(rune(n))
	case 3:
		if otherWay {
			return s.Symbol(text).At(5)
		}
		return s.Symbol(text)
	case 4:
		return s.BigInt(new(big.Int).Lsh(big.NewInt(n+1), 64))
	case 5:
		return s.Cons(newKey(s, number+1, otherWay), newKey(s, number-4, otherWay))
	}
	if otherWay {
		return s.List(s.Slice(s.String(text))...)
	}
	return s.Cdr(s.String("-" + text))
}

func TestATableAgreesWithAList(t *testing.T) {
	type entry struct{ key, value int }
	seeded.Check(t, 150, func(t *rapid.T) {
		s := session.New(session.Config{})
		table, model := s.NewTable(), []entry{}
		for step := range 30 {
			put, from := rapid.Bool().Draw(t, "put"), rapid.IntRange(0, 100).Draw(t, "from")
			otherWay := rapid.Bool().Draw(t, "held the other way")
			for number := range rapid.IntRange(1, 100).Draw(t, "count") {
				number += from
				key, i := newKey(s, number, otherWay), slices.IndexFunc(model, func(e entry) bool { return e.key == number })
				got, found := table.Get(&s.Heap, key)
				require.Equal(t, i >= 0, found)
				if found {
					require.EqualValues(t, model[i].value, got.Int())
				}
				switch {
				case put && found:
					model[i].value = step
				case put:
					model = append(model, entry{number, step})
				case found:
					model = slices.Delete(model, i, i+1)
				}
				if put {
					table.Put(&s.Heap, key, value.Int(int64(step)))
				} else {
					table.Delete(&s.Heap, key)
				}
			}
			rest := model
			for key, v := range table.All() {
				require.True(t, s.Equal(newKey(s, rest[0].key, false), key) && v.Int() == int64(rest[0].value))
				rest = rest[1:]
			}
			require.Empty(t, rest)
			require.Equal(t, len(model), table.Len())
		}
	})
}

func TestEveryNILIsOneKey(t *testing.T) {
	h := newHeap()
	table := h.NewTable()
	for _, flavour := range []value.Flavour{value.Plain, value.False, value.EmptyArray, value.EmptyString} {
		table.Put(h, value.NilOf(flavour), value.True())
		table.Put(h, h.Cons(value.NilOf(flavour), value.NilOf(flavour)), value.True())
	}
	require.Equal(t, 2, table.Len())
}

func TestKeysThatDifferOnlyDeepDownStayApart(t *testing.T) {
	h := newHeap()
	deep := func(n int64) value.Value {
		v := value.Int(n)
		for range 200 {
			v = h.List(v)
		}
		return v
	}
	table := h.NewTable()
	for n := range int64(20) {
		table.Put(h, deep(n), value.Int(n))
	}
	for n := range int64(20) {
		got, _ := table.Get(h, deep(n))
		require.True(t, h.Equal(value.Int(n), got))
	}
}
