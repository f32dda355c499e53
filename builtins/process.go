package builtins

import (
	"strings"
	"syscall"

	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

func processBuiltins() []builtin {
	return []builtin{
		{
			Usage: "(run PATH ARGS ENV)", Kinds: "text list list -> list",
			Doc: "Runs a program without a shell, and returns (STATUS . LINES). ENV is an alist, or NIL to inherit.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				var lines value.ListBuilder
				status := m.Host.Run(programArgs(m, args), func(line string) { lines.Add(&m.Heap, textResult(m, line)) })
				return m.Cons(value.Int(int64(status)), asList(lines.List()))
			},
		},
		{
			Usage: "(spawn PATH ARGS ENV)", Kinds: "text list list -> integer",
			Doc: "Starts a program on the current input and output, and returns its process id.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				return value.Int(int64(m.Host.Spawn(programArgs(m, args))))
			},
		},
		{
			Usage: "(wait PID)", Kinds: "integer -> integer",
			Doc: "Waits for a program that spawn started, and returns its exit status.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				return value.Int(int64(m.Host.Wait(m.IntArg(args[0]))))
			},
		},
		{
			Usage: "(exec PATH ARGS ENV)", Kinds: "text list list -> any",
			Doc: "Replaces this process with a program.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				panic(m.Host.Exec(programArgs(m, args)))
			},
		},
		{
			Usage: "(fork)", Kinds: "-> any",
			Doc: "Raises an error: use spawn or run.",
			Fn: func(*kit.Kit, []value.Value) value.Value {
				panic(value.Errorf(value.IOError, "fork is not available: start a program with spawn or run"))
			},
		},
	}
}

func procBuiltins() []builtin {
	return []builtin{
		{
			Usage: "(proc:run ARGV [OPTIONS])", Kinds: "list|vector list|table -> table", Fn: captureProgram,
			Doc: "Runs a program without a shell, and returns its status, out and err. Options: in, dir, env, timeout, check.",
		},
		{
			Usage: "(proc:kill PID [SIGNAL])", Kinds: "integer symbol|text|integer -> truth",
			Doc: "Sends 'TERM, or another signal, to a program that spawn started. Returns NIL if that has ended already.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				return value.Bool(m.Host.Kill(m.IntArg(args[0]), signalArg(m, args[1:])))
			},
		},
	}
}

func signalArg(m *kit.Kit, optional []value.Value) syscall.Signal {
	const highestSignal = 64
	if len(optional) == 0 {
		return syscall.SIGTERM
	}
	v := optional[0]
	if v.IsInt() && v.Int() >= 0 && v.Int() <= highestSignal {
		return syscall.Signal(v.Int())
	}
	name, _ := wordOf(m, v)
	signal := host.SignalNamed("SIG" + strings.TrimPrefix(strings.ToUpper(checkedName(name)), "SIG"))
	if signal == 0 {
		panic(m.Expected("a signal such as 'TERM, 'KILL or 2", v))
	}
	return signal
}

func captureProgram(m *kit.Kit, args []value.Value) value.Value {
	words := programWords{m: m}
	var argv []string
	if args[0].IsVector() || args[0].IsList() && !m.IsString(args[0]) {
		argv = words.arguments(args[0])
	}
	if len(argv) == 0 || argv[0] == "" {
		panic(m.Expected(`a list of a program and its arguments, such as '("ls" "-l")`, args[0]))
	}
	o := optionsArg(m, args, 1, "in", "dir", "env", "timeout", "check")
	job := host.Job{
		Program: host.Program{Path: checkedName(argv[0]), Args: argv[1:]},
		Dir:     checkedName(o.text("dir", "")), Timeout: timeoutOption(o, 0),
	}
	env, _ := o.get("env")
	for name, setting := range entriesArg(m, env, "env") {
		words.addVariable(m.Cons(name, setting))
	}
	if _, given := o.get("in"); given {
		job.Input = new(o.text("in", ""))
	}
	out, errOut := m.BuildText(), m.BuildText()
	job.Env = words.env
	job.Out = func(piece []byte) { out.Add(string(piece)) }
	job.Err = func(piece []byte) { errOut.Add(string(piece)) }
	status := m.Host.Capture(job)
	if status != 0 && o.flag("check") {
		panic(value.Errorf(value.IOError, "%s failed with status %d%s", job.Path, status, lastWords(m.TextArg(errOut.Value()))))
	}
	return record(m, field{"status", value.Int(int64(status))}, field{"out", asText(out.Value())}, field{"err", asText(errOut.Value())})
}

// lastWords quotes the end of a child's standard error, where the cause of a failure usually stands.
func lastWords(text string) string {
	const most = 2000
	switch text = strings.TrimSpace(text); {
	case text == "":
		return ""
	case len(text) > most:
		text = "…" + strings.ToValidUTF8(text[len(text)-most:], "")
	}
	return ": " + text
}

func programArgs(m *kit.Kit, args []value.Value) host.Program {
	program, words := host.Program{Path: pathArg(m, args[0])}, programWords{m: m}
	if !m.ListArg(args[1]).IsNil() && m.IsString(args[1]) {
		panic(m.Expected("a list of arguments", args[1]))
	}
	program.Args = words.arguments(args[1])
	for entry := range m.Items(m.ListArg(args[2])) {
		words.addVariable(entry)
	}
	program.Env = words.env
	return program
}

// programWords turns values into a child's arguments and environment, within the memory budget.
type programWords struct {
	m    *kit.Kit
	size int
	env  []string
	seen map[string]bool
}

func (w *programWords) word(what string, v value.Value) string {
	text, ok := wordOf(w.m, v)
	if !ok || strings.ContainsRune(text, 0) {
		panic(w.m.Expected(what, v))
	}
	w.size += len(text) + 16
	w.m.Reserve(w.size)
	return text
}

func (w *programWords) arguments(seq value.Value) (words []string) {
	for arg := range w.m.Each(seq) {
		words = append(words, w.word("an argument that is a string without NUL, a symbol or a number", arg))
	}
	return words
}

// addVariable adds an entry to the environment. The first for a name wins, as in any alist.
func (w *programWords) addVariable(entry value.Value) {
	key, setting, _ := w.m.Split(entry)
	name, _ := wordOf(w.m, key)
	if name == "" || strings.ContainsAny(name[1:], "=\x00") || name[0] == 0 { // Windows has names such as =C:.
		panic(w.m.Expected(`an entry such as ("NAME" . "value")`, entry))
	}
	if w.seen == nil {
		w.seen = map[string]bool{}
	}
	if !w.seen[name] {
		w.env, w.seen[name] = append(w.env, name+"="+w.word("a variable's value as a string without NUL", setting)), true
	}
}

// wordOf returns the text of a string, a symbol or a number.
func wordOf(m *kit.Kit, v value.Value) (string, bool) {
	if v.IsNumber() || v.Is(value.KindSymbol) {
		return plainText(m, v), true
	}
	return m.Text(v)
}
