package builtins

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

func streamBuiltins() []builtin {
	return []builtin{
		{
			Usage: "(in SOURCE . BODY)", Doc: "Evaluates BODY with input from a path, a descriptor, or NIL for standard input.",
			Wrap: redirecting("in", 0, (*host.Host).ReadFromDescriptor, readFromPath),
		},
		{
			Usage: "(out SINK . BODY)", Doc: `Evaluates BODY with output to a path ("+path" appends), a descriptor, or NIL for standard output.`,
			Wrap: redirecting("out", 1, (*host.Host).WriteToDescriptor, writeToPath),
		},
		{Usage: "(read)", Kinds: "-> any", Doc: "Returns the next form of the current input, or NIL at the end.", Fn: readForm},
		{
			Usage: "(readline)", Kinds: "-> text|symbol",
			Doc: "Returns the next line of the current input without its LF or CRLF, or the symbol EOF.",
			Fn: func(m *kit.Kit, _ []value.Value) value.Value {
				if line, ok := m.Host.In.ReadLine(); ok {
					return textResult(m, line)
				}
				return m.Symbol("EOF")
			},
		},
	}
}

func redirecting(
	name string, standard int,
	toDescriptor func(*host.Host, int) host.Restore, toPath func(*kit.Kit, string) host.Restore,
) func(m *kit.Kit, first, body kit.Thunk) value.Value {
	open := func(m *kit.Kit, target value.Value) host.Restore {
		switch path, isText := m.Text(target); {
		case target.IsNil():
			return toDescriptor(m.Host, standard)
		case target.IsInt():
			return toDescriptor(m.Host, m.IntArg(target))
		case isText:
			return toPath(m, checkedName(path))
		}
		panic(value.Errorf(value.TypeError, "%s expects a path, a descriptor or NIL, got %s", name, m.Brief(target)))
	}
	return func(m *kit.Kit, first, body kit.Thunk) value.Value {
		var restore host.Restore
		target := first()
		if !succeeds(m, func() { restore = open(m, target) }) {
			return value.Nil()
		}
		return restoring(m, restore, body)
	}
}

// succeeds runs an action on files. Where the dialect forgives its failure, it reports that and raises nothing.
func succeeds(m *kit.Kit, action func()) bool {
	if !m.Dialect.LenientFiles {
		action()
		return true
	}
	_, err := m.Catch(func() value.Value { action(); return value.Nil() })
	return err == nil
}

func readFromPath(m *kit.Kit, path string) host.Restore {
	rooted := filepath.IsAbs(path) || strings.HasPrefix(path, "/") || strings.HasPrefix(path, "~/")
	if m.Dialect.ScriptInput && !rooted {
		path = filepath.Join(m.Host.ScriptDir, path)
	}
	return m.Host.ReadFromFile(path)
}

func writeToPath(m *kit.Kit, path string) host.Restore {
	path, appending := strings.CutPrefix(path, "+")
	return m.Host.WriteToFile(path, appending || m.Dialect.AppendingOut)
}

// restoring evaluates body and then restores, however body is left. If both fail, the graver error wins.
func restoring(m *kit.Kit, restore host.Restore, body kit.Thunk) value.Value {
	result, err := m.Try(body)
	if err == nil {
		restore()
		return result
	}
	_, failed := m.Try(func() value.Value { restore(); return value.Nil() })
	if failed != nil && failed.Kind != value.Quit && (err.Kind == value.Quit || err.Kind.Catchable() && !failed.Kind.Catchable()) {
		err = failed
	}
	panic(err)
}

// lookahead reads an input without consuming it, so that a read that is stopped halfway loses nothing.
type lookahead struct {
	*host.Input
	taken int
}

func (l *lookahead) Peek(n int) []byte { return l.Input.Peek(l.taken + n)[l.taken:] }

func (l *lookahead) Skip(n int) { l.taken += n }

func (l *lookahead) commit() {
	l.Input.Skip(l.taken)
	l.taken = 0
}

func readForm(m *kit.Kit, _ []value.Value) value.Value {
	in := &lookahead{Input: m.Host.In}
	forms := m.NewReader(in, nil)
	forms.Eval = func(form value.Value) value.Value {
		in.commit() // the form may read from this input too
		return m.EvalTop(form)
	}
	form, err := m.Catch(func() value.Value {
		form, ok := forms.Read()
		if !ok {
			in.EndSeen()
		}
		return form
	})
	if err == nil {
		in.commit()
		return form
	}
	if err.Kind == value.SyntaxError && err.Thrown == nil {
		err.Message += fmt.Sprintf(" (%s)", in.place(errors.Is(err, io.ErrUnexpectedEOF)))
		err.Cause = nil // it is not the program's own source that is unfinished
	}
	in.commit()
	panic(err)
}

// place says where reading failed, or where the form starts if it never ended.
func (l *lookahead) place(unfinished bool) string {
	text, line := l.Input.Peek(l.taken)[:l.taken], l.LineNumber()
	if !unfinished {
		return fmt.Sprintf("%s, line %d", l.Name(), line+bytes.Count(text, []byte("\n")))
	}
	for content := range bytes.Lines(text) {
		if content = bytes.TrimSpace(content); len(content) > 0 && content[0] != '#' {
			break
		}
		line++
	}
	return fmt.Sprintf("%s, in the form that starts on line %d", l.Name(), line)
}
