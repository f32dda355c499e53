package value_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/mnml/mnml/internal/seeded"
	"github.com/mnml/mnml/value"
)

// spelt is a string beside the characters that it must keep, whatever is made from it.
type spelt struct {
	v     value.Value
	chars []rune
}

func drawString(t *rapid.T, h *value.Heap) spelt {
	s := strings.Repeat(rapid.SampledFrom([]string{"", "a", "xyz", "né", "\xc3", "\xa9", "€"}).Draw(t, "piece"),
		rapid.SampledFrom([]int{1, 1, 5, 16, 33, 64, 65, 400}).Draw(t, "times"))
	made := spelt{v: h.String(s)}
	for ; s != ""; s = s[len(value.AppendChar(nil, made.chars[len(made.chars)-1])):] {
		r, _ := value.DecodeChar(s)
		made.chars = append(made.chars, r)
	}
	if rapid.IntRange(0, 4).Draw(t, "as pairs") == 4 {
		made.v = h.List(h.Slice(made.v)...)
	}
	return made
}

// derive makes a string from others in one of the ways there are. It returns false if that way leaves it to pairs.
func derive(t *rapid.T, h *value.Heap, a, b spelt) (made spelt, ok bool) {
	switch rapid.IntRange(0, 7).Draw(t, "way") {
	case 7:
		made.chars = slices.Concat(a.chars, []rune(", "), b.chars)
		made.v, ok = h.Join(h.List(a.v, b.v), ", ")
	case 6:
		made.chars = slices.Clone(a.chars)
		slices.Reverse(made.chars)
		made.v, ok = h.ReverseText(a.v)
	case 5:
		var c value.Collector
		for _, part := range []value.Value{a.v, b.v} {
			if !c.AddPacked(h, part) {
				for item := range h.Items(part) {
					c.Add(h, item)
				}
			}
		}
		made, ok = spelt{c.List(h), slices.Concat(a.chars, b.chars)}, true
	case 4:
		n := rapid.IntRange(0, len(a.chars)+1).Draw(t, "dropped")
		made, ok = spelt{h.Drop(n, a.v), a.chars[min(n, len(a.chars)):]}, true
	default:
		made.chars = slices.Concat(a.chars, b.chars)
		made.v, ok = h.Concat([]value.Value{a.v, b.v})
	}
	return made, ok
}

func TestStringsKeepTheirCharactersWhateverIsMadeFromThem(t *testing.T) {
	seeded.Check(t, 60, func(t *rapid.T) {
		h := newHeap()
		all := []spelt{drawString(t, h)}
		for range 25 {
			from := all[max(len(all)-rapid.IntRange(1, 3).Draw(t, "age"), 0)]
			if made, ok := derive(t, h, from, drawString(t, h)); ok {
				all = append(all, made)
				if rapid.Bool().Draw(t, "counted") {
					require.Equal(t, len(made.chars), h.Len(made.v))
				}
			}
		}
		for _, s := range all {
			var got []rune
			for item := range h.Items(s.v) {
				got = append(got, item.Char())
			}
			require.True(t, slices.Equal(s.chars, got))
			require.Equal(t, len(s.chars), h.Len(s.v))
			table := h.NewTable()
			table.Put(h, value.Float(0), value.True()) // A float gives the table an index.
			table.Put(h, s.v, value.True())
			require.NotNil(t, table.Find(h, s.v))
			require.NotNil(t, table.Find(h, h.List(h.Slice(s.v)...)))
		}
	})
}

func TestAStringThatGrowsInALoopIsSeldomCopied(t *testing.T) {
	const rounds = 20_000
	h := newHeap()
	for _, piece := range []value.Value{h.String("é"), h.List(value.Char('é'))} {
		grown, before := h.String("start"), h.Charged()
		for range rounds {
			var ok bool
			grown, ok = h.Concat([]value.Value{grown, piece})
			require.True(t, ok)
		}
		assert.Equal(t, len("start")+rounds, h.Len(grown))
		assert.Less(t, h.Charged()-before, int64(100*rounds))
	}
}
