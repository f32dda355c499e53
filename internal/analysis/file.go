package analysis

import (
	"cmp"
	"fmt"
	"slices"
	"sort"
	"strings"
	"unicode/utf8"

	"github.com/mnml/mnml/internal/analysis/outline"
	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

// File is a text that has been read. Offsets count its bytes.
type File struct {
	Path    string
	Text    string
	Outline *outline.Item

	Mentions     []*Mention // every name that is written as code, by position
	Functions    []*Function
	Loads        []*Load
	SyntaxErrors []*value.Error
	Given        bool
	Loaded       bool // by another file

	analysis *Analysis
	program  *Program // the first that walked it
	source   *reader.Source
	dir      string          // where its loads start from
	lines    []int           // where each starts, made on first use
	items    []*outline.Item // by position, made on first use
	counted  struct{ offset, column int }

	forms       []topForm
	definitions []Definition
	brought     []Definition // the library's names that it loads
	loadAt      map[*value.Pair]*Load
	first       map[*value.Symbol]firstSight // of each of the library's names
	strings     map[string]int               // how often each occurs
}

// topForm is a form that is evaluated in the global scope: at the top level, or after ` or ~.
type topForm struct {
	form    value.Value
	item    *outline.Item // the top-level form that it is, or stands in
	guessed bool          // the reader refuses it, so it is made from the outline
	nested  bool          // it follows ` or ~
}

func (a *Analysis) newFile(path, text string, start int) *File {
	f := &File{
		Path: path, Text: text, Outline: outline.ParseFrom(text, start),
		analysis: a, source: a.Machine.Sources.Add(path, []byte(text)),
		loadAt: map[*value.Pair]*Load{}, first: map[*value.Symbol]firstSight{}, strings: map[string]int{},
	}
	a.Files = append(a.Files, f)
	return f
}

// read gives the reader one top-level form of the outline at a time. After a
// syntax error it only guesses, up to the next line that starts with (.
func (a *Analysis) read(f *File) {
	var in reader.Bytes
	var item *outline.Item
	forms := reader.New(&in, reader.Config{
		Heap: &a.Machine.Heap, Intern: a.Machine.Intern, Source: f.source, Lenient: a.Compat,
		Eval: func(form value.Value) value.Value {
			f.forms = append(f.forms, topForm{form: form, item: item, nested: true})
			return a.hole.Value()
		},
	})
	reads := func(start, end int) bool {
		in = *reader.FromBytes(f.source.Text()[:end])
		in.Skip(start)
		before := len(f.forms)
		_, err := a.Machine.Catch(func() value.Value {
			for form, ok := forms.Read(); ok; form, ok = forms.Read() {
				f.forms = append(f.forms, topForm{form: form, item: item})
			}
			return value.Nil()
		})
		if err != nil {
			f.forms, f.SyntaxErrors = f.forms[:before], append(f.SyntaxErrors, err)
		}
		return err == nil
	}
	start, guessing := f.Outline.Start, false
	lacksQuote := false // If one is missing, strings and code may have changed places from there on.
	for _, item = range f.Outline.Items {
		if a.live {
			start = item.Start
		}
		if guessing && !lacksQuote && item.Kind == outline.List && strings.ContainsAny(f.Text[item.Start-1:item.Start], "\r\n") {
			start, guessing = item.Start, false
		}
		if guessing = guessing || !reads(start, item.End) && item.Kind != outline.Close; guessing {
			g, last := guesser{file: f, top: item, probe: -1}, item.At(item.End)
			lacksQuote = lacksQuote || last.Kind == outline.String && last.Unfinished
			form := g.form(item, 0)
			f.forms = append(append(f.forms, g.nested...), topForm{form: form, item: item, guessed: true})
		}
		start = item.End
	}
	if !guessing && !a.live {
		reads(start, len(f.Text)) // Even a comment can hold what the reader refuses.
	}
	f.forms = slices.DeleteFunc(f.forms, func(top topForm) bool { return top.form.Pos() == 0 })
}

// guesser makes a form of an outline, as if all that is unfinished were closed.
type guesser struct {
	file   *File
	top    *outline.Item
	nested []topForm
	// If probe is an offset, the symbol marker is put there.
	probe  int
	marker *value.Symbol
}

// maxGuessDepth bounds Go's stack. What lies deeper is taken as not known.
const maxGuessDepth = 1000

func (g *guesser) form(item *outline.Item, depth int) value.Value {
	a, pos := g.file.analysis, g.file.pos(item.Start)
	switch {
	case depth > maxGuessDepth:
		return a.hole.Value()
	case item.Kind == outline.List:
		return g.list(item, depth).At(pos)
	case item.Kind == outline.Prefix:
		operand := g.list(item, depth)
		if operand = a.Machine.Car(operand); item.Head() == "'" {
			return a.Machine.Cons(a.Machine.Symbol("quote").At(pos), operand).At(pos)
		}
		g.nested = append(g.nested, topForm{form: operand, item: g.top, guessed: true, nested: true})
		return a.hole.Value()
	case item.Start <= g.probe && g.probe <= item.End:
		return g.marker.Value()
	case item.Kind == outline.Word && reader.IsSymbol(item.Text):
		return a.Machine.Symbol(item.Text).At(pos)
	}
	atom, _ := a.Machine.Catch(func() value.Value {
		atom, _ := a.Machine.NewReader(reader.FromBytes([]byte(item.Text)), nil).Read()
		return atom
	})
	return atom
}

func (g *guesser) list(item *outline.Item, depth int) value.Value {
	h := &g.file.analysis.Machine.Heap
	// The marker goes between two parts, unless one of them takes it.
	waiting := item.Start < g.probe && (g.probe < item.End || g.probe == item.End && item.Unfinished)
	var list value.ListBuilder
	for _, part := range item.Parts() {
		isAtom := part.Kind != outline.List && part.Kind != outline.Prefix
		if waiting && (g.probe < part.End || g.probe == part.End && (isAtom || part.Unfinished)) {
			if waiting = false; g.probe < part.Start || g.probe == part.Start && !isAtom {
				list.Add(h, g.marker.Value())
			}
		}
		if part == item.Tail && !waiting {
			return list.EndWith(g.form(part, depth+1))
		}
		list.AddAt(h, g.form(part, depth+1), g.file.pos(part.Start))
	}
	if waiting {
		list.Add(h, g.marker.Value())
	}
	return list.List()
}

func (f *File) pos(offset int) value.Pos { return f.source.Start() + value.Pos(offset) }

// Offset returns the offset of a position in the file.
func (f *File) Offset(pos value.Pos) int { return int(pos - f.source.Start()) }

// ItemAt returns the item that starts at an offset, or nil.
func (f *File) ItemAt(offset int) *outline.Item {
	if f.items == nil {
		for todo := []*outline.Item{f.Outline}; len(todo) > 0; {
			item := todo[len(todo)-1]
			if todo = todo[:len(todo)-1]; item != f.Outline {
				f.items = append(f.items, item)
			}
			for _, part := range slices.Backward(item.Parts()) {
				todo = append(todo, part)
			}
		}
	}
	if i, found := slices.BinarySearchFunc(f.items, offset, func(item *outline.Item, offset int) int {
		return cmp.Compare(item.Start, offset)
	}); found {
		return f.items[i]
	}
	return nil
}

// SpanAt returns the span of the item that starts at a position, or an empty one there.
func (f *File) SpanAt(pos value.Pos) outline.Span {
	offset := f.Offset(pos)
	if item := f.ItemAt(offset); item != nil {
		return item.Span
	}
	return outline.Span{Start: offset, End: offset}
}

// Line returns the line of an offset, from 1. A line ends in LF, CRLF or CR.
func (f *File) Line(offset int) int {
	if f.lines == nil {
		f.lines = []int{0}
		for i, b := range []byte(f.Text) {
			if b == '\n' || b == '\r' && !strings.HasPrefix(f.Text[i+1:], "\n") {
				f.lines = append(f.lines, i+1)
			}
		}
	}
	return sort.SearchInts(f.lines, offset+1)
}

// LineColumn returns where an offset lies, from 1 and in characters. It counts
// on from its last answer, since a file may be one long line with many problems.
func (f *File) LineColumn(offset int) (line, column int) {
	line = f.Line(offset)
	if start := f.lines[line-1]; f.counted.offset <= start || f.counted.offset > offset {
		f.counted.offset, f.counted.column = start, 1
	}
	f.counted.column += utf8.RuneCountInString(f.Text[f.counted.offset:offset])
	f.counted.offset = offset
	return line, f.counted.column
}

// LineFor names the line of an offset, for a message about some file.
func (f *File) LineFor(offset int, about *File) string {
	if about.Path != f.Path {
		return fmt.Sprintf("line %d of %s", f.Line(offset), f.Path)
	}
	return fmt.Sprintf("line %d", f.Line(offset))
}
