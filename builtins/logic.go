package builtins

import (
	"slices"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

func logicBuiltins() []builtin {
	return []builtin{
		// The evaluators short-circuit and and or; their bodies here serve for values and for currying.
		{
			Usage: "(and A B ...)", Doc: "Returns T if no operand is NIL, and stops at the first that is.", Form: syntax.And, Kinds: "any -> truth",
			Fn: func(_ *kit.Kit, args []value.Value) value.Value {
				return value.Bool(!slices.ContainsFunc(args, value.Value.IsNil))
			},
		},
		{
			Usage: "(or A B ...)", Doc: "Returns T at the first operand that is not NIL, and otherwise NIL.", Form: syntax.Or, Kinds: "any -> truth",
			Fn: func(_ *kit.Kit, args []value.Value) value.Value {
				return value.Bool(slices.ContainsFunc(args, func(v value.Value) bool { return !v.IsNil() }))
			},
		},
		predicate("(not X)", "Returns T for NIL, and NIL for anything else.", value.Value.IsNil),
		{
			Usage: "(= A B)", Doc: "Tells whether A and B have the same structure.", Kinds: "any -> truth",
			Fn:    func(m *kit.Kit, args []value.Value) value.Value { return value.Bool(m.Equal(args[0], args[1])) },
			Quick: func(a, b value.Value) (value.Value, bool) { return value.Bool(a.IsThis(b)), a.IsUnique() },
		},
		{
			Usage: "(<> A B)", Doc: "Tells whether A and B differ.", Kinds: "any -> truth",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				return value.Bool(!m.Equal(args[0], args[1]))
			},
			Quick: func(a, b value.Value) (value.Value, bool) { return value.Bool(!a.IsThis(b)), a.IsUnique() },
		},
	}
}
