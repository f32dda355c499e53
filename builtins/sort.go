package builtins

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

// This file puts values in order: by a function of the program's, or by the natural order.

// sorter is a merge sort. It keeps comparisons few, since each may be a call
// into the program, and it ends whatever they answer.
type sorter struct {
	m     *kit.Kit
	less  kit.Callback
	spare []value.Value
}

func sortList(m *kit.Kit, args []value.Value) value.Value {
	s := sorter{m: m, less: m.Callback(args[0])}
	items := elementsArg(m, args[1])
	if len(items) > 1 {
		s.spare = m.NewVector(len(items) / 2).Items
		s.sort(items)
	}
	return asPartOf(args[1], m.List(items...))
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

func sortByKey(m *kit.Kit, args []value.Value) value.Value {
	type keyed struct {
		key      value.Value
		position int
	}
	const keyedSize = 24
	keyOf, items := m.Callback(args[0]), elementsArg(m, args[1])
	if len(items) == 0 {
		return asPartOf(args[1], value.Nil())
	}
	m.Reserve(keyedSize * len(items))
	order := make([]keyed, len(items))
	value.Charge(&m.Heap, &order[0], keyedSize*len(items))
	for i, item := range items {
		m.Step(1)
		order[i] = keyed{keyOf.Call1(item), i}
	}
	slices.SortFunc(order, func(a, b keyed) int {
		m.Step(1)
		return cmp.Or(naturalOrder(m, a.key, b.key), a.position-b.position)
	})
	var sorted value.ListBuilder
	for _, next := range order {
		m.Step(1)
		sorted.Add(&m.Heap, items[next.position])
	}
	return sorted.List()
}

func extremeByKey(usage, doc string, direction int) builtin {
	return builtin{Usage: usage, Doc: doc, Kinds: "function seq -> any", Fn: func(m *kit.Kit, args []value.Value) value.Value {
		var best, bestKey value.Value
		keyOf, found := m.Callback(args[0]), false
		for item := range m.Each(m.SequenceArg(args[1])) {
			if key := keyOf.Call1(item); !found || naturalOrder(m, key, bestKey) == direction {
				best, bestKey, found = item, key, true
			}
		}
		return best
	}}
}

// naturalOrder returns -1, 0 or 1 as a comes before b, ties with it or comes
// after it. It keeps its own stack, so no nesting overflows Go's.
func naturalOrder(m *kit.Kit, a, b value.Value) int {
	if order, settled := shallowOrder(m, a, b); settled {
		return order
	}
	var few [4][2]value.Cursor
	open := append(few[:0], [2]value.Cursor{m.Walk(listOfArg(m, a)), m.Walk(listOfArg(m, b))})
	for len(open) > 0 {
		lists := &open[len(open)-1]
		if lists[0].Rest.IsCell() && lists[1].Rest.IsCell() {
			a, _ = lists[0].Next()
			b, _ = lists[1].Next()
		} else { // What ends the lists decides, as in two (key . value) pairs with one key.
			a, b, open = lists[0].Rest, lists[1].Rest, open[:len(open)-1]
		}
		switch order, settled := shallowOrder(m, a, b); {
		case order != 0:
			return order
		case settled:
		case len(open) >= value.MaxNesting:
			panic(value.TooDeep())
		default:
			open = append(open, [2]value.Cursor{m.Walk(listOfArg(m, a)), m.Walk(listOfArg(m, b))})
		}
	}
	return 0
}

// shallowOrder orders what needs no walk, and raises a type error for values that have no order.
func shallowOrder(m *kit.Kit, a, b value.Value) (order int, settled bool) {
	isSequence := func(v value.Value) bool { return v.IsList() && !kit.IsCallable(v) || isIndexed(v) }
	switch {
	case a.IsNumber() && b.IsNumber():
		return m.Compare(a, b), true
	case a.Is(value.KindChar) && b.Is(value.KindChar):
		return cmp.Compare(a.Char(), b.Char()), true
	case a.Is(value.KindSymbol) && b.Is(value.KindSymbol):
		return strings.Compare(a.Symbol().Name, b.Symbol().Name), true
	case value.Same(a, b):
		return 0, true
	case a.IsNil() && (b.IsCell() || b.Is(value.KindTrue)):
		return -1, true
	case b.IsNil() && (a.IsCell() || a.Is(value.KindTrue)):
		return 1, true
	case !isSequence(a) || !isSequence(b):
		panic(value.Errorf(value.TypeError, "%s finds no order between %s and %s", m.RunningBuiltin(), m.Brief(a), m.Brief(b)))
	}
	s, aPacked := a.Packed()
	t, bPacked := b.Packed()
	if !aPacked || !bPacked {
		return 0, false
	}
	m.StepBytes(min(len(s), len(t)))
	return packedOrder(s, t)
}

// packedOrder compares bytes, which gives the order of characters unless bytes that are not UTF-8 decide.
func packedOrder(s, t string) (order int, settled bool) {
	i := 0
	for i < len(s) && i < len(t) && s[i] == t[i] {
		i++
	}
	isASCII := func(s string) bool { return i == len(s) || s[i] < utf8.RuneSelf }
	if isASCII(s) && isASCII(t) {
		return strings.Compare(s[i:], t[i:]), true
	}
	return 0, false
}
