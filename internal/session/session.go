// Package session puts an interpreter together, for the command, the REPL and package interp.
package session

import (
	"context"

	"github.com/mnml/mnml/builtins"
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/eval"
	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/machine/budget"
	"github.com/mnml/mnml/internal/scopes"
	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

// Config describes an interpreter. Its zero is a sandbox on the fast path.
type Config struct {
	Host   host.Config
	Limits budget.Limits
	Crawl  bool // use the reference evaluator
	Compat bool // follow the C interpreter; implies Crawl
	Strict bool
	// Embedded says that the interpreter may serve a single call, so code that runs once is not worth compiling.
	Embedded bool
	// Warnings, if set, is told of unfinished calls. machine.RaiseWarning makes them errors.
	Warnings func(m *machine.Machine, w machine.Warning)
	// Tracer, if set, makes the tracer for the new machine; it implies Crawl.
	Tracer func(m *machine.Machine) eval.Tracer
}

// Session is an interpreter.
type Session struct {
	*machine.Machine
	deferred deferredDefs
}

// New makes an interpreter.
func New(config Config) *Session {
	options := machine.Options{Strict: config.Strict, Limits: config.Limits, Library: builtins.Bind}
	if config.Compat {
		options.Dialect = kit.Compat()
	}
	m := machine.New(options)
	m.Host = host.New(config.Host, m)
	m.Break = func(stack *closure.Frame) value.Value { return scopes.PrintBreak(m, stack) }
	m.Warn = config.Warnings
	m.Evaluator = evaluatorFor(m, config)
	if cache, ok := m.Evaluator.(kit.Cache); ok {
		m.AddCache(cache)
	}
	return &Session{Machine: m}
}

// Do runs body under the context and the budgets, and then flushes the output.
func (s *Session) Do(ctx context.Context, body kit.Thunk) (value.Value, *value.Error) {
	result, err := s.Run(ctx, body)
	_, flushErr := s.Try(func() value.Value {
		s.Host.Flush()
		return value.Nil()
	})
	if err == nil || err.Kind == value.Quit && flushErr != nil {
		err = flushErr
	}
	return result, err
}

// EvalText evaluates the forms of a text, which messages call name, and returns the last value.
func (s *Session) EvalText(ctx context.Context, name string, text []byte) (value.Value, *value.Error) {
	return s.Do(ctx, func() value.Value { return s.EvalNamed(name, text) })
}

// EvalNamed is EvalText within a run. The text is kept only while an error can point into it.
func (s *Session) EvalNamed(name string, text []byte) value.Value {
	source := s.Sources.AddTransient(name, reader.Decode(text))
	return s.EvalSource(reader.FromBytes(source.Text()), source)
}
