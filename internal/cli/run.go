package cli

import (
	"context"
	"io"
	"os"

	"golang.org/x/term"

	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/report"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

// stdinName is what messages call a script on standard input.
const stdinName = "<stdin>"

// run is one program on one interpreter.
type run struct {
	*options
	streams
	s *session.Session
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
	return &run{o, std, session.New(config)}
}

// argv is the script's name, then its arguments. A flag stands in for the name of a script that has none.
func (o *options) argv() []string {
	switch {
	case len(o.texts) > 0:
		return append([]string{o.texts[0].flag}, o.args...)
	case len(o.args) == 0:
		return []string{"-"}
	}
	return o.args
}

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

func (r *run) start() int {
	ctx := context.Background()
	if r.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, r.timeout)
		defer cancel()
	}
	last, err := r.s.Do(ctx, r.program)
	return r.conclude(last, err)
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
	case len(r.args) > 0 && r.args[0] != "-":
		return r.evalText(r.args[0], r.s.Host.ReadFile(r.args[0]))
	}
	source := r.s.Sources.AddStream(stdinName)
	r.s.Host.Stdin.Record = source.Append
	return r.s.EvalSource(r.s.Host.Stdin, source)
}

func (r *run) evalText(name string, text []byte) value.Value {
	source := r.s.Sources.Add(name, reader.Decode(text))
	return r.s.EvalSource(reader.FromBytes(source.Text()), source)
}

// conclude shows an error, and gives the exit status.
func (r *run) conclude(last value.Value, err *value.Error) int {
	switch {
	case err == nil && last.IsNil() && r.s.Dialect.NilFails:
		return statusNilValue
	case err == nil:
		return statusOK
	}
	colour := isTerminal(r.stderr) && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"
	_, _ = io.WriteString(r.stderr, report.Format(r.s.Machine, err, colour))
	if err.Kind == value.Quit {
		return err.Status
	}
	return statusFailed
}
