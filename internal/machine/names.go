package machine

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/value"
)

// Global returns the value that a name has under a stack, and whether it is bound.
func Global(name *value.Symbol, inLibrary bool) (value.Value, bool) {
	if inLibrary && !name.Library.IsNil() {
		return name.Library, true
	}
	return name.Global, name.Bound
}

// Lookup resolves a name on a stack, with the globals last.
func (m *Machine) Lookup(name *value.Symbol, stack *closure.Frame) (v value.Value, bound bool) {
	if found := stack.Find(&m.Heap, name); found.Frame != nil {
		v, bound = *found.Place(), true
	} else {
		v, bound = Global(name, stack.InLibrary())
	}
	if name == m.evalName {
		v = m.TieEval(v, stack)
	}
	return v, bound
}

// IsEvalName reports whether a name is eval, whose value depends on where it is written.
func (m *Machine) IsEvalName(name *value.Symbol) bool { return name == m.evalName }

// TieEval makes the builtin eval remember the stack where its name was
// written. Any other value is returned as it is.
func (m *Machine) TieEval(v value.Value, stack *closure.Frame) value.Value {
	if !v.Is(value.KindBuiltin) || m.DialectOn(stack).CallerScope {
		return v
	}
	if n := NativeOf(v); n.Builtin.Role == Evaluates && !n.tied {
		if stack = stack.ForEval(); m.lastEval.IsNil() || NativeOf(m.lastEval).stack != stack {
			m.lastEval = m.nativeValue(&Native{Builtin: n.Builtin, stack: stack, tied: true})
		}
		return m.lastEval
	}
	return v
}

// Unbound returns the error for a name that is bound nowhere.
func Unbound(name *value.Symbol) *value.Error {
	err := value.Errorf(value.UnboundError, "%s is not bound", name.Name)
	err.Name = name.Name
	return err
}

// SetGlobal gives a global a value.
func (m *Machine) SetGlobal(name *value.Symbol, v value.Value) {
	if name.Assumed {
		m.revoke(name, v)
	}
	name.Global, name.Bound, name.Set = v, true, true
}

func (m *Machine) revoke(name *value.Symbol, v value.Value) {
	if !value.Same(name.Global, v) {
		name.Assumed, name.Unfixed = false, true
		m.CodeChanged()
	}
}

// Assign changes the binding that a name resolves to, and returns the old value.
func (m *Machine) Assign(name *value.Symbol, v value.Value, stack *closure.Frame) (old value.Value) {
	switch found := stack.Find(&m.Heap, name); {
	case found.Frame != nil:
		old, *found.Place() = *found.Place(), v
	case name.Bound:
		old = name.Global
		m.SetGlobal(name, v)
	case !m.DialectOn(stack).LenientAssign:
		panic(Unbound(name))
	}
	return old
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

// Thunk evaluates a piece of a form, on the stack where the form stands.
type Thunk func() value.Value

// Fluid gives each global in turn the value of its thunk, until body is left.
func (m *Machine) Fluid(names []*value.Symbol, inits []Thunk, body Thunk) value.Value {
	saved := make([]value.Symbol, 0, len(names))
	defer func() {
		for i := len(saved) - 1; i >= 0; i-- {
			m.SetGlobal(names[i], saved[i].Global)
			names[i].Bound = saved[i].Bound
		}
	}()
	for i, name := range names {
		v := inits[i]()
		saved = append(saved, value.Symbol{Global: name.Global, Bound: name.Bound})
		m.SetGlobal(name, v)
	}
	return body()
}
