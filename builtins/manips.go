package builtins

import (
	"slices"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

// This file holds Minima.l's small helpers for taking lists apart.

func manipBuiltins() []builtin {
	return []builtin{
		{
			Usage: "(assoc KEY ALIST)", Doc: "Returns the value of the first entry for KEY, or NIL.",
			Kinds: "any list -> any", Fn: assoc, Quick: quickAssoc,
		},
		accessor("(caar X)", "Returns (car (car X))."),
		accessor("(cadr X)", "Returns the second element."),
		accessor("(cdar X)", "Returns (cdr (car X))."),
		accessor("(cddr X)", "Returns what follows the second element."),
		accessor("(cadar X)", "Returns the second element of the first."),
		accessor("(caddr X)", "Returns the third element."),
		accessor("(cadddr X)", "Returns the fourth element."),
		{
			Usage: "(last SEQ)", Doc: "Returns the last element, or NIL.", Kinds: "seq -> any",
			Fn: func(m *kit.Kit, args []value.Value) (last value.Value) {
				if isIndexed(args[0]) {
					return partAt(m, value.Int(int64(args[0].Object().Len()-1)), args[0])
				}
				for item := range m.Each(m.SequenceArg(args[0])) {
					last = item
				}
				return last
			},
		},
		{
			Usage: "(rep N X)", Doc: "Returns a list of N times X.", Kinds: "integer any -> list",
			Fn: func(m *kit.Kit, args []value.Value) (list value.Value) {
				for range m.IntArg(args[0]) {
					m.Step(1)
					list = m.Cons(args[1], list)
				}
				if args[1].Is(value.KindChar) {
					return asText(list)
				}
				return asList(list)
			},
		},
		{Usage: "(truncl N SEQ)", Doc: "Returns the first N elements, padded with NIL.", Kinds: "integer seq -> list", Fn: truncateLeft},
	}
}

// accessor makes a chain of car and cdr from the letters of its name.
func accessor(usage, doc string) builtin {
	letters := []byte(usage[len("(c") : len(usage)-len("r X)")])
	slices.Reverse(letters)
	return builtin{Usage: usage, Doc: doc, Kinds: "list -> any", Fn: func(m *kit.Kit, args []value.Value) value.Value {
		v := args[0]
		for _, letter := range letters {
			if letter == 'a' {
				v = m.Car(v)
			} else {
				v = m.Cdr(v)
			}
		}
		return v
	}}
}

// isEntryFor reports whether an element of an alist has the given key. An atom has none.
func isEntryFor(m *kit.Kit, key, entry value.Value) bool {
	found, _, ok := m.Split(entry)
	return ok && sameItem(m, key, found)
}

// sameItem is Equal, with a short cut for the atoms that searches mostly look for.
func sameItem(m *kit.Kit, wanted, found value.Value) bool {
	if wanted.IsUnique() {
		return wanted.IsThis(found)
	}
	return m.Equal(wanted, found)
}

func assoc(m *kit.Kit, args []value.Value) value.Value {
	for entry := range m.Items(m.ListArg(args[1])) {
		if isEntryFor(m, args[0], entry) {
			return m.Cdr(entry)
		}
	}
	return value.Nil()
}

// quickAssoc looks through the first few entries of a plain alist.
func quickAssoc(key, alist value.Value) (value.Value, bool) {
	if !key.IsUnique() {
		return value.Nil(), false
	}
	for left := 32; left > 0 && alist.Is(value.KindPair) && alist.Pair().Car.Is(value.KindPair); left-- {
		entry := alist.Pair().Car.Pair()
		if key.IsThis(entry.Car) {
			return entry.Cdr, true
		}
		alist = alist.Pair().Cdr
	}
	return value.Nil(), alist.IsNil()
}

func truncateLeft(m *kit.Kit, args []value.Value) value.Value {
	var first value.ListBuilder
	count, items := m.IntArg(args[0]), m.Iterate(m.SequenceArg(args[1]))
	for range count {
		item, ok := items.Next()
		if !ok {
			m.Step(1)
		}
		first.Add(&m.Heap, item)
	}
	return asPartOf(args[1], first.List())
}
