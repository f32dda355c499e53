// Package repl is the interactive prompt, at the top level and inside (break).
// It reads entries, evaluates them in a session, and runs the commands such as :env.
//
// While a prompt is open, it owns the process's terminal and the signals that
// stop a program. The only file that it writes is the history.
package repl

import (
	"os"
	"strconv"
	"time"

	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/scopes"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/value"
)

// Run reads, evaluates and prints until the input ends or the program quits,
// and returns the exit status. It handles Ctrl-C while it runs. The streams
// are those of the session's host.
func Run(s *session.Session, stdin, stdout, stderr *os.File) int {
	InstallBreak(s, stdin, stdout, stderr)
	c := consoleOf(s, stdin, stdout, stderr)
	defer c.attach()()
	s.ForgetInterrupts()
	top := &level{console: c, prompt: ": ", screen: stdout}
	top.endLine(false)
	if isTerminal(stdin) && isTerminal(stdout) {
		top.print(top.style().Paint(scopes.Faint, "mnml. :help lists the commands, and Ctrl-D leaves.") + "\n")
	}
	top.loop()
	switch stop := top.stop; {
	case stop == nil:
		return 0
	case stop.Kind == value.Quit:
		return stop.Status
	}
	top.report(top.stop)
	return 1
}

// InstallBreak makes (break) open a prompt, if a person is there to use it.
// An open prompt handles Ctrl-C; any goroutine may ask whether there is one.
func InstallBreak(s *session.Session, stdin, stdout, stderr *os.File) (atPrompt func() bool) {
	c := kit.State[console](&s.Kit)
	s.Break = func(stack *closure.Frame) value.Value {
		screen := stdout
		if !isTerminal(screen) {
			screen = stderr
		}
		if !isTerminal(stdin) || !isTerminal(screen) {
			return scopes.PrintBreak(s.Machine, stack)
		}
		return consoleOf(s, stdin, stdout, stderr).openBreak(stack, screen)
	}
	return func() bool { return c.prompts.Load() > 0 }
}

// SetTimeout limits the time that each form typed at a prompt may take.
func SetTimeout(s *session.Session, timeout time.Duration) {
	kit.State[console](&s.Kit).timeout = timeout
}

func (c *console) openBreak(stack *closure.Frame, screen *os.File) value.Value {
	host := c.s.Host
	host.Flush()
	in, out := host.In, host.Out
	host.In, host.Out = host.Stdin, host.Stdout
	c.breaks++
	defer func() { host.In, host.Out, c.breaks = in, out, c.breaks-1 }()
	defer c.attach()()

	l := &level{console: c, prompt: "break: ", screen: screen, stack: stack, paused: &value.Error{}}
	if c.breaks > 1 {
		l.prompt = "break " + strconv.Itoa(c.breaks) + ": "
	}
	l.paused.Trace, l.paused.Omitted = c.s.Backtrace()
	l.paused.Trace = l.paused.Trace[1:] // The first is the call of break itself.
	l.endLine(false)
	l.print(l.style().Paint(scopes.Yellow, scopes.BreakHeading(c.s.Machine)) +
		l.style().Paint(scopes.Faint, "; :env shows the stack, and :continue resumes.") + "\n")
	if l.loop(); l.stop != nil {
		panic(l.stop)
	}
	return l.result
}
