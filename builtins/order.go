package builtins

import (
	"slices"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

func orderBuiltins() []builtin {
	return []builtin{
		{Usage: "(insert BEFORE? X LST)", Doc: "Returns LST with X in front of the first element for which (BEFORE? X ELEMENT) holds, or at the end.", Fn: insertInOrder},
		{Usage: "(isort LESS? LST)", Doc: "Is sort, under its name in Minima.l: stable, and n log n.", Fn: sortList},
		{
			Usage: "(dedup F LST)", Fn: dedup,
			Doc: "Keeps the last element, then from the right calls F with each element and the one kept after it. " +
				"F returns (APPEND . X) to keep X too, (REPLACE . X) to keep X in that one's place, or (SKIP . X).",
		},
		{
			Usage: "(merge DEDUP INSERT A B)", Doc: "Replaces B with (INSERT ELEMENT B) for each element of A, and returns (DEDUP B).",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				finish, insert, merged := m.Callable(args[0]), m.Callable(args[1]), args[3]
				for item := range m.Items(m.ListArg(args[2])) {
					merged = m.Apply(insert, item, merged)
				}
				return m.Apply(finish, merged)
			},
		},
	}
}

func insertInOrder(m *kit.Kit, args []value.Value) value.Value {
	var front value.ListBuilder
	before, items := m.Callable(args[0]), m.Walk(m.ListArg(args[2]))
	for {
		rest := items.Rest
		item, ok := items.Next()
		if !ok || !m.Apply(before, args[1], item).IsNil() {
			return front.EndWith(m.Cons(args[1], rest))
		}
		front.Add(&m.Heap, item)
	}
}

func dedup(m *kit.Kit, args []value.Value) (kept value.Value) {
	fn := m.Callable(args[0])
	appendTag, replaceTag, skipTag := m.Symbol("APPEND"), m.Symbol("REPLACE"), m.Symbol("SKIP")
	for _, item := range slices.Backward(m.Slice(m.ListArg(args[1]))) {
		if kept.IsNil() {
			kept = m.Cons(item, kept)
			continue
		}
		verdict := m.Apply(fn, item, m.Car(kept))
		switch tag, x, _ := m.Split(verdict); {
		case appendTag.IsThis(tag):
			kept = m.Cons(x, kept)
		case replaceTag.IsThis(tag):
			kept = m.Cons(x, m.Cdr(kept))
		case !skipTag.IsThis(tag):
			panic(m.Expected("its function to return (APPEND . X), (REPLACE . X) or (SKIP . X)", verdict))
		}
	}
	return kept
}
