package repl

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"sync/atomic"
	"time"

	"golang.org/x/term"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/scopes"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

// console is what all the prompts of one interpreter share.
type console struct {
	s                     *session.Session
	stdin, stdout, stderr *os.File
	timeout               time.Duration

	source   *reader.Source // all that was entered, so that lines are numbered throughout
	editor   *editor        // nil where lines cannot be edited
	history  *history       // nil without a terminal
	terminal *terminal      // the editor's, or nil
	prompts  atomic.Int32   // how many are open
	breaks   int            // how many of them are those of a break

	terminated atomic.Pointer[value.Error] // set by a signal that ends the program
}

func consoleOf(s *session.Session, stdin, stdout, stderr *os.File) *console {
	c := kit.State[console](&s.Kit)
	if c.s != nil {
		return c
	}
	c.s, c.stdin, c.stdout, c.stderr, c.source = s, stdin, stdout, stderr, s.Sources.AddStream("repl")
	if !isTerminal(stdin) {
		return c
	}
	c.history = newHistory(func(problem error) {
		_, _ = io.WriteString(stderr, "mnml: history is not saved: "+problem.Error()+"\n")
	})
	if c.editor = newEditor(s.Machine, stdin, stdout); c.editor != nil {
		c.terminal = c.editor.terminal
		for _, entry := range c.history.load() {
			c.editor.remember(entry)
		}
	}
	return c
}

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// widthOf returns 0 for a file that is no terminal, or one that does not know its size.
func widthOf(f *os.File) int {
	width, _, err := term.GetSize(int(f.Fd()))
	if err != nil {
		return 0
	}
	return width
}

func styleFor(f *os.File) scopes.Style {
	return scopes.Style{
		Width:  cmp.Or(widthOf(f), scopes.DefaultWidth),
		Colour: isTerminal(f) && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb",
	}
}

// attach takes the signals and the terminal for a prompt, until the returned function is called.
func (c *console) attach() (detach func()) {
	stopListening := func() {}
	if c.prompts.Add(1) == 1 {
		stopListening = c.listen()
	}
	c.terminal.take()
	return func() {
		c.terminal.release()
		c.prompts.Add(-1)
		stopListening()
	}
}

// do runs a part of the program with the terminal as a script would find it.
func (c *console) do(body func()) *value.Error {
	c.terminal.release()
	defer c.terminal.take()
	ctx := context.Background()
	if c.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, c.timeout)
		defer cancel()
	}
	_, err := c.s.Do(ctx, func() value.Value {
		body()
		return value.Nil()
	})
	return err
}

func (c *console) remember(entry string) {
	if c.history != nil {
		c.history.add(entry)
	}
	if c.editor != nil {
		c.editor.remember(entry)
	}
}

// errDropped is a line that was given up with Ctrl-C.
var errDropped = errors.New("the line was dropped")

// readLine returns a line without its end. Its errors are io.EOF, errDropped,
// and the *value.Error that stops the whole program.
func (c *console) readLine(prompt string, complete completer) (string, error) {
	if !isTerminal(c.stdin) {
		return c.readPlainLine()
	}
	c.s.Host.Stdin.Resume()
	if c.editor != nil && c.editor.canEdit(prompt) {
		return c.editor.readLine(prompt, complete)
	}
	c.terminal.release()
	defer c.terminal.take()
	screen := c.stdout
	if !isTerminal(screen) {
		screen = c.stderr
	}
	_, _ = io.WriteString(screen, prompt)
	line, err := c.readPlainLine()
	if err != nil {
		_, _ = io.WriteString(screen, "\n")
	}
	return line, err
}

// readPlainLine takes no more than one line, and so leaves the next for (readline).
func (c *console) readPlainLine() (string, error) {
	var line []byte
	ended := false
	_, err := c.s.Run(context.Background(), func() value.Value {
		for in := c.s.Host.Stdin; !ended && len(in.Peek(1)) > 0; {
			var part []byte
			part, _, ended = bytes.Cut(in.Peek(1), []byte("\n"))
			line = append(line, part...)
			if in.Skip(len(part)); ended {
				in.Skip(1)
			}
		}
		return value.Nil()
	})
	switch {
	case err != nil && err.Kind == value.Interrupt && isTerminal(c.stdin):
		return "", errDropped
	case err != nil:
		return "", err
	case !ended && len(line) == 0:
		return "", io.EOF
	}
	return string(bytes.TrimSuffix(line, []byte("\r"))), nil
}
