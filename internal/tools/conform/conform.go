// Package conform runs conformance cases, on this interpreter or on another
// implementation, for mnml --conform and for go test ./conformance.
//
// Each case gets an empty folder. For this interpreter that folder becomes the
// working directory of the whole process, so cases must run one at a time.
package conform

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/mnml/mnml/internal/cases"
	"github.com/mnml/mnml/internal/machine/budget"
)

// Runner says what cases run on.
type Runner struct {
	// Command, if set, is another implementation: a shell command that takes the path of a script.
	Command string
	// Compat holds the implementation to the results for compat.
	Compat bool
	// Prelude is source that goes before each case.
	Prelude string
	Timeout time.Duration

	// The rest is for this interpreter alone.
	Crawl, Strict, Sandbox bool
	Limits                 budget.Limits
}

// Verdict is how a case fared. If it was neither skipped nor has a mismatch, it passed.
type Verdict struct {
	Skipped    string // the reason, or empty
	Mismatches []Mismatch
	// Output and Warnings are what the case gave, if it ran on this interpreter.
	Output   string
	Warnings []string
}

// Mismatch is one way in which a case failed.
type Mismatch struct{ Wanted, Actual string }

func (v *Verdict) compare(matches bool, wanted, actual string) {
	if !matches {
		v.Mismatches = append(v.Mismatches, Mismatch{wanted, actual})
	}
}

// compareValue ignores spaces at the end, which a case file does not show.
func (v *Verdict) compareValue(want, printed string) {
	v.compare(want == strings.TrimRight("=> "+printed, " \t"), want, "=> "+printed)
}

func (v *Verdict) compareOutput(wanted, actual string) {
	v.compare(wanted == actual, fmt.Sprintf("the output %q", wanted), fmt.Sprintf("the output %q", actual))
}

// Run runs a case. Its error is of the surroundings, such as a full disk, and never the case's own.
func (r *Runner) Run(ctx context.Context, c cases.Case) (v Verdict, err error) {
	if reason := r.whySkip(c); reason != "" {
		return Verdict{Skipped: reason}, nil
	}
	if r.Compat {
		c = c.UnderCompat()
	}
	scratch, err := os.MkdirTemp("", "mnml-case-")
	if err != nil {
		return v, err
	}
	defer func() { _ = os.RemoveAll(scratch) }() // What a case has made hard to remove is no reason to stop.
	limited, cancel := context.WithTimeout(ctx, r.Timeout)
	defer cancel()
	if r.Command != "" {
		v, err = r.runCommand(limited, c, scratch)
	} else {
		v, err = r.runHere(limited, c, scratch)
	}
	if errors.Is(err, context.DeadlineExceeded) {
		v, err = Verdict{Mismatches: []Mismatch{{c.Want, fmt.Sprintf("no result within %v", r.Timeout)}}}, nil
	}
	return v, errors.Join(err, ctx.Err())
}

func (r *Runner) whySkip(c cases.Case) string {
	switch {
	case r.Compat && c.Compat == "":
		return "it says nothing about --compat"
	case !r.Compat && c.Want == "":
		return "it speaks of --compat alone"
	case r.Command != "" && (c.Strict || c.WarningMode == "error"):
		return "it needs a flag of mnml"
	case r.Command != "" && strings.HasPrefix(c.Want, "!! quit"):
		return "a status does not tell quit from an end or an error"
	}
	return ""
}

// maxCaptured is how much of an output is kept, since a case may write without end.
const maxCaptured = 16 << 20

// capture collects an output, which a child process may write to as well.
type capture struct {
	mutex sync.Mutex
	text  strings.Builder
}

func (c *capture) Write(p []byte) (int, error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.text.Write(p[:min(len(p), maxCaptured-c.text.Len())])
	return len(p), nil
}

func (c *capture) String() string {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.text.String()
}
