package trace

import (
	"cmp"
	"slices"
	"strings"

	"github.com/mnml/mnml/internal/analysis"
	"github.com/mnml/mnml/internal/check"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/report"
	"github.com/mnml/mnml/value"
)

// maxProblems bounds the warnings of a run, with those of the checker.
const maxProblems = 100

// shortened cuts a message, which can hold any text of the program's.
func shortened(message string) string {
	if len(message) <= textWidth {
		return message
	}
	return strings.ToValidUTF8(message[:textWidth], "") + "…"
}

// warned records a warning that the run gives.
func (r *recorder) warned(_ *machine.Machine, w machine.Warning) {
	if len(r.run.Problems) < maxProblems {
		r.run.Problems = append(r.run.Problems, Problem{At: r.place(w.Pos), Message: shortened("warning: " + w.Message), Hints: w.Hints, Step: r.now()})
	}
}

// failed records the error that ends the run.
func (r *recorder) failed(err *value.Error) {
	r.run.Problems = append(r.run.Problems, Problem{
		At: r.place(err.Pos), IsError: true, Message: shortened(err.Error()), Hints: report.Hints(r.m, err), Step: r.now(),
	})
}

// check adds what the checker finds where the run has met nothing, and puts all problems in order.
// It leaves out unused bindings, because a program about scope often has one on purpose.
func (r *recorder) check(program Program, compat bool) {
	const path = "program.l"
	met := r.run.Problems
	found := check.Problems(analysis.Of([]string{path}, analysis.Options{Compat: compat, Texts: map[string][]byte{path: program.Text}}))
	for _, p := range found {
		at := r.places[min(p.Start, len(program.Text))]
		// A run places the error of an unbound head at its form, and the checker at the name.
		isKnown := slices.ContainsFunc(met, func(known Problem) bool { return known.At == at || known.At == at-1 })
		if !p.Unused && !isKnown && len(r.run.Problems) < maxProblems {
			r.run.Problems = append(r.run.Problems, Problem{At: at, IsError: p.Severity == check.Error, Message: "--check: " + p.Message})
		}
	}
	slices.SortStableFunc(r.run.Problems, func(a, b Problem) int { return cmp.Compare(a.At, b.At) })
}
