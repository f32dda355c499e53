package repl

import (
	"context"
	"errors"
	"io"
	"os"
	"slices"
	"strings"
	"syscall"

	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/analysis/outline"
	"github.com/mnml/mnml/internal/report"
	"github.com/mnml/mnml/internal/scopes"
	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

// level is one prompt: the top level's, or that of a (break).
type level struct {
	*console
	prompt string
	screen *os.File // where results go
	stack  *closure.Frame
	paused *value.Error // holds the calls in progress at the (break), for :bt; nil at the top level
	failed *value.Error // the last uncaught error, for :bt

	done   bool
	stop   *value.Error // the error to raise after leaving, such as that of (quit)
	result value.Value  // what the (break) returns
}

func (l *level) style() scopes.Style { return styleFor(l.screen) }

func (l *level) leave(stop *value.Error) { l.done, l.stop = true, stop }

func (l *level) print(text string) {
	switch _, err := io.WriteString(l.screen, text); {
	case errors.Is(err, syscall.EPIPE):
		l.leave(&value.Error{Kind: value.Quit})
	case err != nil:
		l.leave(value.Errorf(value.IOError, "cannot write the result: %v", err))
	}
}

// endLine ends a line that the program has left open on the screen. After Ctrl-C, that is the ^C which the terminal echoed.
func (l *level) endLine(afterCtrlC bool) {
	if l.screen != l.stdout {
		return
	}
	// A stream that fails is reported when the result is written to it.
	_, _ = l.s.Try(func() value.Value {
		if afterCtrlC {
			l.s.Host.Stdout.Put([]byte("\r"))
		}
		l.s.Host.Stdout.EndLine()
		return value.Nil()
	})
}

// complain writes to standard error. If that fails, there is nowhere left to say so.
func (l *level) complain(text string) { _, _ = io.WriteString(l.stderr, text) }

func (l *level) report(err *value.Error) {
	l.complain(report.Format(l.s.Machine, err, styleFor(l.stderr).Colour))
}

func (l *level) loop() {
	for !l.done {
		entry, err := l.readEntry()
		if strings.TrimSpace(entry) != "" {
			l.remember(entry)
			l.perform(entry)
		}
		var stop *value.Error
		switch terminated := l.terminated.Load(); {
		case terminated != nil:
			l.s.ForgetInterrupts()
			l.leave(terminated)
		case errors.Is(err, errDropped):
			l.s.ForgetInterrupts()
		case errors.As(err, &stop):
			l.leave(stop)
		case err != nil:
			l.done = true
		}
	}
}

// readEntry reads lines until no form is left open. If the input ends first,
// it returns what it has with the error.
func (l *level) readEntry() (string, error) {
	var entry strings.Builder
	var progress outline.Progress
	for prompt := l.prompt; ; prompt = strings.Repeat(" ", len(l.prompt)-2) + ". " {
		line, err := l.readLine(prompt, func(typed string) (int, []string) { return l.complete(entry.String(), typed) })
		if errors.Is(err, io.EOF) {
			return strings.TrimSuffix(entry.String(), "\n"), err
		} else if err != nil {
			return "", err
		}
		entry.WriteString(line)
		_, isPath := barePath(entry.String())
		if progress.Add(line + "\n"); isPath || !progress.IsOpen() {
			return entry.String(), nil
		}
		entry.WriteByte('\n')
	}
}

func (l *level) perform(entry string) {
	start := len(l.source.Text())
	l.source.Append([]byte(entry + "\n"))
	if _, rest, ok := splitCommand(entry); ok {
		l.command(entry, l.formsFrom(start+len(entry)-len(rest)))
		return
	}
	for forms, more := l.formsFrom(start), true; more && !l.done; {
		var v value.Value
		ok := l.attempt(func() {
			var form value.Value
			if form, more = forms.Read(); more {
				v = l.eval(form)
			}
		})
		if more = more && ok; more {
			l.answer(v)
		}
	}
}

// formsFrom reads the last entry from an offset of the console's source.
func (l *level) formsFrom(offset int) *reader.Reader {
	in := reader.FromBytes(l.source.Text())
	in.Skip(offset)
	return l.s.NewReader(in, l.source)
}

func (l *level) eval(form value.Value) value.Value { return l.s.EvalTopOn(form, l.stack) }

// answer prints a result, and binds @ to it.
func (l *level) answer(v value.Value) {
	l.s.SetGlobal(l.s.Intern(scopes.LastResult), v)
	l.show(func() string { return formatResult(l.s.Machine, l.style(), v) })
}

// show prints a text that is made without running the program.
func (l *level) show(text func() string) {
	var made string
	if _, err := l.s.Run(context.Background(), func() value.Value {
		made = text()
		return value.Nil()
	}); err != nil {
		l.fail(err)
	}
	l.print(made)
}

// attempt runs a part of the program, and deals with the error that leaves it.
func (l *level) attempt(body func()) (ok bool) {
	err := l.do(body)
	byCtrlC := err != nil && err.Kind == value.Interrupt && !errors.Is(err, errAborted)
	if l.endLine(byCtrlC && isTerminal(l.screen)); err != nil {
		l.fail(err)
	} else if l.paused != nil {
		l.failed = nil
	}
	return err == nil
}

func (l *level) fail(err *value.Error) {
	switch {
	case l.terminated.Load() != nil:
		return
	case err.Kind == value.Quit, l.paused != nil && errors.Is(err, errAborted):
		l.leave(err)
		return
	case errors.Is(err, errAborted):
		return
	case err.Kind == value.Interrupt:
		l.s.ForgetInterrupts()
		if l.editor != nil {
			l.editor.keys.discard()
		}
	}
	if i := slices.IndexFunc(err.Trace, isBreak); i >= 0 && l.paused != nil {
		err.Trace, err.Omitted = err.Trace[:i], 0
	}
	if len(err.Trace) > 1 || l.paused == nil && len(err.Trace) > 0 {
		l.failed = err
	}
	l.report(err)
}

func isBreak(call value.TraceEntry) bool { return call.Name == "break" && call.Pos == 0 }
