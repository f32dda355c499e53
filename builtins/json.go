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
			Fn: func(m *kit.Kit, args []value.Value) value.Value { return json.Parse(m, m.TextArg(args[0])) },
		},
		{Usage: "(json:text X [INDENT])", Doc: "Returns X as JSON, on one line or indented by INDENT spaces a level.", Fn: jsonText},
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
