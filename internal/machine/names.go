package machine

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

// Lookup resolves a name on a stack, with the globals last.
func (m *Machine) Lookup(name *value.Symbol, stack *closure.Frame) (v value.Value, bound bool) {
	return m.Evaluator.Lookup(name, stack)
}

// IsEvalName reports whether a name is eval, whose value depends on where it is written.
func (m *Machine) IsEvalName(name *value.Symbol) bool { return name == m.evalName }

// TieEval makes the builtin eval remember the stack where its name was
// written. Any other value is returned as it is.
func (m *Machine) TieEval(v value.Value, stack *closure.Frame) value.Value {
	if !v.Is(value.KindBuiltin) || m.DialectOn(stack).CallerScope {
		return v
	}
	if n := NativeOf(v); n.Builtin.Role == kit.Evaluates && !n.tied {
		if stack = stack.ForEval(); m.lastEval.IsNil() || NativeOf(m.lastEval).stack != stack {
			m.lastEval = m.nativeValue(&Native{Builtin: n.Builtin, stack: stack, tied: true})
		}
		return m.lastEval
	}
	return v
}

// Assign changes the binding that a name resolves to, and returns the old value.
func (m *Machine) Assign(name *value.Symbol, v value.Value, stack *closure.Frame) (old value.Value) {
	return m.Evaluator.Assign(name, v, stack)
}

// PushWith pushes the frame of a with, unless the alist is empty.
func (m *Machine) PushWith(alist value.Value, stack *closure.Frame, pos value.Pos) *closure.Frame {
	scope := closure.Scope{Origin: closure.With, Pos: pos, Library: stack.InLibrary()}
	frame, ok := closure.PushAlist(&m.Heap, scope, stack, alist)
	if !ok {
		panic(value.Errorf(value.TypeError, "with expects an alist of names, got %s", m.Brief(alist)))
	}
	return frame
}
