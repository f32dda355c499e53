package conform

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/mnml/mnml/internal/cases"
	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/printer"
	"github.com/mnml/mnml/value"
)

// stopGrace is how long a case that has been told to stop is waited for.
const stopGrace = 2 * time.Second

// outcome is what a case gave on this interpreter.
type outcome struct {
	printed  string
	err      *value.Error
	output   string
	warnings []string
}

// runHere runs a case on this interpreter. It leaves one behind that does not stop in time.
func (r *Runner) runHere(ctx context.Context, c cases.Case, folder string) (v Verdict, err error) {
	outside, err := os.Getwd()
	if err == nil {
		err = os.Chdir(folder)
	}
	if err != nil {
		return v, err
	}
	defer func() { err = errors.Join(err, os.Chdir(outside)) }()
	done := make(chan outcome, 1)
	go func() { done <- r.evaluate(ctx, c) }()
	select {
	case got := <-done:
		return judge(c, got), ctx.Err()
	case <-time.After(r.Timeout + stopGrace):
		return v, ctx.Err()
	}
}

func (r *Runner) evaluate(ctx context.Context, c cases.Case) (got outcome) {
	var output, printed capture
	config := session.Config{
		Crawl: r.Crawl, Compat: r.Compat, Strict: r.Strict || c.Strict, Limits: r.Limits,
		Host: host.Config{Stdin: strings.NewReader(c.Input), Stdout: &output, Args: []string{"case.l"}},
	}
	if !r.Sandbox {
		config.Host.Grants = host.Grants{Files: true, Processes: true, Network: true, Environment: true}
	}
	switch c.WarningMode {
	case "off":
	case "error":
		config.Warnings = machine.RaiseWarning
	default:
		config.Warnings = func(_ *machine.Machine, w machine.Warning) {
			got.warnings = append(got.warnings, strings.Join(append([]string{w.Message}, w.Hints...), "; "))
		}
	}
	s := session.New(config)
	if r.Prelude != "" {
		if _, err := s.EvalText(ctx, "prelude", []byte(r.Prelude)); err != nil {
			return outcome{err: value.Errorf(value.InternalError, "the prelude failed: %v", err)}
		}
	}
	result, err := s.EvalText(ctx, "case.l", []byte(c.Source))
	if err == nil {
		_, err = s.Do(ctx, func() value.Value {
			printer.Write(&s.Heap, result, s.PrintStyle(), func(piece []byte) { _, _ = printed.Write(piece) })
			return result
		})
	}
	got.printed, got.err, got.output = printed.String(), err, output.String()
	_, _ = s.Try(func() value.Value { // The case is over, so a failure to close what it left open is not its result.
		s.Host.Close()
		return value.Nil()
	})
	return got
}

func judge(c cases.Case, got outcome) Verdict {
	v := Verdict{Output: got.output, Warnings: got.warnings}
	if got.err == nil {
		v.compareValue(c.Want, got.printed)
	} else {
		kind, part, _ := strings.Cut(c.Want, ": ")
		matches := kind == "!! "+string(got.err.Kind) && strings.Contains(got.err.Message, part)
		v.compare(matches, c.Want, fmt.Sprintf("!! %s: %s", got.err.Kind, got.err.Message))
	}
	if c.HasOutput {
		v.compareOutput(c.Output, got.output)
	}
	if c.ListsWarnings() {
		v.compareWarnings(c, got.warnings)
	}
	return v
}

func (v *Verdict) compareWarnings(c cases.Case, got []string) {
	for i := range max(len(c.Warnings), len(got)) {
		switch {
		case i >= len(got):
			v.compare(false, "warning| "+c.Warnings[i], "no such warning")
		case i >= len(c.Warnings):
			v.compare(false, "no such warning", "warning| "+got[i])
		default:
			v.compare(strings.Contains(got[i], c.Warnings[i]), "warning| "+c.Warnings[i], "warning| "+got[i])
		}
	}
}
