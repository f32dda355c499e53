package builtins

import (
	"unicode/utf8"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

// This file holds the builtins on pairs, characters and symbols, and the tests of a type.

func stdBuiltins() []builtin {
	return []builtin{
		{
			Usage: "(cons A B)", Doc: "Makes a pair.", Kinds: "any any -> list",
			Fn: func(m *kit.Kit, args []value.Value) value.Value { return m.Cons(args[0], args[1]) },
		},
		{
			Usage: "(car X)", Doc: "Returns the first element of a list, or NIL for an atom.", Kinds: "list -> any",
			Fn: func(m *kit.Kit, args []value.Value) value.Value { return m.Car(args[0]) },
		},
		{
			Usage: "(cdr X)", Doc: "Returns what follows the first element of a list, or NIL for an atom.", Kinds: "list -> any",
			Fn: func(m *kit.Kit, args []value.Value) value.Value { return m.Cdr(args[0]) },
		},
		{
			Usage: "(list [X ...])", Doc: "Makes a list of its arguments.", Role: kit.Lists, Kinds: "any -> list",
			Fn: func(m *kit.Kit, args []value.Value) value.Value { return asList(m.List(args...)) },
		},
		{
			Usage: "(len X)", Doc: "Counts the elements of a list or a vector, or the keys of a table; NIL for any other atom.",
			Kinds: "seq -> integer", Fn: length, QuickOne: quickLength,
		},
		{
			Usage: "(conc A B)", Doc: "Makes B the tail of the list A, in place; returns B if A is no pair.", Kinds: "any any -> any",
			Fn: func(m *kit.Kit, args []value.Value) value.Value { return m.Splice(args[0], args[1]) },
		},
		{Usage: "(chr N)", Doc: "Returns the character with the code point N.", Kinds: "integer|char -> char", Fn: chr, QuickOne: quickChar},
		{
			Usage: "(str SYMBOL)", Doc: "Returns the name of a symbol; a string stays, and any other atom gives its text.",
			Kinds: "symbol|text|number|char|truth -> text", Fn: str,
		},
		{Usage: "(sym S)", Doc: "Returns the symbol with the name S.", Kinds: "text|symbol -> symbol|truth", Fn: sym},
		predicate("(nil? X)", "Tells whether X is NIL.", value.Value.IsNil),
		predicate("(tru? X)", "Tells whether X is T.", isKind(value.KindTrue)),
		predicate("(num? X)", "Tells whether X is an integer or a float.", value.Value.IsNumber),
		predicate("(chr? X)", "Tells whether X is a character.", isKind(value.KindChar)),
		predicate("(sym? X)", "Tells whether X is a symbol.", isKind(value.KindSymbol)),
		predicate("(lst? X)", "Tells whether X is a pair or NIL.", value.Value.IsList),
		predicate("(atm? X)", "Tells whether X is anything but a pair.", func(v value.Value) bool { return !v.IsCell() }),
		{
			Usage: "(str? X)", Doc: "Tells whether X is a list of characters, as NIL is.", Kinds: "any -> truth",
			Fn: func(m *kit.Kit, args []value.Value) value.Value { return value.Bool(m.IsString(args[0])) },
		},
		{
			Usage: "(fun? X)", Doc: "Tells whether X is a builtin, a function, or a list of a function's shape.",
			Kinds: "any -> truth", Fn: isFunction,
		},
	}
}

func predicate(usage, doc string, holds func(value.Value) bool) builtin {
	return builtin{Usage: usage, Doc: doc, Kinds: "any -> truth", Fn: func(_ *kit.Kit, args []value.Value) value.Value {
		return value.Bool(holds(args[0]))
	}}
}

func isKind(k value.Kind) func(value.Value) bool {
	return func(v value.Value) bool { return v.Is(k) }
}

func isFunction(m *kit.Kit, args []value.Value) value.Value {
	if kit.IsCallable(args[0]) {
		return value.True()
	}
	_, ok := m.FunctionFromList(args[0])
	return value.Bool(ok)
}

func length(m *kit.Kit, args []value.Value) value.Value {
	switch v := args[0]; {
	case v.IsList():
		return value.Int(int64(m.Len(v)))
	case v.IsObject():
		return value.Int(int64(v.Object().Len()))
	}
	return value.Nil()
}

func chr(m *kit.Kit, args []value.Value) value.Value {
	if args[0].Is(value.KindChar) {
		return args[0]
	}
	n := m.IntArg(args[0])
	if n < 0 || n > utf8.MaxRune || !utf8.ValidRune(rune(n)) && !value.IsRawByte(rune(n)) {
		panic(m.Expected("a code point", args[0]))
	}
	return value.Char(rune(n))
}

func str(m *kit.Kit, args []value.Value) value.Value {
	switch v := args[0]; {
	case m.IsString(v):
		return asText(v)
	case v.IsCell() || v.IsObject():
		panic(m.Expected("a symbol, a string or another atom", v))
	}
	return m.String(plainText(m, args[0]))
}

func sym(m *kit.Kit, args []value.Value) value.Value {
	if args[0].Is(value.KindSymbol) {
		return args[0]
	}
	switch name := m.TextArg(args[0]); name {
	case "", "NIL":
		return value.Nil()
	case "T":
		return value.True()
	case "_":
		return value.Wildcard()
	default:
		return m.Symbol(name)
	}
}
