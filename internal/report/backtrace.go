package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/printer"
	"github.com/mnml/mnml/value"
)

const (
	innermostShown = 8 // calls at the start of a long backtrace
	outermostShown = 3 // and at its end
	argsShown      = 6
	argLength      = 30
)

// backtrace lists the calls in progress, unless the top-level form is the only one.
func (p *page) backtrace(err *value.Error) {
	trace := slices.DeleteFunc(slices.Clone(err.Trace), p.isPrivate)
	if len(trace) > 1 && trace[0].Pos == 0 && trace[1].Pos != 0 {
		trace = trace[1:] // the builtin whose call the caret already shows
	}
	if len(trace) == 0 || len(trace) == 1 && trace[0].Name == "" {
		return
	}
	inner, outer := len(trace), 0
	if err.Omitted > 0 {
		inner, outer = min(innermostShown, len(trace)-1), 1
	} else if len(trace) > innermostShown+outermostShown+1 {
		inner, outer = innermostShown, outermostShown
	}
	for _, entry := range trace[:inner] {
		p.call(entry)
	}
	if hidden := len(trace) - inner - outer + err.Omitted; hidden > 0 {
		p.line("  ", p.paint(grey, fmt.Sprintf("... %d more calls", hidden)))
	}
	for _, entry := range trace[len(trace)-outer:] {
		p.call(entry)
	}
}

// isPrivate reports whether a call is of one of the library's helpers, which no program can name.
func (p *page) isPrivate(entry value.TraceEntry) bool {
	if entry.Name == "" || entry.Pos != 0 {
		return false
	}
	name := p.m.Intern(entry.Name)
	return !name.Bound && !name.Library.IsNil()
}

func (p *page) call(entry value.TraceEntry) {
	what, place := "the top level", p.place(entry.Pos)
	if entry.Name != "" {
		words := []string{functionName(entry.Name)}
		for _, arg := range entry.Args[:min(len(entry.Args), argsShown)] {
			words = append(words, p.argument(arg))
		}
		if len(entry.Args) > argsShown {
			words = append(words, "...")
		}
		what = visible("(" + strings.Join(words, " ") + ")")
	}
	if place != "" {
		what += p.paint(grey, " at "+place)
	}
	p.line("  in ", what)
}

// argument shows a function by its name, which says more than the start of its list.
func (p *page) argument(v value.Value) string {
	if v.Is(value.KindFunction) || v.Is(value.KindBuiltin) {
		return functionName(machine.NameOf(v))
	}
	return printer.Brief(&p.m.Heap, v, argLength)
}

func functionName(name string) string {
	if name == `\` {
		return "<lambda>"
	}
	return name
}
