package scopes

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/eval"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/value"
)

const (
	tracedWidth = 40 // of a value
	maxIndent   = 20 // levels
)

type tracer struct {
	m      *machine.Machine
	places map[value.Pos]string // These are kept, because locating a position reads all the source before it.
}

// NewTracer returns a tracer that writes a line to standard error for each
// frame pushed and each name resolved, outside the library's own code.
func NewTracer(m *machine.Machine) eval.Tracer {
	return &tracer{m: m, places: map[value.Pos]string{}}
}

func (t *tracer) Pushed(frame *closure.Frame) {
	if frame.InLibrary() {
		return
	}
	bindings := make([]string, len(frame.Scope.Names))
	for i, name := range frame.Scope.Names {
		bindings[i] = Visible(name.Name) + " = " + Show(t.m, frame.Values[i], tracedWidth)
	}
	if len(bindings) == 0 {
		bindings = []string{"no names"}
	}
	t.write(len(framesOf(t.m, frame.Outer)), "push "+t.origin(frame)+": "+strings.Join(bindings, ", "))
}

func (t *tracer) Resolved(name value.Value, stack *closure.Frame) {
	if stack.InLibrary() {
		return
	}
	symbol, frames := name.Symbol(), framesOf(t.m, stack)
	line := "find " + Visible(symbol.Name)
	if place := t.place(name.Pos()); place != "" {
		line += ", " + place
	}
	switch found := stack.Find(&t.m.Heap, symbol); {
	case found.Frame != nil:
		how := "in"
		if found.IsLater() {
			how = "later in"
		}
		line += fmt.Sprintf(": %s %s #%d %s",
			Show(t.m, *found.Place(), tracedWidth), how, slices.Index(frames, found.Frame), t.origin(found.Frame))
	case symbol.Bound:
		line += ": " + Show(t.m, symbol.Global, tracedWidth) + " in the globals"
	default:
		line += ": unbound"
	}
	t.write(len(frames), line)
}

func (t *tracer) origin(f *closure.Frame) string { return joinOrigin(f.Scope, t.place(f.Scope.Pos)) }

func (t *tracer) place(pos value.Pos) string {
	place, known := t.places[pos]
	if !known {
		place = Place(t.m, pos)
		t.places[pos] = place
	}
	return place
}

func (t *tracer) write(height int, line string) {
	toStderr(t.m, strings.Repeat("  ", min(height, maxIndent))+line+"\n")
}

// toStderr writes to standard error, after what the program has printed so far.
func toStderr(m *machine.Machine, text string) {
	m.Host.Flush()
	m.Host.Stderr.Put([]byte(text))
	m.Host.Stderr.Done()
}
