package session

import (
	"maps"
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
	bodies  map[*reader.Source]bodySet
	// size grows with what is kept, and what was left of it by the last sweep.
	size, swept int
}

type bodySet = map[weak.Pointer[value.Pair]]struct{}

const (
	entrySize = 128
	sweepSize = 1 << 20
)

// Prepare notes a function that is written in the current text.
func (t *texts) Prepare(l *machine.Lambda) {
	t.Evaluator.Prepare(l)
	if t.current != nil && writtenIn(t.current, l.Body) {
		bodies := t.bodies[t.current]
		before := len(bodies)
		bodies[weak.Make(l.Body.Pair())] = struct{}{}
		t.size += (len(bodies) - before) * entrySize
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
	if t.current = sources.Add(name, text); t.bodies[t.current] == nil {
		t.bodies[t.current] = bodySet{}
		t.size += len(text) + entrySize
	}
	return func() { t.current = outer }
}

func (t *texts) sweep(sources *reader.Sources) {
	t.size = 0
	for source, bodies := range t.bodies {
		maps.DeleteFunc(bodies, func(body weak.Pointer[value.Pair], _ struct{}) bool { return body.Value() == nil })
		if len(bodies) == 0 {
			sources.Remove(source)
			delete(t.bodies, source)
			continue
		}
		t.size += len(source.Text()) + (1+len(bodies))*entrySize
	}
	t.swept = t.size
}
