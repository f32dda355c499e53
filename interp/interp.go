// Package interp runs mnml inside a Go program.
//
//	in := interp.New(interp.Config{Stdout: os.Stdout})
//	err := in.Define("shout", strings.ToUpper)
//	v, err := in.Eval(ctx, `(def greet (name) (shout name))`)
//	v, err = in.Call(ctx, "greet", "ada")
//
// The zero [Config] is a sandbox: a program touches only what its Config grants
// and what the host defines. A context stops a running program, and so do the
// budgets of a Config or a [Meter]. Whatever a program does comes back as a
// [Value] or an [*Error], and the interpreter stays usable. The package never
// exits the process, handles a signal or changes a setting of the runtime.
//
// A service that runs one script for many requests reads it once with [Compile],
// and runs it in a new interpreter for each. Go values are copied, unless a
// [Ref] hands them over by reference.
//
// docs/embedding.md has the rules of conversion, and docs/limits.md says what
// the budgets count.
package interp

import (
	"context"
	"io"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine/budget"
	"github.com/mnml/mnml/internal/machine/symbols"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/value"
)

// Config describes an interpreter. Its zero is a sandbox without budgets.
type Config struct {
	// The standard streams. A nil Stdin is empty, and a nil writer discards.
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	// Args is ARGV: by custom the script's name, then its arguments.
	Args []string

	// Files grants the operating system's files, to read and to write.
	Files bool
	// FS grants its files, to read and to load, in place of the operating system's.
	FS fs.FS
	// Processes grants starting other programs, which no grant or budget binds.
	Processes bool
	// Network grants connecting and listening.
	Network bool
	// Environment grants the environment variables, as ENV.
	Environment bool

	// Modules are what (load 'name) may bind: for each module, names and their Go
	// values. They are converted as by Define, at each load. The maps are only
	// read, so any number of interpreters may share them.
	Modules map[string]map[string]any

	// MaxSteps bounds the work of each Eval, Run or Call. Zero means no bound.
	MaxSteps int64
	// MaxMemory bounds the bytes that the interpreter keeps alive. Zero means no bound.
	MaxMemory int64

	// Warn is told, once for each place, of a call that lacks an argument and whose
	// result is thrown away, tested or printed. It must not call the interpreter.
	// Without it there are no warnings.
	Warn func(Problem)

	// Strict makes reading an unbound name an error.
	Strict bool
	// Crawl uses the reference evaluator, which is slower and gives the same results.
	Crawl bool
	// Compat follows the C interpreter of Minima.l.
	Compat bool
}

// Interp is an interpreter. It serves one call at a time, and a Go function
// that it is running may call it again; any other overlap is [ErrBusy].
// Interpreters share nothing, so any number can run in parallel.
type Interp struct {
	session   *session.Session
	exclusion exclusion
	// lastFailure is the latest error of a Go function, and lastError the latest one handed out.
	lastFailure *value.Error
	lastError   *Error
	*fromHost
}

// fromHost is what the Go program has handed over. It lies behind a pointer, so that an Interp is comparable.
type fromHost struct {
	meters   []*Meter // that the calls in progress are under
	modules  map[string]map[string]any
	accesses []*access // of the latest Refs
	// spareObjects are allocated and not yet in use. They last for one call, as they keep their neighbours alive.
	spareObjects []object
}

// New makes an interpreter.
func New(config Config) *Interp {
	in := &Interp{fromHost: &fromHost{modules: config.Modules}}
	in.session = session.New(session.Config{
		Host: host.Config{
			Stdin: config.Stdin, Stdout: config.Stdout, Stderr: config.Stderr, Args: slices.Clone(config.Args),
			Modules: hostModules{in},
			Grants: host.Grants{
				Files: config.Files, FS: config.FS, Processes: config.Processes,
				Network: config.Network, Environment: config.Environment,
			},
		},
		Limits: budget.Limits{Steps: config.MaxSteps, Memory: config.MaxMemory},
		Strict: config.Strict, Crawl: config.Crawl, Compat: config.Compat,
		Embedded: true, Warnings: in.warnings(config.Warn),
	})
	return in
}

// Eval evaluates the forms of a text and returns the last value. Errors call the text "eval".
func (in *Interp) Eval(ctx context.Context, text string) (Value, error) {
	return in.EvalNamed(ctx, "eval", text)
}

// EvalNamed is Eval for a text that errors call name, such as that of its file.
func (in *Interp) EvalNamed(ctx context.Context, name, text string) (Value, error) {
	return in.run(ctx, func() value.Value { return in.session.EvalNamed(name, []byte(text)) })
}

// Call calls the global function of the given name, with Go values as its arguments.
func (in *Interp) Call(ctx context.Context, name string, args ...any) (Value, error) {
	return in.run(ctx, func() value.Value {
		symbol := in.session.Intern(name)
		if symbol.Global.Is(value.KindFunction) && !in.session.Dialect.CallerScope {
			return in.apply(symbol.Global, args) // This spares the call the steps of resolving a head.
		}
		return in.apply(symbol.Value(), args)
	})
}

// Define gives a global a Go value. A Go function becomes a builtin: it may
// take a context first, and its error or its panic becomes a Lisp error.
func (in *Interp) Define(name string, v any) error {
	return in.inspect(func() {
		converted := in.encodeGlobal(name, v)
		in.session.SetGlobal(in.session.Intern(name), converted)
	})
}

// Global returns the value of a global. An unbound name is an [UnboundError].
func (in *Interp) Global(name string) (Value, error) {
	return in.serve(func() (value.Value, *value.Error) {
		return in.session.Try(func() value.Value {
			symbol := in.session.Intern(name)
			if !symbol.Bound {
				panic(symbols.Unbound(symbol))
			}
			return symbol.Global
		})
	})
}

// Close closes the files, pipes and sockets that programs have left open.
// An interpreter that was granted none of them needs no Close.
func (in *Interp) Close() error { return in.inspect(in.session.Host.Close) }

// encodeGlobal converts the value of a global.
func (in *Interp) encodeGlobal(name string, v any) value.Value {
	if !isName(name) {
		panic(value.Errorf(value.SyntaxError, "%q is not a name that can be defined", name))
	}
	return in.encodeAny(v, name)
}

func isName(name string) bool {
	reserved := []string{"", "NIL", "T", "_", "."}
	return !slices.Contains(reserved, name) && !value.IsNumeral(name) && name[0] != ';' &&
		!strings.ContainsAny(name, "()[]\"'`~#^") && !strings.ContainsFunc(name, unicode.IsSpace)
}

// hostModules offers Config.Modules to load.
type hostModules struct{ in *Interp }

func (h hostModules) Names(module string) []string {
	members, offered := h.in.modules[module]
	if !offered {
		return nil
	}
	names := slices.AppendSeq(make([]string, 0, len(members)), maps.Keys(members))
	slices.Sort(names)
	return names
}

func (h hostModules) Value(module, name string) value.Value {
	return h.in.encodeGlobal(name, h.in.modules[module][name])
}

// serve does one piece of work for the host, unless another call is inside the interpreter.
func (in *Interp) serve(work func() (value.Value, *value.Error)) (Value, error) {
	if !in.exclusion.begin() {
		return Value{}, ErrBusy
	}
	defer in.exclusion.end()
	result, err := work()
	in.spareObjects = nil
	if err != nil {
		return Value{}, in.export(err)
	}
	return Value{in, result}, nil
}

// run serves work that evaluates, under the context and the budgets.
func (in *Interp) run(ctx context.Context, body kit.Thunk) (Value, error) {
	return in.serve(func() (value.Value, *value.Error) {
		return in.session.Do(ctx, func() value.Value { return in.metered(metersOf(ctx), body) })
	})
}

// inspect serves work that evaluates nothing.
func (in *Interp) inspect(body func()) error {
	_, err := in.serve(func() (value.Value, *value.Error) {
		return in.session.Try(func() value.Value {
			body()
			return value.Nil()
		})
	})
	return err
}
