package session

import (
	"weak"

	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

// texts forgets the texts of EvalText from which no function is alive, so that
// a host can evaluate any number. Only the positions in errors depend on them.
// It stands in for the evaluator, to hear of each new function.
type texts struct {
	machine.Evaluator
	current *reader.Source
	claims  map[*reader.Source]weakClaim
	// size grows with what is kept, and what was left of it by the last sweep.
	size, swept int
}

type weakClaim = weak.Pointer[machine.TextClaim]

const (
	entrySize = 128
	sweepSize = 1 << 20
)

// Prepare gives a function that is written in the current text the claim on it.
func (t *texts) Prepare(l *machine.Lambda) {
	t.Evaluator.Prepare(l)
	if t.current == nil || !writtenIn(t.current, l.Body) {
		return
	}
	if l.Claim = t.claims[t.current].Value(); l.Claim == nil {
		l.Claim = &machine.TextClaim{Source: t.current}
		t.claims[t.current] = weak.Make(l.Claim)
	}
}

// writtenIn looks at the forms too, as a body that was built at run time has no position itself.
func writtenIn(source *reader.Source, body value.Value) bool {
	for ; body.Is(value.KindPair); body = body.Pair().Cdr {
		if source.Holds(body.Pos()) || source.Holds(body.Pair().Car.Pos()) {
			return true
		}
	}
	return false
}

// enter makes a source the current one, until leave is called.
func (t *texts) enter(sources *reader.Sources, name string, text []byte) (leave func()) {
	outer := t.current
	if outer == nil && t.size > 2*t.swept+sweepSize {
		t.sweep(sources)
	}
	t.current = sources.Add(name, text)
	if _, known := t.claims[t.current]; !known {
		t.claims[t.current] = weakClaim{}
		t.size += len(text) + entrySize
	}
	return func() { t.current = outer }
}

func (t *texts) sweep(sources *reader.Sources) {
	t.size = 0
	for source, claim := range t.claims {
		if claim.Value() == nil {
			sources.Remove(source)
			delete(t.claims, source)
			continue
		}
		t.size += len(source.Text()) + entrySize
	}
	t.swept = t.size
}
