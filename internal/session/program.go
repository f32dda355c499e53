package session

import (
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

// Program is a text that has been read once. It holds no cell, string or symbol
// of any interpreter, only descriptions from which each makes its own. It never
// changes, so any number of goroutines may run it.
type Program struct {
	Name string
	Text []byte // decoded; it must not be changed

	forms []storedForm
	texts []string      // the strings, and the names of the symbols
	atoms []value.Value // numbers, characters and constants, which interpreters can share
	// deferrable gives the position in forms of each def that can wait until its name is used.
	deferrable map[string]int
}

// storedForm describes a top-level form.
type storedForm struct {
	whole part
	cells [][2]part // the car and the cdr of each
	// A form with ` or ~ depends on the interpreter, and is read again from start.
	readAgain bool
	start     int
	defines   string // the name, if it is a def that can wait
}

// part describes one value in a form.
type part struct {
	kind   partKind
	index  int // in the form's cells, or in the program's texts or atoms
	offset int // where a cell or a symbol was written
}

type partKind uint8

const (
	nilPart partKind = iota
	atomPart
	stringPart
	symbolPart
	cellPart
)

// ReadProgram reads a text without evaluating any of it. The position of an
// error refers to the sources of s, which the program itself does not depend on.
func (s *Session) ReadProgram(name string, text []byte) *Program {
	source := s.Sources.Add(name, reader.Decode(text))
	p := &Program{Name: name, Text: source.Text(), deferrable: map[string]int{}}
	input, evaluates := reader.FromBytes(p.Text), false
	forms := reader.New(input, reader.Config{Heap: &s.Heap, Intern: s.Intern, Source: source, Eval: func(value.Value) value.Value {
		evaluates = true
		return s.List(value.Nil()) // It can stand wherever the real value can.
	}})
	for start := 0; ; start, evaluates = int(input.Offset()), false {
		form, ok := forms.Read()
		if !ok {
			break
		}
		stored := storedForm{readAgain: evaluates, start: start}
		if !evaluates {
			stored = p.store(form, source.Start())
			stored.defines = s.definedBy(form)
		}
		p.forms = append(p.forms, stored)
	}
	p.chooseDeferrable()
	return p
}

// store describes a form. It keeps a queue of cells, because forms nest too deeply for recursion.
func (p *Program) store(form value.Value, base value.Pos) (stored storedForm) {
	var cells []*value.Pair
	describe := func(v value.Value) part {
		switch text, isString := v.Packed(); {
		case v.IsNil():
			return part{}
		case v.Is(value.KindPair):
			cells = append(cells, v.Pair())
			return part{cellPart, len(cells) - 1, int(v.Pos() - base)}
		case v.Is(value.KindSymbol):
			p.texts = append(p.texts, v.Symbol().Name)
			return part{symbolPart, len(p.texts) - 1, int(v.Pos() - base)}
		case isString:
			p.texts = append(p.texts, text)
			return part{kind: stringPart, index: len(p.texts) - 1}
		}
		p.atoms = append(p.atoms, v)
		return part{kind: atomPart, index: len(p.atoms) - 1}
	}
	stored.whole = describe(form)
	for i := 0; i < len(cells); i++ {
		stored.cells = append(stored.cells, [2]part{describe(cells[i].Car), describe(cells[i].Cdr)})
	}
	return stored
}

// definedBy returns the name that a form defines, if it is a def that cannot fail.
func (s *Session) definedBy(form value.Value) (name string) {
	def := s.Intern("def")
	if !form.Is(value.KindPair) || !value.Same(form.Pair().Car, def.Value()) {
		return ""
	}
	_, _ = s.Try(func() value.Value { // A malformed one raises its error when the program runs.
		machine.NativeOf(def.Library).Builtin.Signature.Operands(&s.Heap, form.Pair().Cdr)
		symbol, function := s.Def(form.Pair().Cdr, form.Pos(), false)
		name = symbol.Name
		return function
	})
	return name
}

// chooseDeferrable leaves out the last form, whose value is wanted, and any def of a name after its first.
func (p *Program) chooseDeferrable() {
	for i := range p.forms {
		form := &p.forms[i]
		if _, again := p.deferrable[form.defines]; again || i == len(p.forms)-1 {
			form.defines = ""
		} else if form.defines != "" {
			p.deferrable[form.defines] = i
		}
	}
}
