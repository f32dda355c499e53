package builtins

import (
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

// This file makes ranges, and picks from sequences by position or by test.

func listBuiltins() []builtin {
	return []builtin{
		{
			Usage: "(apply F SEQ)", Doc: "Calls F with the elements of SEQ as its arguments.",
			Kinds: "function seq -> any", Callback: kit.Returned, Fn: applyToList,
		},
		{
			Usage: "(range FROM TO)", Doc: "Returns the integers from FROM up to TO, which is left out.",
			Kinds: "integer integer -> list", Fn: integerRange,
		},
		{
			Usage: "(nth N SEQ)", Doc: "Returns the element at position N, counted from 0, or NIL past the end.",
			Kinds: "integer seq -> any", Fn: nthElement, Quick: quickNth,
		},
		{
			Usage: "(take N SEQ)", Doc: "Returns the first N elements as a new list, or all if there are fewer.",
			Kinds: "integer seq -> list", Fn: takeElements,
		},
		{
			Usage: "(drop N SEQ)", Doc: "Returns what follows the first N elements.", Kinds: "integer seq -> list",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				return asPartOf(args[1], m.Drop(m.IntArg(args[0]), listOfArg(m, args[1])))
			},
		},
		{
			Usage: "(sort LESS? SEQ)", Doc: "Returns a new list in the order of LESS?; elements that tie keep their order.",
			Kinds: "function seq -> list", Callback: kit.Tested, Fn: sortList,
		},
		{
			Usage: "(find F SEQ)", Doc: "Returns the first element that F accepts, or NIL.",
			Kinds: "function seq -> any", Callback: kit.Tested,
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				item, _ := firstJudged(m, args[0], args[1], true)
				return item
			},
		},
		{
			Usage: "(any? F SEQ)", Doc: "Tells whether F accepts some element, and stops at the first.",
			Kinds: "function seq -> truth", Callback: kit.Tested,
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				_, found := firstJudged(m, args[0], args[1], true)
				return value.Bool(found)
			},
		},
		{
			Usage: "(all? F SEQ)", Doc: "Tells whether F accepts every element, and stops at the first it rejects.",
			Kinds: "function seq -> truth", Callback: kit.Tested,
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				_, found := firstJudged(m, args[0], args[1], false)
				return value.Bool(!found)
			},
		},
	}
}

func applyToList(m *kit.Kit, args []value.Value) value.Value {
	const valueSize = 16
	fn, operands := m.Callable(args[0]), elementsArg(m, args[1])
	m.Reserve(2 * valueSize * len(operands)) // The call copies them, and so may the function.
	return m.Apply(fn, operands...)
}

func integerRange(m *kit.Kit, args []value.Value) value.Value {
	m.IntArg(args[0])
	m.IntArg(args[1])
	from, to := m.NumberArg(args[0]), m.NumberArg(args[1])
	if from.IsInt() && to.IsInt() {
		return asList(m.Range(from.Int(), to.Int()))
	}
	var list value.ListBuilder
	for n := from; m.Compare(n, to) < 0; n = m.Add(n, value.Int(1)) {
		m.Step(1)
		list.Add(&m.Heap, n)
	}
	return asList(list.List())
}

func nthElement(m *kit.Kit, args []value.Value) value.Value {
	n := m.IntArg(args[0])
	if n < 0 {
		panic(m.Expected("a position of 0 or more", args[0]))
	}
	if isIndexed(args[1]) {
		return partAt(m, args[0], args[1])
	}
	return m.Car(m.Drop(n, listOfArg(m, args[1])))
}

// quickNth finds one of the first few elements of a plain list.
func quickNth(n, list value.Value) (value.Value, bool) {
	const farthest = 16
	if !n.IsInt() || n.Int() < 0 || n.Int() > farthest {
		return n, false
	}
	for left := n.Int(); list.Is(value.KindPair); left, list = left-1, list.Pair().Cdr {
		if left == 0 {
			return list.Pair().Car, true
		}
	}
	return n, false
}

func takeElements(m *kit.Kit, args []value.Value) value.Value {
	n, seq := m.IntArg(args[0]), m.SequenceArg(args[1])
	if seq.IsObject() {
		return asList(m.ObjectList(seq.Object(), max(n, 0)))
	}
	return asPartOf(seq, firstElements(m, n, seq))
}

func firstElements(m *kit.Kit, n int, list value.Value) value.Value {
	if s, ok := list.Packed(); ok {
		return m.Substring(s, 0, prefixSize(m, s, n))
	}
	var taken value.ListBuilder
	for ; n > 0 && list.IsCell(); n-- {
		m.Step(1)
		var item value.Value
		item, list, _ = m.Split(list)
		taken.Add(&m.Heap, item)
	}
	return taken.List()
}

// firstJudged returns the first element that test accepts, or else the first that it rejects.
func firstJudged(m *kit.Kit, test, seq value.Value, accepted bool) (value.Value, bool) {
	fn := m.Callback(test)
	for item := range m.Each(m.SequenceArg(seq)) {
		if fn.Call1(item).IsNil() != accepted {
			return item, true
		}
	}
	return value.Nil(), false
}
