package builtins

import (
	"slices"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

func iteratorBuiltins() []builtin {
	return []builtin{
		{Usage: "(foldl F ACC LST)", Doc: "Replaces ACC with (F ACC ELEMENT) for each element from the left, and returns it.", Fn: foldl},
		{Usage: "(foldr F LST ACC)", Doc: "Replaces ACC with (F ELEMENT ACC) for each element from the right, and returns it.", Fn: foldr},
		{Usage: "(map F LST)", Doc: "Returns the results of F for each element.", Fn: mapList},
		{
			Usage: "(map2 F A B)", Doc: "Returns the results of F for the elements of two lists, as far as the shorter goes.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				fn := m.Callback(args[0])
				return combine(m, args[1], args[2], fn.Call2)
			},
		},
		{
			Usage: "(zip A B)", Doc: "Pairs the elements of two lists, as far as the shorter goes.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value { return combine(m, args[0], args[1], m.Cons) },
		},
	}
}

func foldl(m *kit.Kit, args []value.Value) value.Value {
	fn, acc := m.Callback(args[0]), args[1]
	for item := range m.Items(m.ListArg(args[2])) {
		acc = fn.Call2(acc, item)
	}
	return acc
}

func foldr(m *kit.Kit, args []value.Value) value.Value {
	fn, acc := m.Callback(args[0]), args[2]
	for _, item := range slices.Backward(m.Slice(m.ListArg(args[1]))) {
		acc = fn.Call2(item, acc)
	}
	return acc
}

func mapList(m *kit.Kit, args []value.Value) value.Value {
	var results value.ListBuilder
	fn := m.Callback(args[0])
	for item := range m.Items(m.ListArg(args[1])) {
		results.Add(&m.Heap, fn.Call1(item))
	}
	return results.List()
}

func combine(m *kit.Kit, first, second value.Value, join func(a, b value.Value) value.Value) value.Value {
	var results value.ListBuilder
	others := m.Walk(m.ListArg(second))
	for a := range m.Items(m.ListArg(first)) {
		b, ok := others.Next()
		if !ok {
			break
		}
		results.Add(&m.Heap, join(a, b))
	}
	return results.List()
}
