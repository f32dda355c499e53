package cli

import (
	"context"
	"io"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"

	"golang.org/x/term"

	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/repl"
	"github.com/mnml/mnml/internal/report"
	"github.com/mnml/mnml/internal/scopes"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/value"
)

// run is one program on one interpreter.
type run struct {
	*options
	streams
	s *session.Session
	// failedAt ends the report of an error with the line of input that -n had reached.
	failedAt string

	signals   chan os.Signal
	stoppedBy atomic.Int32 // the first signal that asked the program to stop, or 0
	atPrompt  func() bool  // reports whether break has opened a prompt, which then owns the terminal and Ctrl-C
}

func newRun(o *options, std streams) *run {
	// Subscribing starts threads, which takes as long as making the interpreter.
	subscribed := make(chan chan os.Signal, 1)
	go func() { subscribed <- subscribe() }()
	config := session.Config{
		Crawl: o.crawl, Compat: o.compat, Strict: o.strict, Limits: o.limits,
		Host: host.Config{
			Stdin: std.stdin, Stdout: std.stdout, Stderr: std.stderr,
			Unbuffered: isTerminal(std.stdout), Args: o.argv(),
		},
	}
	config.Limits.OwnsProcess = true
	switch {
	case o.warnings == "error":
		config.Warnings = machine.RaiseWarning
	case o.warnings == "on" || o.warnings == "" && !o.compat:
		config.Warnings = std.warn
	}
	if !o.sandbox {
		config.Host.Grants = host.Grants{Files: true, Processes: true, Network: true, Environment: true}
	}
	if o.traceScope {
		config.Tracer = scopes.NewTracer
	}
	s := session.New(config)
	s.Host.AllowExec = true
	return &run{options: o, streams: std, s: s, signals: <-subscribed}
}

// warn shows a warning after the output that came before it.
func (std streams) warn(m *machine.Machine, w machine.Warning) {
	m.Host.Flush()
	if isTerminal(std.stdout) && isTerminal(std.stderr) {
		m.Host.Stdout.EndLine()
	}
	_, _ = io.WriteString(std.stderr, report.Warning(m, w, std.colourErrors()))
}

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

func (r *run) start() int {
	repl.SetTimeout(r.s, r.timeout)
	if len(r.texts) > 0 || len(r.args) > 0 || !r.interactive && !isTerminal(r.stdin) {
		if end := r.script(); !end.stay {
			return end.status
		}
	}
	signal.Stop(r.signals) // the REPL has its own use for them
	return r.close(repl.Run(r.s, r.stdin, r.stdout, r.stderr))
}

// ending is what follows a script: the REPL, or an exit status.
type ending struct {
	stay   bool
	status int
}

func (r *run) script() ending {
	r.atPrompt = repl.InstallBreak(r.s, r.stdin, r.stdout, r.stderr)
	ctx := context.Background()
	if r.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, r.timeout)
		defer cancel()
	}
	return r.watch(ctx, func() ending {
		last, err := r.s.Do(ctx, r.program)
		status, sig := r.conclude(last, err), syscall.Signal(r.stoppedBy.Load())
		if r.interactive && (err == nil || err.Kind != value.Quit) && (sig == 0 || sig == syscall.SIGINT) {
			return ending{stay: true}
		}
		return ending{status: r.close(status)}
	})
}

// conclude shows how the program ended, and gives the exit status.
func (r *run) conclude(last value.Value, err *value.Error) int {
	sig := syscall.Signal(r.stoppedBy.Load())
	if err != nil && (err.Kind != value.Interrupt || sig == syscall.SIGINT) {
		r.explain(err)
	}
	switch {
	case err != nil && err.Kind == value.Quit && (sig == 0 || err.Cause == nil):
		return err.Status
	case sig != 0: // the same Ctrl-C may have ended the child or the pipe that the program waited for
		return statusSignal + int(sig)
	case err != nil && err.Kind == value.Interrupt: // asked for at the prompt of break
		return statusSignal + int(syscall.SIGINT)
	case err != nil:
		return statusFailed
	case last.IsNil() && r.s.Dialect.NilFails:
		return statusNilValue
	}
	return statusOK
}

func (r *run) explain(err *value.Error) {
	text := report.Format(r.s.Machine, err, r.colourErrors())
	switch {
	case text == "":
		return
	case !isTerminal(r.stderr):
	case r.stoppedBy.Load() != 0:
		text = "\n" + text // the terminal has echoed ^C
	case isTerminal(r.stdout):
		_ = r.attempt(r.s.Host.Stdout.EndLine) // the error to show is the first one
	}
	_, _ = io.WriteString(r.stderr, text+r.failedAt)
	r.failedAt = ""
}

func (r *run) attempt(action func()) *value.Error {
	_, err := r.s.Try(func() value.Value {
		action()
		return value.Nil()
	})
	return err
}

// close flushes and closes what the program left open. Output that is lost there fails a run that had succeeded.
func (r *run) close(status int) int {
	err := r.attempt(r.s.Host.Close)
	if err == nil || !err.Kind.Catchable() {
		return status
	}
	r.explain(err)
	return max(status, statusFailed)
}
