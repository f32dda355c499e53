package trace

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"time"
	"unicode/utf16"

	"github.com/mnml/mnml/eval"
	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/machine/budget"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

// The limits of a recording. All but the first hold for each of its two runs.
const (
	MaxSource = 128 << 10 // bytes
	MaxSteps  = 100_000

	maxEntries = 600_000 // values, their parts, bindings and stacks, which make the size of a page
	maxOutput  = 256 << 10
	maxWork    = 50_000_000 // the machine's own steps, which count the library's too
	maxMemory  = 256 << 20
	maxTime    = 10 * time.Second
)

// Program is what to record.
type Program struct {
	Name   string
	Text   []byte
	Strict bool // reading an unbound name is an error
}

// ErrTooLong refuses a program of more than MaxSource bytes.
var ErrTooLong = fmt.Errorf("the explorer takes programs of up to %d KiB", MaxSource>>10)

// Record runs a program under both rules. What goes wrong in the program is a part of the recording.
func Record(ctx context.Context, program Program) (*Recording, error) {
	if len(program.Text) > MaxSource {
		return nil, ErrTooLong
	}
	program.Text = Normalise(program.Text)
	places := placesOf(program.Text)

	recordInTime := func(compat bool) *recorder {
		ctx, cancel := context.WithTimeout(ctx, maxTime)
		defer cancel()
		return record(ctx, program, places, compat)
	}
	lexical, compat := recordInTime(false), recordInTime(true)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	recording := &Recording{Name: program.Name, Source: string(program.Text), Lexical: lexical.run, Compat: compat.run}
	recording.Matches, recording.Differences = compare(lexical.marks, compat.marks)
	return recording, nil
}

// Normalise returns a program as the page shows it: in UTF-8, and with LF for every line end, as the reader takes them.
func Normalise(text []byte) []byte {
	text = bytes.ReplaceAll(reader.Decode(text), []byte("\r\n"), []byte("\n"))
	return bytes.ReplaceAll(text, []byte("\r"), []byte("\n"))
}

// placesOf returns the place of each byte that starts a character, and of the end of the text.
func placesOf(text []byte) []int {
	places, units := make([]int, len(text)+1), 0
	for i, c := range string(text) {
		places[i] = units
		units += utf16.RuneLen(c)
	}
	places[len(text)] = units
	return places
}

func record(ctx context.Context, program Program, places []int, compat bool) *recorder {
	r := newRecorder(places)
	s := session.New(session.Config{
		Host:     host.Config{Stdout: &r.written, Stderr: &r.written, Unbuffered: true, Args: []string{program.Name}},
		Limits:   budget.Limits{Steps: maxWork, Memory: maxMemory},
		Compat:   compat,
		Strict:   program.Strict,
		Tracer:   func(*machine.Machine) eval.Tracer { return r },
		Warnings: r.warned,
	})
	defer s.Host.Close()
	r.m, r.source = s.Machine, s.Sources.Add(program.Name, program.Text)
	r.m.Break = func(*frame) value.Value { return value.Nil() } // The page shows the stack at every step.

	last := NoValue
	_, err := s.Do(ctx, func() value.Value {
		last = r.value(s.EvalSource(reader.FromBytes(program.Text), r.source))
		s.DiscardLast()
		return value.Nil()
	})
	r.end(last, err)
	r.settleLifetimes()
	r.check(program, compat)
	return r
}

// end adds the last step, which says how the run ended.
func (r *recorder) end(last int, err *value.Error) {
	step := Step{Kind: End, At: Nowhere, Value: last}
	switch {
	case err == nil:
		r.closeForms(0)
	case err.Kind == value.Quit:
		step.Text = fmt.Sprintf("The program quits with status %d.", err.Status)
	case err.Kind == value.Budget:
		step.Detail, step.Text = Cut, "The run was cut here: "+limitReached(err)+"."
	default:
		step.Detail, step.Text = Failed, shortened(err.Error())
		r.failed(err)
	}
	if err != nil {
		step.At, step.Stack = r.place(err.Pos), r.current().stack
		if step.At == Nowhere {
			step.At = r.current().at
		}
	}
	r.append(step, mark{})
	r.closeForms(0)
}

func limitReached(err *value.Error) string {
	switch {
	case errors.Is(err, budget.ErrSteps):
		return fmt.Sprintf("it did more than %d million steps of work, with those inside the library", maxWork/1_000_000)
	case errors.Is(err, budget.ErrMemory):
		return fmt.Sprintf("it needs more than %d MiB of memory", maxMemory>>20)
	case errors.Is(err, context.DeadlineExceeded):
		return fmt.Sprintf("it took more than %v", maxTime)
	}
	return err.Message
}

// checkLimits stops the program, in a way that it cannot catch, once the recording is full.
func (r *recorder) checkLimits() {
	switch {
	case len(r.run.Steps) >= MaxSteps-1: // The End takes the last place.
		panic(value.Errorf(value.Budget, "the explorer records at most %d,%03d steps", MaxSteps/1000, MaxSteps%1000))
	case r.entries > maxEntries:
		panic(value.Errorf(value.Budget, "its values are too many to record"))
	case r.written.total > maxOutput:
		panic(value.Errorf(value.Budget, "it wrote more than %d KiB", maxOutput>>10))
	}
}

// written holds the program's output until the next step takes it, and drops what is beyond maxOutput.
type written struct {
	pending []byte
	total   int
}

func (w *written) Write(b []byte) (int, error) {
	w.pending = append(w.pending, b[:min(len(b), max(maxOutput-w.total, 0))]...)
	w.total += len(b)
	return len(b), nil
}
