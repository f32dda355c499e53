package check

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"slices"
	"sync"

	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

// file is a source that has been read.
type file struct {
	source *reader.Source
	lines  []value.Pos
	// forms are evaluated in the global scope: the top-level ones, and those after ` and ~.
	forms []value.Value
	outline
	unreadable []problem

	dir    string // where its loads start from
	given  bool
	loaded bool // by another file
	walked bool
}

func (f *file) offset(pos value.Pos) int { return int(pos - f.lines[0]) }

// read reads all the forms of a decoded text, and goes on after a syntax error.
func (c *checker) read(name string, text []byte) *file {
	source := c.m.Sources.Add(name, text)
	f := &file{source: source, lines: lineStarts(source.Text(), source.Start()), outline: newOutline()}
	c.files = append(c.files, f)

	in := reader.FromBytes(source.Text())
	forms := reader.New(in, reader.Config{
		Heap: &c.m.Heap, Intern: c.m.Intern, Source: source, Lenient: c.Compat,
		Eval: func(form value.Value) value.Value {
			c.addForm(f, form)
			return c.hole.Value()
		},
	})
	for more := true; more; {
		start := int(in.Offset())
		form, err := c.m.Catch(func() (form value.Value) {
			form, more = forms.Read()
			return form
		})
		if err == nil {
			c.addForm(f, form)
			continue
		}
		f.unreadable = append(f.unreadable, problem{err.Pos, isError, err.Message})
		next := f.resumeAfter(err, start)
		c.guessDefinitions(f, source.Text()[start:next])
		*in = *reader.FromBytes(source.Text())
		in.Skip(next)
	}
	return f
}

// reportSyntax is not called for a file that is only named by something spelt like a load.
func (c *checker) reportSyntax(f *file) {
	c.problems, f.unreadable = append(c.problems, f.unreadable...), nil
}

func (c *checker) addForm(f *file, form value.Value) {
	if form.Pos() != 0 {
		f.forms = append(f.forms, form)
		c.scan(f, form)
	}
}

// resumeAfter returns the offset at which a form is likely to start, after an
// error in the one that was read from start on.
func (f *file) resumeAfter(err *value.Error, start int) int {
	text, at := f.source.Text(), f.offset(err.Pos)
	if at < len(text) && text[at] == ')' && !bytes.Contains(text[start:at], []byte("(")) {
		return at + 1
	}
	if at < len(text) && text[at] == '"' && errors.Is(err, io.ErrUnexpectedEOF) {
		return len(text) // the quote that is missing may be any before it, so strings and code have changed places
	}
	line, _ := slices.BinarySearch(f.lines, err.Pos+1)
	for _, pos := range f.lines[line:] {
		if bytes.HasPrefix(text[f.offset(pos):], []byte("(")) {
			return f.offset(pos)
		}
	}
	return len(text)
}

// definitionText is compiled on first use, to keep it out of the start-up of every script.
var definitionText = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`\((?:def|setq)\s+([^\s()"'#^~]+)`)
})

// guessDefinitions keeps the names of a form that cannot be read from being reported where they are used.
func (c *checker) guessDefinitions(f *file, skipped []byte) {
	for _, found := range definitionText().FindAllSubmatch(skipped, -1) {
		f.definitions = append(f.definitions, definition{name: c.m.Intern(string(found[1])), shape: takesAnyForms()})
	}
}
