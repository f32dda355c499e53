// Package machine holds the state of one interpreter, and everything about
// running a program that the two evaluators share: globals, functions, calls,
// currying, errors and limits.
package machine

import (
	"reflect"
	"slices"

	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/printer"
	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

// Evaluator is what differs between the reference evaluator and the fast path.
type Evaluator interface {
	// Prepare sets the Run of a new lambda.
	Prepare(l *Lambda)
	// EvalIn evaluates x in the call c, whose Env is the site's stack.
	EvalIn(c *Call, x value.Value, site Site) value.Value
}

// Library gives a symbol its built-in meaning, if it has one, when it is first used.
type Library func(m *Machine, name *value.Symbol)

// Options configure a machine.
type Options struct {
	Dialect Dialect
	Strict  bool // reading an unbound name is an error
	Limits  Limits
	Library Library
}

// Machine is one interpreter. Only Interrupt may be called from another goroutine.
type Machine struct {
	value.Heap
	// Top is the call in progress. Compiled code sets it only before it calls
	// into anything that can raise an error, take a step or call back.
	Top *Call
	// Epoch ends when something that compiled code assumed stops being true.
	Epoch *Epoch

	Options
	Evaluator Evaluator
	Host      *host.Host
	Sources   reader.Sources

	symbols     symbolTable
	state       map[reflect.Type]any
	evalName    *value.Symbol
	evalLambda  Lambda
	topLambda   Lambda
	lastBuiltin int
	lastEval    value.Value // what TieEval made last, which a loop asks for again
	views       int         // list views of functions that are being made
	control
}

// Epoch is a span of time in which compiled code stays valid.
type Epoch struct{ Over bool }

// New makes a machine. The caller sets its Evaluator and Host before use.
func New(options Options) *Machine {
	m := &Machine{
		Options:     options,
		Epoch:       &Epoch{},
		symbols:     newSymbolTable(),
		lastBuiltin: firstHostBuiltin,
	}
	m.Init(m, options.Limits.Memory)
	m.initControl()
	m.evalLambda = Lambda{Name: "eval", Run: runEval}
	m.topLambda = Lambda{Run: runTop}
	m.evalName = m.Intern("eval")
	m.evalName.Local = true // its value depends on the stack, as if a frame bound it
	return m
}

func runEval(c *Call) value.Value {
	return c.M.Evaluator.EvalIn(c, c.Slots[0], Site{Stack: c.Env, Tail: true})
}

// runTop makes no tail call, so that a backtrace always ends at the top-level form.
func runTop(c *Call) value.Value { return c.M.Evaluator.EvalIn(c, c.Slots[0], Site{}) }

// Intern returns the symbol with the given name.
func (m *Machine) Intern(name string) *value.Symbol {
	if s := m.symbols.find(name); s != nil {
		return s
	}
	s := &value.Symbol{Name: string([]byte(name))} // a copy, in case name is part of a long text
	value.Charge(&m.Heap, s, symbolSize+len(name))
	m.symbols.add(s)
	m.Library(m, s)
	return s
}

// Symbol is Intern as a value.
func (m *Machine) Symbol(name string) value.Value { return m.Intern(name).Value() }

// Symbols returns the symbols that have been used so far, in no order.
func (m *Machine) Symbols() []*value.Symbol { return slices.Clone(m.symbols.all) }

// State returns the machine's one T, made on first use. Builtins keep caches and the like there.
func State[T any](m *Machine) *T {
	key := reflect.TypeFor[T]()
	if state, ok := m.state[key].(*T); ok {
		return state
	}
	if m.state == nil {
		m.state = map[reflect.Type]any{}
	}
	state := new(T)
	m.state[key] = state
	return state
}

// Brief prints a value, cut short, for a message.
func (m *Machine) Brief(v value.Value) string { return printer.Brief(&m.Heap, v, 80) }

// CodeChanged ends the epoch, so that all compiled code is made again.
func (m *Machine) CodeChanged() {
	m.Epoch.Over = true
	m.Epoch = &Epoch{}
}

// NewReader returns a reader that evaluates `x and ~x on this machine.
// With a source, the forms it reads carry their positions.
func (m *Machine) NewReader(in reader.Input, source *reader.Source) *reader.Reader {
	return reader.New(in, reader.Config{
		Heap: &m.Heap, Intern: m.Intern, Eval: m.EvalTop, Source: source, Lenient: m.Dialect.LenientReader,
	})
}

// EvalSource reads and evaluates one form at a time, and returns the last value.
func (m *Machine) EvalSource(in reader.Input, source *reader.Source) (last value.Value) {
	forms := m.NewReader(in, source)
	for form, ok := forms.Read(); ok; form, ok = forms.Read() {
		last = m.EvalTop(form)
	}
	return last
}
