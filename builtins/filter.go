package builtins

import (
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

func filterBuiltins() []builtin {
	return []builtin{filtering(true, "Keeps the elements that F accepts. After @lib/filter.l is loaded, and under --compat, it drops them.")}
}

// droppingFilter is filter as Minima.l has it.
func droppingFilter() *builtin {
	dropping := filtering(false, "Drops the elements that F accepts, as in Minima.l.")
	return &dropping
}

func filtering(keep bool, doc string) builtin {
	return builtin{Usage: "(filter F LST)", Doc: doc, Fn: func(m *kit.Kit, args []value.Value) value.Value {
		var kept value.ListBuilder
		fn := m.Callback(args[0])
		for item := range m.Items(m.ListArg(args[1])) {
			if fn.Call1(item).IsNil() != keep {
				kept.Add(&m.Heap, item)
			}
		}
		return kept.List()
	}}
}
