package agreement

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/machine/budget"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/printer"
	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

const (
	stepBudget   = 100_000 // for each top-level form
	memoryBudget = 32 << 20
	// patience is how many times the crawler's budget the fast path gets before it is said not to end.
	patience = 30
)

type program struct {
	source string
	strict bool
}

func (p program) String() string {
	if p.strict {
		return "# with --strict\n" + p.source
	}
	return p.source
}

// outcome is all that a user sees of one top-level form.
type outcome struct {
	output, result string
	kind           value.ErrorKind
}

func (o outcome) String() string { return fmt.Sprintf("%s, after the output %q", o.result, o.output) }

// transcript is a run of a program, up to the form that exceeded a budget if one did.
type transcript struct {
	outcomes []outcome
	exceeded *value.Error
	warnings int
	// knowsTime is set if the program came by the name time, however it did, and so may differ from run to run.
	knowsTime bool
}

// run evaluates a program in a sandbox. As at the REPL, an error ends only the form that raised it.
func run(p program, crawl bool, steps int64) (t transcript) {
	var output strings.Builder
	s := session.New(session.Config{
		Crawl: crawl, Strict: p.strict, Host: host.Config{Stdout: &output},
		Limits: budget.Limits{Steps: steps, Memory: memoryBudget},
		Warnings: func(m *machine.Machine, w machine.Warning) {
			m.Host.Flush()
			fmt.Fprintf(&output, "<warning at %s: %s %s>", place(m, w.Pos), w.Message, w.Hints)
			t.warnings++
		},
	})
	defer func() {
		t.knowsTime = slices.ContainsFunc(s.Symbols(), func(name *value.Symbol) bool { return strings.HasPrefix(name.Name, "time") })
	}()
	source := s.Sources.Add("program.l", reader.Decode([]byte(p.source)))
	forms := s.NewReader(reader.FromBytes(source.Text()), source)
	for more := true; more; output.Reset() {
		var seen outcome
		more = false
		_, err := s.Do(context.Background(), func() (form value.Value) {
			if form, more = forms.Read(); more {
				next, stop := iter.Pull(slices.Values([]value.Value{form}))
				defer stop()
				seen.result = printer.Brief(&s.Heap, s.EvalForms(next), 4000)
				s.DiscardLast()
			}
			return value.Nil()
		})
		switch {
		case err == nil && !more:
			return t
		case err == nil:
		case err.Kind == value.Budget || err.Kind == value.DepthError:
			t.exceeded = err
			return t
		default:
			seen.kind, seen.result = err.Kind, fmt.Sprintf("%s: %v%s", place(s.Machine, err.Pos), err, backtrace(s.Machine, err))
		}
		seen.output = output.String()
		t.outcomes = append(t.outcomes, seen)
	}
	return t
}

func place(m *machine.Machine, pos value.Pos) string {
	at, _ := m.Sources.Locate(pos)
	return fmt.Sprintf("%d:%d", at.Line, at.Column)
}

// backtrace writes the calls of an error as a report does, which leaves out the builtin that raised it.
func backtrace(m *machine.Machine, err *value.Error) string {
	var text strings.Builder
	for i, entry := range err.Trace {
		if i > 0 || entry.Pos != 0 {
			fmt.Fprintf(&text, "\n    in %s %s at %s", entry.Name, printer.Brief(&m.Heap, m.List(entry.Args...), 200), place(m, entry.Pos))
		}
		if err.Omitted > 0 && i > 0 && strings.Count(text.String(), "\n") >= 8 { // How many are kept depends on whether that builtin is among them.
			break
		}
	}
	return text.String()
}

// compare returns how the evaluators differ on a program, or "", and the crawler's run.
func compare(p program) (difference string, crawled transcript) {
	crawled, fast := run(p, true, stepBudget), run(p, false, stepBudget)
	if crawled.knowsTime {
		return "", crawled
	}
	if len(fast.outcomes) < len(crawled.outcomes) && fast.exceeded != nil && errors.Is(fast.exceeded, budget.ErrSteps) {
		fast = run(p, false, patience*stepBudget)
	}
	for i, want := range crawled.outcomes {
		switch {
		case want.kind == value.InternalError:
			return fmt.Sprintf("form %d breaks the crawler: %v", i+1, want), crawled
		case i < len(fast.outcomes) && fast.outcomes[i] != want:
			return fmt.Sprintf("form %d\n  crawler:   %v\n  fast path: %v", i+1, want, fast.outcomes[i]), crawled
		case i < len(fast.outcomes):
		case fast.exceeded == nil || errors.Is(fast.exceeded, budget.ErrSteps):
			return fmt.Sprintf("form %d has no result on the fast path (%v); the crawler gives %v", i+1, fast.exceeded, want), crawled
		default:
			crawled.exceeded = fast.exceeded
			return "", crawled
		}
	}
	return "", crawled
}

// explain reduces a program on which the evaluators differ, and says how they do.
func explain(p program) string {
	p.source = reduce(p.source, func(source string) bool {
		difference, _ := compare(program{source, p.strict})
		return difference != ""
	})
	difference, _ := compare(p)
	return fmt.Sprintf("the evaluators differ on\n\n%v\n%s", p, difference)
}
