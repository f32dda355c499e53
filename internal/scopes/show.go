package scopes

import (
	"strings"

	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/printer"
	"github.com/mnml/mnml/value"
)

const (
	bytesPerColumn = 4  // The printer counts bytes, and a character takes at most so many.
	functionWidth  = 44 // The start of a function is enough to recognise it.
)

// Show prints a value within a width. A function is shown as the code that
// makes it, without the frames it captured.
func Show(m *machine.Machine, v value.Value, width int) string {
	switch {
	case v.Is(value.KindFunction):
		return ShowFunction(m, v, min(width, functionWidth))
	case v.Is(value.KindPartial):
		n := machine.NativeOf(v)
		v = m.Cons(m.Symbol(n.Builtin.Name), m.List(n.Given...))
	}
	return Clip(printer.Brief(&m.Heap, v, max(width, 1)*bytesPerColumn), width)
}

// ShowFunction prints a value of KindFunction within a width, as the lambda that makes it.
func ShowFunction(m *machine.Machine, function value.Value, width int) string {
	l := machine.FunctionOf(function).Lambda
	return ShowCode(m, m.Cons(m.Symbol(`\`), m.Cons(l.Params.Written(&m.Heap), l.Body)), width)
}

// ShowCode prints a form within a width, as people write it: 'x for (quote . x),
// () for no parameters, and a dot in each binding.
func ShowCode(m *machine.Machine, form value.Value, width int) string {
	w := codeWriter{m: m, limit: max(width, 1) * bytesPerColumn}
	w.form(form)
	return Clip(w.String(), width)
}

// codeWriter stops at a limit of bytes. Each level of its recursion writes at
// least one, so the limit also ends a form that is circular or very deep.
type codeWriter struct {
	strings.Builder
	m     *machine.Machine
	limit int
}

// isPlainList reports whether v is a list to go into: one that is no string, while there is space left.
func (w *codeWriter) isPlainList(v value.Value) bool {
	return w.Len() <= w.limit && v.Is(value.KindPair) && !v.Pair().Car.Is(value.KindChar)
}

func (w *codeWriter) form(v value.Value) {
	if !w.isPlainList(v) {
		w.WriteString(printer.Brief(&w.m.Heap, v, w.limit))
		return
	}
	head := ""
	if v.Pair().Car.Is(value.KindSymbol) {
		head = v.Pair().Car.Symbol().Name
	} else if v.Pair().Car.Is(value.KindBuiltin) { // A rewrite, such as that of fn, puts builtins where people write names.
		head = w.m.BuiltinName(v.Pair().Car)
	}
	if head == "quote" {
		w.WriteByte('\'')
		w.form(v.Pair().Cdr)
		return
	}
	w.list(v, func(i int, item value.Value) {
		switch {
		case i == 0 && head != "":
			w.WriteString(head)
		case item.IsNil() && (i == 1 && head == `\` || i == 2 && head == "def"):
			w.WriteString("()")
		case i == 1 && (head == "let" || head == "fluid") && w.isPlainList(item):
			w.list(item, func(_ int, binding value.Value) { w.dotted(binding) })
		case i > 1 && (head == "cond" || head == "match"):
			w.dotted(item)
		default:
			w.form(item)
		}
	})
}

func (w *codeWriter) list(v value.Value, write func(i int, item value.Value)) {
	w.WriteByte('(')
	for i := 0; v.Is(value.KindPair) && w.Len() <= w.limit; i, v = i+1, v.Pair().Cdr {
		if i > 0 {
			w.WriteByte(' ')
		}
		write(i, v.Pair().Car)
	}
	if !v.IsNil() {
		w.WriteString(" . ")
		w.form(v)
	}
	w.WriteByte(')')
}

func (w *codeWriter) dotted(v value.Value) {
	if !w.isPlainList(v) {
		w.form(v)
		return
	}
	w.WriteByte('(')
	w.form(v.Pair().Car)
	w.WriteString(" . ")
	w.form(v.Pair().Cdr)
	w.WriteByte(')')
}
