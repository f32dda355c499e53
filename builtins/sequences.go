package builtins

import (
	"slices"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

func sequenceBuiltins() []builtin {
	return []builtin{
		{
			Usage: "(append SEQ ...)", Doc: "Joins lists, strings or vectors into one list, and changes none of them.",
			Kinds: "seq -> seq", Fn: appendLists,
		},
		{Usage: "($+ SEQ ...)", Doc: "Is append.", Kinds: "seq -> seq", Fn: appendLists},
		{
			Usage: "(rev SEQ)", Doc: "Returns the elements in reverse order.", Kinds: "seq -> list",
			Fn: func(m *kit.Kit, args []value.Value) (reversed value.Value) {
				if text, ok := m.ReverseText(args[0]); ok {
					return text
				}
				for item := range m.Each(m.SequenceArg(args[0])) {
					reversed = m.Cons(item, reversed)
				}
				return asPartOf(args[0], reversed)
			},
		},
		{
			Usage: "(flatten SEQ)", Doc: "Returns the atoms other than NIL at any depth, in order; a string gives its characters.",
			Kinds: "seq -> list", Fn: flatten,
		},
		{
			Usage: "(has SEQ X)", Doc: "Tells whether an element equals X.", Kinds: "seq any -> truth",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				for item := range m.Each(m.SequenceArg(args[0])) {
					if sameItem(m, args[1], item) {
						return value.True()
					}
				}
				return value.Nil()
			},
		},
		{
			Usage: "(iter F SEQ)", Doc: "Calls F with each element, and returns the last result.",
			Kinds: "function seq -> any", Callback: kit.Discarded,
			Fn: func(m *kit.Kit, args []value.Value) (last value.Value) {
				fn := m.Callback(args[0])
				for item := range m.Each(m.SequenceArg(args[1])) {
					last = fn.Call1(item)
				}
				return last
			},
		},
		{
			Usage: "(iter2 F A B)", Doc: "Calls F with the elements of two sequences, as far as the shorter goes, and returns the last result.",
			Kinds: "function seq seq -> any", Callback: kit.Discarded, Fn: iterateTwo,
		},
		{
			Usage: "(truncr N SEQ)", Doc: "Returns the last N elements, or all if there are fewer.",
			Kinds: "integer seq -> list", Fn: truncateRight,
		},
		{Usage: "(erase KEY ALIST)", Doc: "Returns ALIST without its entries for KEY.", Kinds: "any list -> list", Fn: erase},
		{
			Usage: "(replc KEY VALUE ALIST)", Doc: "Returns ALIST with VALUE in its entries for KEY; it adds none.",
			Kinds: "any any list -> list", Fn: replaceEntries,
		},
		{
			Usage: "(<|> X DEFAULT)", Doc: "Returns X, or DEFAULT if X is NIL. Both are evaluated.", Kinds: "any any -> any",
			Fn:    func(_ *kit.Kit, args []value.Value) value.Value { return orElse(args[0], args[1]) },
			Quick: func(x, otherwise value.Value) (value.Value, bool) { return orElse(x, otherwise), true },
		},
	}
}

func orElse(x, otherwise value.Value) value.Value {
	if x.IsNil() {
		return otherwise
	}
	return x
}

func appendLists(m *kit.Kit, args []value.Value) value.Value {
	if text, ok := m.Concat(args); ok {
		return text
	}
	var joined value.ListBuilder
	for _, list := range args[:len(args)-1] {
		for item := range m.Each(m.SequenceArg(list)) {
			joined.Add(&m.Heap, item)
		}
	}
	last := args[len(args)-1]
	if isIndexed(last) {
		last = listOfArg(m, last)
	}
	whole := joined.EndWith(last)
	if whole.IsNil() && slices.ContainsFunc(args, startsAsText) {
		return asText(whole)
	}
	return asList(whole)
}

func flatten(m *kit.Kit, args []value.Value) value.Value {
	var atoms value.Collector
	open := []value.Cursor{m.Walk(listOfArg(m, args[0]))}
	for len(open) > 0 {
		list := &open[len(open)-1]
		item, ok := list.Next()
		if !ok {
			item, open = list.Rest, open[:len(open)-1]
		}
		if isIndexed(item) {
			item = listOfArg(m, item)
		}
		switch {
		case !item.IsList():
			atoms.Add(&m.Heap, item)
		case item.IsNil(), atoms.AddPacked(&m.Heap, item):
		case len(open) >= value.MaxNesting:
			panic(value.TooDeep())
		default:
			open = append(open, m.Walk(item))
		}
	}
	return asList(atoms.List(&m.Heap))
}

func iterateTwo(m *kit.Kit, args []value.Value) (last value.Value) {
	fn := m.Callback(args[0])
	for a, b := range inStep(m, args[1], args[2]) {
		last = fn.Call2(a, b)
	}
	return last
}

func truncateRight(m *kit.Kit, args []value.Value) value.Value {
	var kept value.ListBuilder
	list := listOfArg(m, args[1])
	surplus := m.Len(list) - max(m.IntArg(args[0]), 0)
	for item := range m.Items(list) {
		if surplus > 0 {
			surplus--
		} else {
			kept.Add(&m.Heap, item)
		}
	}
	return asPartOf(list, kept.List())
}

func erase(m *kit.Kit, args []value.Value) value.Value {
	var kept value.ListBuilder
	for entry := range m.Items(m.ListArg(args[1])) {
		if !isEntryFor(m, args[0], entry) {
			kept.Add(&m.Heap, entry)
		}
	}
	return asList(kept.List())
}

func replaceEntries(m *kit.Kit, args []value.Value) value.Value {
	var alist value.ListBuilder
	for entry := range m.Items(m.ListArg(args[2])) {
		if isEntryFor(m, args[0], entry) {
			entry = m.Cons(args[0], args[1])
		}
		alist.Add(&m.Heap, entry)
	}
	return asList(alist.List())
}
