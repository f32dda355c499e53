package check

import (
	"iter"

	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/value"
)

// outline is what has to be known of a file before any of it is resolved. It
// goes by spelling, and so includes what is quoted or passed unevaluated.
type outline struct {
	definitions []definition
	loads       []*load
	loadAt      map[*value.Pair]*load
	first       map[*value.Symbol]mention // of each of the library's names
	texts       map[string]int            // how often each string occurs
}

func newOutline() outline {
	return outline{loadAt: map[*value.Pair]*load{}, first: map[*value.Symbol]mention{}, texts: map[string]int{}}
}

// isLibrarySource reports whether a file is the source of a part of the library, which has helpers
// that programs do not see. Such a file starts by defining a name that the library writes in Lisp.
func (o *outline) isLibrarySource() bool {
	return len(o.definitions) > 0 && o.definitions[0].name.Library.Is(value.KindFunction)
}

// definition is one place that may give a global a value.
type definition struct {
	name  *value.Symbol
	shape shape
	alias *value.Symbol // set for (setq NAME ALIAS)
	// changes is set for <-, which needs a binding and makes none.
	changes bool
}

type mention uint8

const (
	notMentioned mention = iota
	asUse
	asDefinition // a top-level def, so the file never sees the library's value
)

// parts yields a form and every car and cdr in it, in the order they are written.
func parts(form value.Value) iter.Seq[value.Value] {
	return func(yield func(value.Value) bool) {
		for todo := []value.Value{form}; len(todo) > 0; {
			next := todo[len(todo)-1]
			if todo = todo[:len(todo)-1]; !yield(next) {
				return
			}
			if next.Is(value.KindPair) {
				todo = append(todo, next.Pair().Cdr, next.Pair().Car)
			}
		}
	}
}

// headName returns the name that a list starts with, or "".
func headName(form value.Value) string {
	if form.Is(value.KindPair) && form.Pair().Car.Is(value.KindSymbol) {
		return form.Pair().Car.Symbol().Name
	}
	return ""
}

// scan adds a form to the outline. It looks at the tails of lists too, since
// (x . (setq y 1)) is read as (x setq y 1).
func (c *checker) scan(f *file, form value.Value) {
	mentions := func(name value.Value, how mention) {
		if name.Is(value.KindSymbol) && name.Symbol().Bound && f.first[name.Symbol()] == notMentioned {
			f.first[name.Symbol()] = how
		}
	}
	if headName(form) == "def" {
		mentions(c.m.Car(c.m.Cdr(form)), asDefinition)
	}
	for part := range parts(form) {
		mentions(part, asUse)
		if text, ok := part.Packed(); ok {
			f.texts[text]++
		}
		switch head := headName(part); head {
		case "def", "setq", "<-", "fluid":
			c.scanDefinition(f, head, part.Pair().Cdr)
		case "load":
			l := &load{form: part, topLevel: value.Same(part, form)}
			f.loads, f.loadAt[part.Pair()] = append(f.loads, l), l
		}
	}
}

func (c *checker) scanDefinition(f *file, head string, operands value.Value) {
	add := func(name value.Value, d definition) {
		if name.Is(value.KindSymbol) {
			d.name = name.Symbol()
			f.definitions = append(f.definitions, d)
		}
	}
	name, second := c.m.Car(operands), c.m.Car(c.m.Cdr(operands))
	switch head {
	case "def":
		add(name, definition{shape: c.shapeOfParams(second)})
	case "setq":
		add(name, c.definitionBy(second))
	case "<-":
		if headName(name) == "quote" {
			d := c.definitionBy(second)
			d.changes = true
			add(name.Pair().Cdr, d)
		}
	case "fluid":
		for binding := range c.m.Items(name) {
			add(c.m.Car(binding), c.definitionBy(c.m.Cdr(binding)))
		}
	}
}

func (c *checker) definitionBy(expr value.Value) definition {
	switch {
	case headName(expr) == `\`:
		return definition{shape: c.shapeOfParams(c.m.Car(expr.Pair().Cdr))}
	case expr.Is(value.KindSymbol):
		return definition{alias: expr.Symbol()}
	}
	return definition{}
}

func (c *checker) shapeOfParams(params value.Value) shape {
	count, end := c.m.Measure(params)
	return shape{machine.Arity{Min: count, Max: count, TakesForms: !end.IsNil()}, true}
}
