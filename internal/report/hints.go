package report

import (
	"slices"

	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/machine/symbols"
	"github.com/mnml/mnml/value"
)

const (
	maxHints   = 3
	maxCallers = 6 // how many places of the backtrace are searched for a cause
)

// inquiry looks for what caused an error.
type inquiry struct {
	m       *machine.Machine
	err     *value.Error
	form    *node   // the failing form, or nil if it is not known
	callers []*node // the calls that led to it, innermost first
	hints   []string
}

func hints(m *machine.Machine, err *value.Error) []string {
	if !err.Kind.Catchable() || err.Thrown != nil {
		return nil
	}
	q := &inquiry{m: m, err: err, form: formAt(m, err.Pos)}
	seen := []value.Pos{0, err.Pos}
	for _, entry := range err.Trace {
		if !slices.Contains(seen, entry.Pos) && len(q.callers) < maxCallers {
			seen = append(seen, entry.Pos)
			if caller := formAt(m, entry.Pos); caller != nil {
				q.callers = append(q.callers, caller)
			}
		}
	}
	switch err.Kind {
	case value.SyntaxError:
		q.unclosed()
		q.malformed()
	case value.UnboundError:
		q.unbound()
	case value.TypeError, value.ArithError:
		q.wrongValue()
	case value.ArityError:
		q.tooMany()
	case value.DepthError:
		q.tooDeep()
	}
	return q.hints
}

func (q *inquiry) hint(text string) {
	if text != "" && len(q.hints) < maxHints && !slices.Contains(q.hints, text) {
		q.hints = append(q.hints, text)
	}
}

// global returns the value of a name that no form around n binds.
func (q *inquiry) global(n *node) (v value.Value, bound bool) {
	if n.name() == "" || has(scopeAt(n).locals, n.name()) {
		return v, false
	}
	return symbols.Global(q.m.Intern(n.name()), false)
}
