package builtins

import (
	"iter"
	"slices"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

// This file holds the builtins that call a function for each element: the module iterators, and filter.

func iteratorBuiltins() []builtin {
	return []builtin{
		{
			Usage: "(foldl F ACC SEQ)", Doc: "Replaces ACC with (F ACC ELEMENT) for each element from the left, and returns it.",
			Kinds: "function any seq -> any", Fn: foldLeft,
		},
		{
			Usage: "(foldr F SEQ ACC)", Doc: "Replaces ACC with (F ELEMENT ACC) for each element from the right, and returns it.",
			Kinds: "function seq any -> any", Fn: foldRight,
		},
		{Usage: "(map F SEQ)", Doc: "Returns the results of F for each element.", Kinds: "function seq -> list", Fn: mapList},
		{
			Usage: "(map2 F A B)", Doc: "Returns the results of F for the elements of two sequences, as far as the shorter goes.",
			Kinds: "function seq seq -> list",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				fn := m.Callback(args[0])
				return combine(m, args[1], args[2], fn.Call2)
			},
		},
		{
			Usage: "(zip A B)", Doc: "Pairs the elements of two sequences, as far as the shorter goes.", Kinds: "seq seq -> list",
			Fn: func(m *kit.Kit, args []value.Value) value.Value { return combine(m, args[0], args[1], m.Cons) },
		},
	}
}

func foldLeft(m *kit.Kit, args []value.Value) value.Value {
	fn, acc := m.Callback(args[0]), args[1]
	for item := range m.Each(m.SequenceArg(args[2])) {
		acc = fn.Call2(acc, item)
	}
	return acc
}

func foldRight(m *kit.Kit, args []value.Value) value.Value {
	fn, acc := m.Callback(args[0]), args[2]
	for _, item := range slices.Backward(elementsArg(m, args[1])) {
		acc = fn.Call2(item, acc)
	}
	return acc
}

func mapList(m *kit.Kit, args []value.Value) value.Value {
	var results value.Collector
	fn := m.Callback(args[0])
	for item := range m.Each(m.SequenceArg(args[1])) {
		results.Add(&m.Heap, fn.Call1(item))
	}
	return asList(results.List(&m.Heap))
}

// inStep yields the elements of two sequences side by side, as far as the shorter goes.
func inStep(m *kit.Kit, first, second value.Value) iter.Seq2[value.Value, value.Value] {
	return func(yield func(a, b value.Value) bool) {
		others := m.Iterate(m.SequenceArg(second))
		for a := range m.Each(m.SequenceArg(first)) {
			if b, ok := others.Next(); !ok || !yield(a, b) {
				return
			}
		}
	}
}

func combine(m *kit.Kit, first, second value.Value, join func(a, b value.Value) value.Value) value.Value {
	var results value.ListBuilder
	for a, b := range inStep(m, first, second) {
		results.Add(&m.Heap, join(a, b))
	}
	return asList(results.List())
}

func filterBuiltins() []builtin {
	return []builtin{filtering(true, "Keeps the elements that F accepts. After @lib/filter.l is loaded, and under --compat, it drops them.")}
}

// droppingFilter is filter as Minima.l has it.
func droppingFilter() *builtin {
	dropping := filtering(false, "Drops the elements that F accepts, as in Minima.l.")
	return &dropping
}

func filtering(keep bool, doc string) builtin {
	return builtin{
		Usage: "(filter F SEQ)", Doc: doc, Kinds: "function seq -> list", Callback: kit.Tested,
		Fn: func(m *kit.Kit, args []value.Value) value.Value {
			var kept value.Collector
			fn, seq := m.Callback(args[0]), m.SequenceArg(args[1])
			for item := range m.Each(seq) {
				if fn.Call1(item).IsNil() != keep {
					kept.Add(&m.Heap, item)
				}
			}
			return asPartOf(seq, kept.List(&m.Heap))
		},
	}
}
