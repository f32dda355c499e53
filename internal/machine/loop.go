package machine

import (
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// Loop is the state of one loop of for or collect: where its elements come
// from, and what it has collected. Start it with Walk or Count.
type Loop struct {
	m        *Machine
	collects bool
	results  value.Collector

	counts     bool
	next, stop int64
	elements   value.Iterator
}

// Walk starts a loop over the elements of a sequence.
func (l *Loop) Walk(m *Machine, form syntax.Form, seq value.Value) {
	l.m, l.collects = m, form == syntax.Collect
	if !seq.IsList() && !seq.IsObject() {
		name := map[bool]string{false: "for", true: "collect"}[l.collects]
		panic(value.Errorf(value.TypeError, "%s expects a list, a string, a vector or a table, got %s", name, m.Brief(seq)))
	}
	l.elements = m.Iterate(seq)
}

// Count starts a loop over what the builtin range would give. Unless both
// bounds are small integers, it leaves them to that builtin.
func (l *Loop) Count(c *Call, form syntax.Form, rangeFn, from, to value.Value) {
	if !from.IsInt() || !to.IsInt() {
		l.Walk(c.M, form, c.Invoke(rangeFn, []value.Value{from, to}, value.Nil(), Site{}))
		return
	}
	l.m, l.collects, l.counts, l.next, l.stop = c.M, form == syntax.Collect, true, from.Int(), to.Int()
}

// Next returns the element for the next round, or false at the end.
func (l *Loop) Next() (item value.Value, ok bool) {
	if l.counts {
		return l.nextNumber()
	}
	return l.elements.Next()
}

// Elements returns the iterator of a loop that does not count, which is what Next would ask.
func (l *Loop) Elements() (elements *value.Iterator, walks bool) { return &l.elements, !l.counts }

func (l *Loop) nextNumber() (value.Value, bool) {
	l.m.Step(1)
	l.next++
	return value.Int(l.next - 1), l.next <= l.stop
}

// BodyUse says what becomes of the value of a round.
func (l *Loop) BodyUse() kit.Use {
	if l.collects {
		return kit.Kept
	}
	return kit.Discarded
}

// Add takes the value of a round.
func (l *Loop) Add(v value.Value) {
	if l.collects {
		l.results.Add(&l.m.Heap, v)
	}
}

// Result returns the value of the loop. An empty collection is still an array to JSON.
func (l *Loop) Result() value.Value {
	if list := l.results.List(&l.m.Heap); !list.IsNil() || !l.collects {
		return list
	}
	return value.NilOf(value.EmptyArray)
}

// SplitRange takes apart a form that is spelt (range FROM TO).
func (m *Machine) SplitRange(form value.Value) (head *value.Symbol, bounds []value.Value, ok bool) {
	if !form.Is(value.KindPair) || !isNamed(form.Pair().Car, "range") {
		return nil, nil, false
	}
	bounds, end := m.Elements(form.Pair().Cdr)
	return form.Pair().Car.Symbol(), bounds, len(bounds) == 2 && end.IsNil()
}

// IsRange reports whether fn is the library's range.
func IsRange(fn value.Value) bool { return isStandard(fn, "range") }
