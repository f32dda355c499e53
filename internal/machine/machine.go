// Package machine is the call protocol that the two evaluators share: what a
// function is, how it is called and curried, the records of the calls in
// progress, and the backtraces made from them.
//
// It leaves evaluating a form to an Evaluator, globals to package symbols and
// limits to package budget. Builtins see it only through package kit.
package machine

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine/budget"
	"github.com/mnml/mnml/internal/machine/symbols"
	"github.com/mnml/mnml/printer"
	"github.com/mnml/mnml/value"
)

// Evaluator is what differs between the reference evaluator and the fast path.
type Evaluator interface {
	// Prepare sets the Run of a new lambda.
	Prepare(l *Lambda)
	// EvalIn evaluates x in the call c, whose Env is the site's stack.
	EvalIn(c *Call, x value.Value, site Site) value.Value

	// The rest is defined by the reference evaluator alone.

	// Lookup resolves a name on a stack, with the globals last.
	Lookup(name *value.Symbol, stack *closure.Frame) (v value.Value, bound bool)
	// Assign is the builtin <-.
	Assign(name *value.Symbol, v value.Value, stack *closure.Frame) (old value.Value)
	// Eval is the builtin eval.
	Eval(args []value.Value, site Site) value.Value
}

// Observer is a tracer that wants to follow the reference evaluator step by step.
type Observer interface {
	// Entered tells of a list that is evaluated. Left gets the mark that it
	// returns, unless an error or an escape leaves the form.
	Entered(form value.Value, stack *closure.Frame) (mark int)
	// Continued tells of a list that takes the place of the present one, as a branch of an if does.
	Continued(form value.Value, stack *closure.Frame)
	// Left tells of a form's value, which is Pending if the form made a tail call.
	Left(mark int, v value.Value)
	// Opened tells of the frame of a let, or of a round of a loop, before any binding is made.
	Opened(frame *closure.Frame)
	// Bound tells that more of that frame's values have been made.
	Bound(frame *closure.Frame)
	// Captured tells of the function that a lambda has made.
	Captured(function value.Value)
	// Assigned tells of a <-, setq or def. The binding has no frame if it is a global.
	Assigned(name *value.Symbol, binding closure.Binding)
}

// Options configure a machine.
type Options struct {
	Dialect kit.Dialect
	Strict  bool // reading an unbound name is an error
	Limits  budget.Limits
	// Library gives a symbol its built-in meaning, if it has one, when it is first used.
	Library func(m *Machine, name *value.Symbol)
}

// Machine is one interpreter. Only Interrupt may be called from another goroutine.
type Machine struct {
	kit.Kit
	// Top is the call in progress. Compiled code sets it only before it calls
	// into anything that can raise an error, take a step or call back.
	Top       *Call
	Evaluator Evaluator
	Strict    bool
	// Captures counts the times that a view was handed out, or a function was
	// curried. While it stays the same, nothing has taken hold of a view.
	Captures int
	// Warn, if set, is told of each place where a call curries to no use.
	Warn func(m *Machine, w Warning)

	operands   operandStack
	warned     map[value.Pos]bool
	undecided  unfinished // the value of the last top-level form, if that curried
	exits      []exit     // of the escapes in progress, outermost first
	lastExit   int
	leave      value.Value // the builtin that leaves one, once it is needed
	spareViews *View

	root        Call // stands for the host program, below the first call
	depth       budget.Depth
	evalName    *value.Symbol
	lastBuiltin int
	lastEval    value.Value // what TieEval made last, which a loop asks for again
	views       int         // list views of functions that are being made
}

// These stand in the records of calls that run no function. They are never changed, so all machines share them.
var (
	topLambda  = Lambda{Run: runTop}
	evalLambda = Lambda{Name: "eval", Run: runEval}
	partLambda = Lambda{Run: runEval} // is eval for a part of a call, which backtraces do not show apart
)

// New makes a machine. The caller sets its Evaluator and Host before use.
func New(options Options) *Machine {
	m := &Machine{Strict: options.Strict, lastBuiltin: firstHostBuiltin}
	m.Calls, m.Dialect = m, options.Dialect
	m.Init(m, options.Limits.Memory)
	library := options.Library
	m.Table = symbols.NewTable(&m.Heap, func(name *value.Symbol) { library(m, name) })
	budget.Init(&m.Guard, options.Limits, &m.Heap, &m.Table, records{m})
	m.root = Call{M: m, Lambda: &topLambda, StackLeft: budget.SegmentSize}
	m.Top = &m.root
	m.evalName = m.Intern("eval")
	m.evalName.Local = true // Its value depends on the stack, as if a frame bound it.
	return m
}

// Of returns the machine behind a kit, for the code that puts a library together.
func Of(k *kit.Kit) *Machine { return k.Calls.(*Machine) } //nolint:forcetypeassert // Only New makes a kit.

func runEval(c *Call) value.Value {
	return c.M.Evaluator.EvalIn(c, c.Slots[0], Site{Stack: c.Env, Use: kit.Tail})
}

// Brief prints a value, cut short, for a message.
func (m *Machine) Brief(v value.Value) string { return printer.Brief(&m.Heap, v, 80) }
