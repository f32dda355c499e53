package builtins

import (
	"slices"
	"strings"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

func loadBuiltins() []builtin {
	return []builtin{{
		Usage: "(load WHAT ...)", Kinds: "text|symbol|list -> any", Fn: load,
		Doc: `Runs each "path", and binds again the names of each 'mod, '(mod sym ...) or '(mod . T). ` +
			"Returns what the last gives: a file's last value, or a module's symbols.",
	}}
}

func load(m *kit.Kit, args []value.Value) (last value.Value) {
	for _, arg := range args {
		target, err := ResolveLoad(m, arg, m.Host.ScriptDir)
		if err == nil {
			err = cycleThrough(m, target)
		}
		switch {
		case err != nil && m.Dialect.LenientFiles:
			last = value.Nil()
		case err != nil:
			panic(err)
		case target.Path != "":
			last = runScript(m, target)
		default:
			last = rebind(m, target)
		}
	}
	return last
}

// RunFile runs a script as load does, and returns its last value.
// A file that cannot be read is an io error in every dialect.
func RunFile(m *kit.Kit, path string) value.Value {
	target := readScript(m, path)
	if err := cycleThrough(m, target); err != nil {
		panic(err)
	}
	return runScript(m, target)
}

// loading is the files that are being run, outermost first.
type loading struct{ files []LoadTarget }

// cycleThrough returns the error for loading a file that is being run.
func cycleThrough(m *kit.Kit, target LoadTarget) *value.Error {
	files := kit.State[loading](m).files
	start := slices.IndexFunc(files, func(file LoadTarget) bool { return file.Identity == target.Identity })
	if start < 0 {
		return nil
	}
	var names []string
	for _, file := range files[start:] {
		names = append(names, file.Path)
	}
	return value.Errorf(value.IOError, "load cycle: %s -> %s", strings.Join(names, " -> "), target.Path)
}

func runScript(m *kit.Kit, target LoadTarget) value.Value {
	state, host := kit.State[loading](m), m.Host
	defer func(files []LoadTarget, dir string) { state.files, host.ScriptDir = files, dir }(state.files, host.ScriptDir)
	state.files, host.ScriptDir = append(slices.Clip(state.files), target), target.Dir

	source := m.Sources.Add(target.Path, target.Text)
	if !m.Dialect.ScriptInput {
		return m.EvalSource(reader.FromBytes(source.Text()), source)
	}
	outer := host.In
	defer func() { host.In = outer }()
	host.In = host.TextInput(target.Path, source.Text())
	return m.EvalSource(host.In, source)
}

// rebind gives names their built-in meanings again. A module gives its symbols,
// and a built-in file the last of them, as a file of defs would.
func rebind(m *kit.Kit, target LoadTarget) value.Value {
	var symbols value.ListBuilder
	var last value.Value
	for _, name := range target.Names {
		symbol := m.Intern(name)
		meaning := symbol.Library
		if target.hostModule != "" {
			meaning = m.Host.Modules.Value(target.hostModule, name)
		} else if target.builtInFile && name == "filter" {
			meaning = standard().dropping.value()
		}
		m.SetGlobal(symbol, meaning)
		last = symbol.Value()
		symbols.Add(&m.Heap, last)
	}
	if target.builtInFile {
		return last
	}
	return symbols.List()
}
