package builtins

import (
	"github.com/mnml/mnml/internal/json"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

func jsonBuiltins() []builtin {
	return []builtin{
		{
			Usage: "(json:parse S)", Doc: "Reads JSON: objects are tables, arrays are lists, true is T, and false and null are NIL.",
			Kinds: "text -> any",
			Fn:    func(m *kit.Kit, args []value.Value) value.Value { return json.Parse(m, m.TextArg(args[0])) },
		},
		{
			Usage: "(json:text X [INDENT])", Doc: "Returns X as JSON, on one line or indented by INDENT spaces a level.",
			Kinds: "any integer|nil -> text", Fn: jsonText,
		},
		{
			Usage: "(json:array SEQ)", Doc: "Returns the elements of SEQ so that json:text writes an array, even of none.", Kinds: "seq -> list|vector",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				if seq := args[0]; isIndexed(seq) {
					return seq
				} else if seq.IsCell() && startsAsText(seq) { // A list of characters would be written as a string.
					return vectorOf(m, seq).Value()
				}
				return asList(listOfArg(m, args[0]))
			},
		},
		{
			Usage: "(json:string S)", Doc: "Returns the string S so that json:text writes a string, even an empty one.", Kinds: "text -> text",
			Fn: func(m *kit.Kit, args []value.Value) value.Value { return textResult(m, m.TextArg(args[0])) },
		},
		{
			Usage: "(json:bool X)", Doc: "Returns T, or for NIL a NIL that json:text writes as false.", Kinds: "any -> truth",
			Fn: func(_ *kit.Kit, args []value.Value) value.Value {
				if args[0].IsNil() {
					return value.NilOf(value.False)
				}
				return value.True()
			},
		},
	}
}

func jsonText(m *kit.Kit, args []value.Value) value.Value {
	const maxIndent = 16
	indent := 0
	if len(args) > 1 && !args[1].IsNil() {
		if indent = m.IntArg(args[1]); indent < 0 || indent > maxIndent {
			panic(m.Expected("an indent of 0 to 16 spaces", args[1]))
		}
	}
	return json.Text(m, args[0], indent)
}
