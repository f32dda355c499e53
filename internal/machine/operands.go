package machine

import "github.com/mnml/mnml/value"

// This file takes forms apart for the reference evaluator. The operands of the
// forms in progress lie on one stack, so that evaluating a form allocates nothing.

// operandStack has no values unless the machine crawls. Operands that do not fit go to the heap.
type operandStack struct {
	values []value.Value
	used   int
}

const (
	operandStackSize = 1024
	mostStacked      = 16 // operands of one form
)

// Crawl prepares the machine for running everything on the reference evaluator.
func (m *Machine) Crawl() {
	m.operands.values = make([]value.Value, operandStackSize)
}

// OperandMark returns the height to which ReleaseOperands comes back.
func (m *Machine) OperandMark() int { return m.operands.used }

// ReleaseOperands lets go of the operands that were taken since a mark.
func (m *Machine) ReleaseOperands(mark int) {
	for s := &m.operands; s.used > mark; {
		s.used--
		s.values[s.used] = value.Value{}
	}
}

// releaseArguments lets go of arguments that a call has copied, or they would
// keep the head of a long list alive while the function walks it.
func (m *Machine) releaseArguments(args []value.Value) {
	if mark := m.operands.used - cap(args); len(args) > 0 && mark >= 0 && &m.operands.values[mark] == &args[0] {
		m.ReleaseOperands(mark)
	}
}

// Forms is Elements for a list of forms. They last until they are released.
func (m *Machine) Forms(list value.Value) (forms []value.Value, end value.Value) {
	s := &m.operands
	if len(s.values)-s.used >= mostStacked {
		free, count, rest := (*[mostStacked]value.Value)(s.values[s.used:]), 0, list
		for ; count < len(free) && rest.Is(value.KindPair); count++ {
			free[count], rest = rest.Pair().Car, rest.Pair().Cdr
		}
		if rest.IsNil() {
			s.used += count
			return free[:count:count], rest
		}
		clear(free[:count])
	}
	return m.Elements(list)
}

// Operands returns the operands of a call of fn: those to evaluate, and the
// list of those that it takes as they are. Too many are an error.
func (m *Machine) Operands(fn, list value.Value) (evaluated []value.Value, unevaluated value.Value) {
	arity := ArityOf(fn)
	forms, end := m.Forms(list)
	switch {
	case arity.TakesForms && len(forms) >= arity.Max:
		return forms[:arity.Max], m.After(arity.Max, list)
	case !end.IsNil():
		panic(value.Errorf(value.SyntaxError, "the arguments are not a proper list: %s", m.Brief(list)))
	case arity.Exceeded(len(forms)):
		panic(TooMany(NameOf(fn), arity, len(forms)))
	}
	return forms, value.Nil()
}
