package builtins

import (
	"strings"

	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

func processBuiltins() []builtin {
	return []builtin{
		{
			Usage: "(run PATH ARGS ENV)", Doc: "Runs a program without a shell, and returns (STATUS . LINES). ENV is an alist, or NIL to inherit.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				var lines value.ListBuilder
				status := m.Host.Run(programArgs(m, args), func(line string) { lines.Add(&m.Heap, m.String(line)) })
				return m.Cons(value.Int(int64(status)), lines.List())
			},
		},
		{
			Usage: "(spawn PATH ARGS ENV)", Doc: "Starts a program on the current input and output, and returns its process id.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				return value.Int(int64(m.Host.Spawn(programArgs(m, args))))
			},
		},
		{
			Usage: "(wait PID)", Doc: "Waits for a program that spawn started, and returns its exit status.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				return value.Int(int64(m.Host.Wait(m.IntArg(args[0]))))
			},
		},
		{
			Usage: "(exec PATH ARGS ENV)", Doc: "Replaces this process with a program.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				panic(m.Host.Exec(programArgs(m, args)))
			},
		},
		{
			Usage: "(fork)", Doc: "Raises an error: use spawn or run.",
			Fn: func(*kit.Kit, []value.Value) value.Value {
				panic(value.Errorf(value.IOError, "fork is not available: start a program with spawn or run"))
			},
		},
	}
}

func programArgs(m *kit.Kit, args []value.Value) host.Program {
	program := host.Program{Path: pathArg(m, args[0])}
	size := 0
	word := func(what string, v value.Value) string {
		text, ok := wordOf(m, v)
		if !ok || strings.ContainsRune(text, 0) {
			panic(m.Expected(what, v))
		}
		size += len(text) + 16
		m.Reserve(size)
		return text
	}
	if !m.ListArg(args[1]).IsNil() && m.IsString(args[1]) {
		panic(m.Expected("a list of arguments", args[1]))
	}
	for arg := range m.Items(args[1]) {
		program.Args = append(program.Args, word("an argument that is a string without NUL, a symbol or a number", arg))
	}
	seen := map[string]bool{}
	for entry := range m.Items(m.ListArg(args[2])) {
		key, setting, _ := m.Split(entry)
		name, _ := wordOf(m, key)
		if name == "" || strings.ContainsAny(name[1:], "=\x00") || name[0] == 0 { // Windows has names such as =C:
			panic(m.Expected(`an entry such as ("NAME" . "value")`, entry))
		}
		if !seen[name] { // the first entry wins, as in any alist
			program.Env, seen[name] = append(program.Env, name+"="+word("a variable's value as a string without NUL", setting)), true
		}
	}
	return program
}

// wordOf returns the text of a string, a symbol or a number.
func wordOf(m *kit.Kit, v value.Value) (string, bool) {
	if v.IsNumber() || v.Is(value.KindSymbol) {
		return plainText(m, v), true
	}
	return m.Text(v)
}
