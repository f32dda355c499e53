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

	root        Call // stands for the host program, below the first call
	depth       budget.Depth
	evalName    *value.Symbol
	evalLambda  Lambda
	topLambda   Lambda
	lastBuiltin int
	lastEval    value.Value // what TieEval made last, which a loop asks for again
	views       int         // list views of functions that are being made
}

// New makes a machine. The caller sets its Evaluator and Host before use.
func New(options Options) *Machine {
	m := &Machine{Strict: options.Strict, lastBuiltin: firstHostBuiltin}
	m.Calls, m.Dialect = m, options.Dialect
	m.Init(m, options.Limits.Memory)
	m.Table = symbols.NewTable(&m.Heap, func(name *value.Symbol) { options.Library(m, name) })
	budget.Init(&m.Guard, options.Limits, &m.Heap, &m.Table, records{m})
	m.evalLambda = Lambda{Name: "eval", Run: runEval}
	m.topLambda = Lambda{Run: runTop}
	m.root = Call{M: m, Lambda: &m.topLambda, StackLeft: budget.SegmentSize}
	m.Top = &m.root
	m.evalName = m.Intern("eval")
	m.evalName.Local = true // Its value depends on the stack, as if a frame bound it.
	return m
}

// Of returns the machine behind a kit, for the code that puts a library together.
func Of(k *kit.Kit) *Machine { return k.Calls.(*Machine) } //nolint:forcetypeassert // Only New makes a kit.

// EvalTop evaluates a top-level form.
func (m *Machine) EvalTop(x value.Value) value.Value { return m.EvalTopOn(x, nil) }

// EvalTopOn is EvalTop for a form that is typed at a prompt which stands on a stack.
func (m *Machine) EvalTopOn(x value.Value, stack *closure.Frame) value.Value {
	c := m.Top
	g := c.Push(invokeCost)
	g.Lambda, g.Env, g.Slots[0], g.Pos = &m.topLambda, stack, x, x.Pos()
	return c.finish(g)
}

// runTop makes no tail call, so that a backtrace always ends at the top-level form.
func runTop(c *Call) value.Value { return c.M.Evaluator.EvalIn(c, c.Slots[0], Site{Stack: c.Env}) }

func runEval(c *Call) value.Value {
	return c.M.Evaluator.EvalIn(c, c.Slots[0], Site{Stack: c.Env, Tail: true})
}

// Brief prints a value, cut short, for a message.
func (m *Machine) Brief(v value.Value) string { return printer.Brief(&m.Heap, v, 80) }
