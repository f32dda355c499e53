package symbols

import (
	"cmp"
	"slices"
	"weak"

	"github.com/mnml/mnml/value"
)

// Bytes estimates the memory that a table's symbols take.
func Bytes(t *Table) int64 { return int64(len(t.byName.all)) * symbolSize }

// Collect forgets the symbols that have no value and that nothing refers to.
// The table holds them weakly only while collect runs Go's collector, since any
// of them may be bound later. It calls checkStop now and then, which may panic.
func Collect(t *Table, checkStop, collect func()) {
	var unbound []weak.Pointer[value.Symbol]
	t.byName, unbound = weaken(t.byName.all, checkStop)
	defer func() {
		for _, pointer := range unbound {
			if s := pointer.Value(); s != nil {
				t.byName.add(s)
			}
		}
	}()
	collect()
}

// weaken changes nothing, so it can be stopped at any point.
func weaken(all []*value.Symbol, checkStop func()) (bound index, unbound []weak.Pointer[value.Symbol]) {
	const workPerCheck = 2048
	work := 0
	tick := func() {
		if work++; work%workPerCheck == 0 {
			checkStop()
		}
	}
	bound = newIndex()
	others := make([]*value.Symbol, 0, len(all))
	for _, s := range all {
		if tick(); s.Bound || !s.Library.IsNil() {
			bound.add(s)
		} else {
			others = append(others, s)
		}
	}
	// Go keeps the weak pointers into one span of memory in a list sorted by
	// address. Making them from the highest address down avoids searching that list.
	slices.SortFunc(others, func(a, b *value.Symbol) int {
		tick()
		return cmp.Compare(b.Value().Address(), a.Value().Address())
	})
	unbound = make([]weak.Pointer[value.Symbol], len(others))
	for i, s := range others {
		tick()
		unbound[i] = weak.Make(s)
	}
	return bound, unbound
}
