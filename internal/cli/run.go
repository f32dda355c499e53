package cli

import (
	"context"
	"io"
	"os"
	"sync/atomic"
	"syscall"

	"golang.org/x/term"

	"github.com/mnml/mnml/builtins"
	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/report"
	"github.com/mnml/mnml/internal/scopes"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/reader"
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
	ctx := context.Background()
	if r.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, r.timeout)
		defer cancel()
	}
	status, _ := r.watch(ctx, func() int { return r.close(r.conclude(r.s.Do(ctx, r.program))) })
	return status
}

func (r *run) program() (last value.Value) {
	switch {
	case len(r.texts) > 0:
		for _, t := range r.texts {
			last = r.evalText(t.flag, []byte(t.source))
			if t.flag == "-p" {
				r.s.Apply(r.s.Intern("printl").Library, last)
			}
		}
		return last
	case len(r.args) == 0 || r.args[0] == "-":
		source := r.s.Sources.AddStream(stdinName)
		return r.s.EvalSource(newSharedScript(r.s.Host.Stdin, source), source)
	case r.sandbox:
		return r.sandboxedFile(r.args[0])
	}
	return builtins.RunFile(r.s.Machine, r.args[0])
}

func (r *run) evalText(name string, text []byte) value.Value {
	source := r.s.Sources.Add(name, reader.Decode(text))
	return r.s.EvalSource(reader.FromBytes(source.Text()), source)
}

// sandboxedFile runs the one file that a sandbox may read, on a host that has no other.
func (r *run) sandboxedFile(path string) value.Value {
	trusted := host.New(host.Config{Grants: host.Grants{Files: true}}, r.s.Machine)
	text := trusted.ReadFile(path)
	if !r.s.Dialect.ScriptInput {
		return r.evalText(path, text)
	}
	source := r.s.Sources.Add(path, reader.Decode(text))
	outer := r.s.Host.In
	defer func() { r.s.Host.In = outer }()
	r.s.Host.In = r.s.Host.TextInput(path, source.Text())
	return r.s.EvalSource(r.s.Host.In, source)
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
