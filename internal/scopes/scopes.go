// Package scopes makes the closure stack visible: it draws stacks, tells how a
// name resolves, and traces frames and names as a program runs. It reads a
// machine's frames and globals, changes none, and writes only to standard error.
//
// As in (closure), frames without names are left out. The others are numbered
// from #0 at the top, so a frame's number is its distance.
package scopes

import (
	"fmt"

	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/value"
)

// LastResult is the global in which the REPL keeps its last result.
const LastResult = "@"

// typeName is the kind of a value as a picture names it, in which a list of characters is a string.
func typeName(m *machine.Machine, v value.Value) string {
	if v.Is(value.KindPair) && m.IsString(v) {
		return "string"
	}
	return v.TypeName()
}

// Place returns FILE:LINE:COL, or "" for a position that is not known.
func Place(m *machine.Machine, pos value.Pos) string {
	at, ok := m.Sources.Locate(pos)
	if !ok {
		return ""
	}
	return Visible(fmt.Sprintf("%s:%d:%d", at.Source.Name, at.Line, at.Column))
}

// origin says what made the frames of a scope, and where that is written.
func origin(m *machine.Machine, scope *closure.Scope) string {
	return joinOrigin(scope, Place(m, scope.Pos))
}

// joinOrigin is origin for a place that has been worked out already.
func joinOrigin(scope *closure.Scope, place string) string {
	what, function := string(scope.Origin), Visible(scope.Label)
	if function == `\` {
		function = "a lambda"
	}
	switch scope.Origin {
	case closure.Call:
		what = "call of " + function
	case closure.Curry:
		what = "curried call of " + function
	case closure.List:
		what = "alist"
	case closure.Let, closure.With: // They go by their own names.
	}
	if place == "" || scope.Library {
		return what
	}
	return what + ", " + place
}

// framesOf returns the frames of a stack that have names, innermost first.
func framesOf(m *machine.Machine, stack *closure.Frame) (frames []*closure.Frame) {
	for f := stack; f != nil; f = f.Outer {
		m.Step(1)
		if len(f.Scope.Names) > 0 {
			frames = append(frames, f)
		}
	}
	return frames
}

// Captured returns the stack that a callable captured. A curried builtin has
// none, so one is made from the arguments that it has been given.
func Captured(m *machine.Machine, fn value.Value) *closure.Frame {
	if fn.Is(value.KindFunction) {
		return machine.FunctionOf(fn).Stack
	}
	stack, _ := closure.FromList(&m.Heap, m.Car(m.Cdr(fn)))
	if stack != nil {
		stack.Scope.Origin, stack.Scope.Label = closure.Curry, machine.NameOf(fn)
	}
	return stack
}

// isUsers reports whether the user, and not the library, gave a global its value.
func isUsers(name *value.Symbol) bool {
	switch name.Name {
	case LastResult, "ARGV", "ENV", "CONFIG":
		return false
	}
	return name.Bound && !isLibrarys(name)
}

// isLibrarys reports whether a global has its built-in meaning, or holds a function that load took from the library.
func isLibrarys(name *value.Symbol) bool {
	if !name.Library.IsNil() && value.Same(name.Global, name.Library) {
		return true
	}
	if !name.Global.Is(value.KindFunction) {
		return false
	}
	l := machine.FunctionOf(name.Global).Lambda
	return l.Scope.Library && l.Name == name.Name
}
