package builtins

import (
	"iter"
	"strings"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/printer"
	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

// lispDef is a def in package lib. It is read when an interpreter first meets its name.
type lispDef struct {
	name   string
	params string
	doc    string
	source string // from the name on
}

// lispDefs finds the defs of a library file by their layout, which is far cheaper than reading them.
func lispDefs(file string) iter.Seq[lispDef] {
	return func(yield func(lispDef) bool) {
		_, defs, found := strings.Cut(file, "\n(def ")
		if !found {
			return
		}
		for source := range strings.SplitSeq(defs, "\n(def ") {
			def := lispDef{source: source}
			header, body, _ := strings.Cut(source, "\n")
			def.name, def.params, _ = strings.Cut(strings.TrimSpace(header), " ")
			if second, _, _ := strings.Cut(body, "\n"); strings.HasPrefix(second, `  "`) {
				def.doc = strings.Trim(second, " \"\r")
			}
			if !yield(def) {
				return
			}
		}
	}
}

func (d lispDef) usage() string {
	return strings.Replace("("+d.name+" "+strings.ToUpper(d.params[1:]), " )", ")", 1)
}

// function reads the def. It has no positions, so errors point at the program's own call.
func (d lispDef) function(m *machine.Machine) value.Value {
	operands, _ := m.NewReader(reader.FromBytes([]byte("("+d.source)), nil).Read()
	_, function := m.Def(operands, 0, true)
	return function
}

// supportBuiltins are what the library's Lisp code needs beyond the language.
func supportBuiltins() []builtin {
	return []builtin{
		{
			Usage: "(lib:text [X ...])", Doc: "Returns what prin would write.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				return m.String(render(m, printer.Plain, args...))
			},
		},
		{
			Usage: "(lib:function F)", Doc: "Makes a function of an argument as a builtin does, out of sight of the library's names.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value { return m.Callable(args[0]) },
		},
		{
			Usage: "(lib:arity F)", Doc: "Returns the number of arguments that a function needs.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				return value.Int(int64(m.About(m.Callable(args[0])).Required))
			},
		},
		{
			Usage: "(lib:expected WHO WHAT GOT)", Doc: "Raises the type error for an argument.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				panic(value.Errorf(value.TypeError, "%s expects %s, got %s", plainText(m, args[0]), plainText(m, args[1]), m.Brief(args[2])))
			},
		},
		{
			Usage: "(lib:warn [X ...])", Doc: "Writes a line to standard error.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				warnLine(m, render(m, printer.Plain, args...))
				return value.Nil()
			},
		},
	}
}

func warnLine(m *kit.Kit, line string) {
	m.Host.Flush()
	m.Host.Stderr.Put([]byte(line + "\n"))
	m.Host.Stderr.Done()
}
