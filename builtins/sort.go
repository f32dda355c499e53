package builtins

import (
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

// sorter is a merge sort. It keeps comparisons few, since each may be a call
// into the program, and it ends whatever they answer.
type sorter struct {
	m     *kit.Kit
	less  kit.Callback
	spare []value.Value
}

func sortList(m *kit.Kit, args []value.Value) value.Value {
	s := sorter{m: m, less: m.Callback(args[0])}
	items := reservedSlice(m, args[1], 2)
	if len(items) > 1 {
		s.spare = make([]value.Value, len(items)/2)
		value.Charge(&m.Heap, &s.spare[0], 16*len(s.spare))
		s.sort(items)
	}
	return m.List(items...)
}

func (s *sorter) before(a, b value.Value) bool {
	s.m.Step(1)
	return !s.less.Call2(a, b).IsNil()
}

func (s *sorter) sort(items []value.Value) {
	if len(items) <= 2 {
		if len(items) == 2 && s.before(items[1], items[0]) {
			items[0], items[1] = items[1], items[0]
		}
		return
	}
	half := len(items) / 2
	s.sort(items[:half])
	s.sort(items[half:])
	// Long halves that are already in order cost one comparison.
	if half < 8 || s.before(items[half], items[half-1]) {
		s.merge(items, half)
	}
}

// merge prefers the left half on a tie, which is what makes the sort stable.
func (s *sorter) merge(items []value.Value, half int) {
	left := s.spare[:copy(s.spare, items[:half])]
	next, right := 0, half
	for ; len(left) > 0 && right < len(items); next++ {
		if s.before(items[right], left[0]) {
			items[next] = items[right]
			right++
		} else {
			items[next], left = left[0], left[1:]
		}
	}
	copy(items[next:], left)
}
