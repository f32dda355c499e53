package cli

import (
	"context"
	"io"
	"os"
	"sync/atomic"
	"syscall"

	"golang.org/x/term"

	"github.com/mnml/mnml/closure"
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

	signal   atomic.Int32 // the first that asked the program to stop, or 0
	atPrompt atomic.Int32 // how many prompts of break are open; they own Ctrl-C
}

func newRun(o *options, std streams) *run {
	config := session.Config{
		Crawl: o.crawl, Compat: o.compat, Strict: o.strict, Limits: o.limits,
		Host: host.Config{
			Stdin: std.stdin, Stdout: std.stdout, Stderr: std.stderr,
			Unbuffered: isTerminal(std.stdout), Args: o.argv(),
		},
	}
	if !o.sandbox {
		config.Host.Grants = host.Grants{Files: true, Processes: true, Network: true, Environment: true}
	}
	if o.traceScope {
		config.Tracer = scopes.NewTracer
	}
	s := session.New(config)
	s.Host.AllowExec = true
	return &run{options: o, streams: std, s: s}
}

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

func (r *run) start() int {
	repl.SetTimeout(r.s, r.timeout)
	if len(r.texts) > 0 || len(r.args) > 0 || !r.interactive && !isTerminal(r.stdin) {
		if status, stay := r.script(); !stay {
			return status
		}
	}
	return r.close(repl.Run(r.s, r.stdin, r.stdout, r.stderr))
}

// script runs the program, and reports whether the REPL is to follow.
func (r *run) script() (status int, stay bool) {
	r.installBreak()
	ctx := context.Background()
	if r.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, r.timeout)
		defer cancel()
	}
	var ended atomic.Bool
	status, finished := r.watch(ctx, func() int {
		last, err := r.s.Do(ctx, r.program)
		status := r.conclude(last, err)
		signal := syscall.Signal(r.signal.Load())
		if r.interactive && (err == nil || err.Kind != value.Quit) && (signal == 0 || signal == syscall.SIGINT) {
			return status
		}
		ended.Store(true)
		return r.close(status)
	})
	return status, finished && !ended.Load()
}

// installBreak lets (break) open a prompt, at which Ctrl-C ends only what was typed there.
func (r *run) installBreak() {
	repl.InstallBreak(r.s, r.stdin, r.stdout, r.stderr)
	open := *machine.State[scopes.Prompt](r.s.Machine)
	if !isTerminal(r.stdin) {
		return
	}
	scopes.SetPrompt(r.s.Machine, func(stack *closure.Frame) value.Value {
		r.atPrompt.Add(1)
		defer r.atPrompt.Add(-1)
		return open(stack)
	})
}

// conclude shows how the program ended, and gives the exit status.
func (r *run) conclude(last value.Value, err *value.Error) int {
	signal := syscall.Signal(r.signal.Load())
	if err != nil && (err.Kind != value.Interrupt || signal == syscall.SIGINT) {
		r.explain(err)
	}
	switch {
	case err != nil && err.Kind == value.Quit && (signal == 0 || err.Cause == nil):
		return err.Status
	case signal != 0: // the same Ctrl-C may have ended the child or the pipe that the program waited for
		return statusSignal + int(signal)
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
	colour := isTerminal(r.stderr) && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"
	if text := report.Format(r.s.Machine, err, colour); text != "" {
		_, _ = io.WriteString(r.stderr, text)
	}
}

// close flushes and closes what the program left open. Output that is lost there fails a run that had succeeded.
func (r *run) close(status int) int {
	_, err := r.s.Try(func() value.Value {
		r.s.Host.Close()
		return value.Nil()
	})
	if err == nil || !err.Kind.Catchable() {
		return status
	}
	r.explain(err)
	return max(status, statusFailed)
}
