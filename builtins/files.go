package builtins

import (
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

func fileBuiltins() []builtin {
	return []builtin{
		{
			Usage: "(slurp [PATH])", Kinds: "text -> text",
			Doc: "Returns the text of a file, or all that is left of the current input.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				if len(args) > 0 {
					defer m.Host.ReadFromFile(pathArg(m, args[0]))()
				}
				return textResult(m, m.Host.In.ReadAll())
			},
		},
		{
			Usage: "(spit PATH TEXT)", Kinds: "text text -> truth",
			Doc: "Replaces a file with TEXT, whole or not at all, and returns T.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				m.Host.ReplaceFile(pathArg(m, args[0]), m.TextArg(args[1]))
				return value.True()
			},
		},
		{
			Usage: "(dir PATH)", Kinds: "text -> list",
			Doc: "Returns the names in a folder, sorted.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				var names value.ListBuilder
				for _, entry := range m.Host.List(pathArg(m, args[0])) {
					m.Step(1)
					names.Add(&m.Heap, m.String(entry.Name()))
				}
				return asList(names.List())
			},
		},
		{
			Usage: "(exists? PATH)", Kinds: "text -> truth",
			Doc: "Tells whether PATH names a file or a folder.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				return value.Bool(m.Host.Exists(checkedName(m.TextArg(args[0]))))
			},
		},
		{
			Usage: "(each-line F)", Kinds: "function -> any", Callback: kit.Discarded,
			Doc: "Calls F with each line of the current input, in constant memory, and returns the last result.",
			Fn: func(m *kit.Kit, args []value.Value) (last value.Value) {
				fn, in := m.Callable(args[0]), m.Host.In
				for line, ok := in.ReadLine(); ok; line, ok = in.ReadLine() {
					last = m.Apply(fn, textResult(m, line))
				}
				return last
			},
		},
	}
}

// filledTextArg returns an argument that must be a string, and not the empty one, which an unbound name also gives.
func filledTextArg(m *kit.Kit, what string, v value.Value) string {
	text, ok := m.Text(v)
	if !ok || text == "" {
		panic(m.Expected(what, v))
	}
	return checkedName(text)
}

// checkedName refuses a path or a host name that is longer than any system takes. Messages quote names whole.
func checkedName(name string) string {
	const maxName = 128 << 10
	if len(name) > maxName {
		panic(value.Errorf(value.IOError, "the name is too long: %.40q… has %d bytes", name, len(name)))
	}
	return name
}

func pathArg(m *kit.Kit, v value.Value) string { return filledTextArg(m, "a path", v) }
