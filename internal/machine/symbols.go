package machine

import (
	"cmp"
	"slices"
	"weak"

	"github.com/mnml/mnml/value"
)

// symbolSize is about what Intern charges for a symbol.
const symbolSize = 128

// collectSymbols forgets the symbols that have no value and that nothing refers to.
// The table holds them weakly for one collection only, since any of them may be bound later.
func (m *Machine) collectSymbols() {
	var unbound []weak.Pointer[value.Symbol]
	m.symbols, unbound = m.weakenSymbols()
	defer func() {
		for _, pointer := range unbound {
			if s := pointer.Value(); s != nil {
				m.symbols.add(s)
			}
		}
	}()
	m.collect()
}

// weakenSymbols changes nothing, so it can be stopped at any point.
func (m *Machine) weakenSymbols() (bound symbolTable, unbound []weak.Pointer[value.Symbol]) {
	work := 0
	tick := func() {
		if work++; work%pollInterval == 0 {
			m.CheckStop()
		}
	}
	bound = newSymbolTable()
	others := make([]*value.Symbol, 0, len(m.symbols.all))
	for _, s := range m.symbols.all {
		if tick(); s.Bound || !s.Library.IsNil() {
			bound.add(s)
		} else {
			others = append(others, s)
		}
	}
	// The runtime keeps the weak pointers into a span in a sorted list, to which falling addresses add in one step.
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
