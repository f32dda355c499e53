package closure

import (
	"slices"

	"github.com/mnml/mnml/value"
)

// Under --compat a lambda captures its maker's callers too. One that a let
// binds would then take a caller's function of the same name for itself. In
// the C interpreter its tail calls of that name stay its own, and so here.

func (f *Frame) isCallOfDef() bool { return f.Scope.Origin == Call && f.Scope.Label != `\` }

func (f *Frame) binds(name *value.Symbol) bool {
	return slices.Contains(f.Scope.Names[:f.Scope.Visible], name)
}

// InheritsFromCaller reports whether a name is bound on the stack, but not by the code around its top.
func (f *Frame) InheritsFromCaller(h *value.Heap, name *value.Symbol) bool {
	for ; f != nil && !f.binds(name); f = f.Outer {
		if f.isCallOfDef() {
			return f.Find(h, name).Frame != nil
		}
	}
	return false
}

// PushItself returns a function's stack with a frame, which no crawl sees, that names the function.
func PushItself(h *value.Heap, stack *Frame, name *value.Symbol, function value.Value) *Frame {
	return Push(h, &Scope{Origin: itself, Label: name.Name}, stack, []value.Value{function})
}

// Itself returns the running function, if PushItself gave it this name and it has not shadowed that.
func (f *Frame) Itself(name *value.Symbol) (function value.Value, ok bool) {
	for ; f != nil && !f.binds(name); f = f.Outer {
		if f.Scope.Origin == Call {
			if own := f.Outer; own != nil && own.Scope.Origin == itself && own.Scope.Label == name.Name {
				return own.Values[0], true
			}
			break
		}
	}
	return value.Nil(), false
}
