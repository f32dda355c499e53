// Package kit is all that the author of a builtin needs: how to declare one,
// check its arguments, make values, call functions back and reach the outside
// world. It knows nothing of how calls are made, or of either evaluator.
//
// A builtin raises an error by panicking with a *value.Error. A loop whose
// length the program controls must take steps, which the heap's walks do for it.
package kit

import (
	"reflect"

	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/machine/budget"
	"github.com/mnml/mnml/internal/machine/symbols"
	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

// Kit is one interpreter, as a builtin sees it.
type Kit struct {
	value.Heap    // makes and walks values
	symbols.Table // names and globals
	budget.Guard  // waits, and reserves memory
	Calls

	Dialect Dialect
	Host    *host.Host
	Sources reader.Sources
	// Break lets a person look at a stack, and returns the value of the (break).
	Break func(stack *closure.Frame) value.Value

	state  map[reflect.Type]any
	caches []Cache
}

// Thunk evaluates a piece of a form, on the stack where the form stands.
type Thunk = func() value.Value

// Calls is what a builtin may ask of the machine that runs it.
type Calls interface {
	// Callable turns an argument into a function, as a head is.
	Callable(v value.Value) value.Value
	// Call1, Call2 and CallWith call a function. Builtins use them through Apply and Callback.
	Call1(fn, x value.Value) value.Value
	Call2(fn, x, y value.Value) value.Value
	CallWith(fn value.Value, args []value.Value) value.Value
	// FunctionFromList makes a function of a plain list (ARGS CLOSURE . BODY).
	FunctionFromList(list value.Value) (function value.Value, ok bool)
	// About tells of a value for which IsCallable holds.
	About(fn value.Value) Function

	// EvalTop evaluates a form in the global scope.
	EvalTop(form value.Value) value.Value
	// EvalSource reads and evaluates one form at a time, and returns the last value.
	EvalSource(in reader.Input, source *reader.Source) value.Value
	// Stack returns the stack where the builtin was called. Its Role must be UsesStack.
	Stack() *closure.Frame
	// Assign changes the binding that a name resolves to on a stack, and returns the old value.
	Assign(name *value.Symbol, v value.Value, stack *closure.Frame) value.Value

	// Try runs body and returns the error that left it, if any. Raise it again with panic.
	Try(body Thunk) (value.Value, *value.Error)
	// Catch is Try for the errors that a program can catch. It raises the others again.
	Catch(body Thunk) (value.Value, *value.Error)

	// RunningBuiltin returns the name of the builtin, for a message.
	RunningBuiltin() string
	// CallPos returns the position of the innermost call that has one.
	CallPos() value.Pos
}

// Function is what a builtin can learn of a function.
type Function struct {
	Name      string // \ for a lambda
	Required  int    // how many more arguments it needs
	InLibrary bool   // it is one of the library's functions that are written in Lisp
}

// IsCallable reports whether v can be called as it is.
func IsCallable(v value.Value) bool {
	return v.Is(value.KindFunction) || v.Is(value.KindBuiltin) || v.Is(value.KindPartial)
}

// Apply calls a function once. Use a Callback for one that is called often.
func (m *Kit) Apply(fn value.Value, args ...value.Value) value.Value {
	switch len(args) {
	case 1:
		return m.Call1(fn, args[0])
	case 2:
		return m.Call2(fn, args[0], args[1])
	}
	return m.CallWith(fn, append([]value.Value(nil), args...)) // The copy keeps the caller's arguments off the heap.
}

// Callback is an argument that the running builtin calls again and again.
type Callback struct {
	calls Calls
	fn    value.Value
}

// Callback turns an argument into a function, as a head is.
func (m *Kit) Callback(v value.Value) Callback { return Callback{m.Calls, m.Callable(v)} }

// Call1 calls the function with one argument.
func (k *Callback) Call1(x value.Value) value.Value { return k.calls.Call1(k.fn, x) }

// Call2 calls the function with two arguments.
func (k *Callback) Call2(x, y value.Value) value.Value { return k.calls.Call2(k.fn, x, y) }

// ErrorValue returns what a handler receives for an error.
func (m *Kit) ErrorValue(err *value.Error) value.Value {
	if err.Thrown != nil {
		return *err.Thrown
	}
	return m.Cons(m.Symbol(string(err.Kind)), m.String(err.Message))
}

// NewReader returns a reader that evaluates `x and ~x on this interpreter.
// With a source, the forms it reads carry their positions.
func (m *Kit) NewReader(in reader.Input, source *reader.Source) *reader.Reader {
	return reader.New(in, reader.Config{
		Heap: &m.Heap, Intern: m.Intern, Eval: m.EvalTop, Source: source, Lenient: m.Dialect.LenientReader,
	})
}
