package builtins

import (
	"slices"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

// This file holds the builtins of Minima.l that keep a list in order.

func orderBuiltins() []builtin {
	return []builtin{
		{
			Usage: "(insert BEFORE? X SEQ)", Doc: "Returns SEQ with X in front of the first element for which (BEFORE? X ELEMENT) holds, or at the end.",
			Kinds: "function any seq -> list", Callback: kit.Tested, Fn: insertInOrder,
		},
		{
			Usage: "(isort LESS? SEQ)", Doc: "Is sort, under its name in Minima.l: stable, and n log n.",
			Kinds: "function seq -> list", Callback: kit.Tested, Fn: sortList,
		},
		{
			Usage: "(dedup F SEQ)", Fn: dedup, Kinds: "function seq -> list",
			Doc: "Keeps the last element, then from the right calls F with each element and the one kept after it. " +
				"F returns (APPEND . X) to keep X too, (REPLACE . X) to keep X in that one's place, or (SKIP . X).",
		},
		{
			Usage: "(merge DEDUP INSERT A B)", Doc: "Replaces B with (INSERT ELEMENT B) for each element of A, and returns (DEDUP B).",
			Kinds: "function function seq any -> any",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				finish, insert, merged := m.Callable(args[0]), m.Callable(args[1]), args[3]
				for item := range m.Each(m.SequenceArg(args[2])) {
					merged = m.Apply(insert, item, merged)
				}
				return m.Apply(finish, merged)
			},
		},
	}
}

func insertInOrder(m *kit.Kit, args []value.Value) value.Value {
	var front value.ListBuilder
	before, items := m.Callback(args[0]), m.Walk(listOfArg(m, args[2]))
	for {
		rest := items.Rest
		item, ok := items.Next()
		if !ok || !before.Call2(args[1], item).IsNil() {
			return front.EndWith(m.Cons(args[1], rest))
		}
		front.Add(&m.Heap, item)
	}
}

func dedup(m *kit.Kit, args []value.Value) (kept value.Value) {
	fn := m.Callable(args[0])
	appendTag, replaceTag, skipTag := m.Symbol("APPEND"), m.Symbol("REPLACE"), m.Symbol("SKIP")
	for _, item := range slices.Backward(elementsArg(m, args[1])) {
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
	return asPartOf(args[1], kept)
}
