package interp

import (
	"errors"
	"fmt"
	"reflect"

	"github.com/mnml/mnml/internal/machine/budget"
	"github.com/mnml/mnml/value"
)

// Kind says what went wrong. It is an error itself, for errors.Is(err, interp.TypeError).
type Kind string

// The kinds that a program can catch.
const (
	SyntaxError  Kind = "syntax"
	UnboundError Kind = "unbound"
	TypeError    Kind = "type"
	ArityError   Kind = "arity"
	ArithError   Kind = "arith"
	IOError      Kind = "io"
	DepthError   Kind = "depth"
	UserError    Kind = "user" // from error, throw or a Go function
)

// The kinds that no program can catch.
const (
	Quit          Kind = "quit"     // the program called quit
	Budget        Kind = "budget"   // the error wraps ErrSteps, ErrMemory or the context's error
	InternalError Kind = "internal" // a fault of the interpreter itself
)

func (k Kind) Error() string { return string(k) + " error" }

var (
	// ErrSteps is wrapped by the error for Config.MaxSteps.
	ErrSteps = budget.ErrSteps
	// ErrMemory is wrapped by the error for Config.MaxMemory.
	ErrMemory = budget.ErrMemory
	// ErrBusy is returned by a call that overlaps another goroutine's. It has done nothing.
	ErrBusy = errors.New("the interpreter is busy with another call")
)

// Error is what ended a program or a conversion. A Go function may return one
// with a Kind and a Message, to choose the kind that a program catches.
type Error struct {
	Kind    Kind
	Message string
	// Position is where the failing form starts, if it was written in a text.
	Position Position
	// Backtrace lists the calls in progress, innermost first. Of a long chain,
	// Omitted calls are left out before the last.
	Backtrace []Frame
	Omitted   int
	Thrown    Value // what throw was given
	Status    int   // what quit was given

	in     *Interp
	raised *value.Error
}

// Position is a place in a text. Lines and columns count from 1, and columns count characters.
// Its zero is no place.
type Position struct {
	Name         string
	Line, Column int
}

func (p Position) String() string {
	if p.Line == 0 {
		return "-"
	}
	return fmt.Sprintf("%s:%d:%d", p.Name, p.Line, p.Column)
}

// Frame is one call in a backtrace.
type Frame struct {
	Function string   // `\` for a lambda, and empty for the top level
	Position Position // of the form it was evaluating; zero in a builtin
}

// Error returns "NAME:LINE:COLUMN: KIND error: MESSAGE".
func (e *Error) Error() string {
	text := e.Kind.Error() + ": " + e.Message
	if e.Position.Line == 0 {
		return text
	}
	return e.Position.String() + ": " + text
}

// Is reports whether target is the error's Kind.
func (e *Error) Is(target error) bool { return target == error(e.Kind) }

// Unwrap returns the Go error behind this one, if there is one.
func (e *Error) Unwrap() error {
	if e.raised == nil {
		return nil
	}
	return e.raised.Cause
}

// export turns an error of the machine's into one for the host.
func (in *Interp) export(raised *value.Error) *Error {
	if in.lastError != nil && in.lastError.raised == raised {
		return in.lastError // it is passing through nested calls
	}
	// A program that catches an error and throws it again passes on only its kind and its message.
	if last := in.lastFailure; last != nil && raised.Cause == nil && raised.Kind == last.Kind && raised.Message == last.Message {
		raised.Cause = last.Cause
	}
	err := &Error{
		Kind: Kind(raised.Kind), Message: raised.Message, Position: in.locate(raised.Pos),
		Omitted: raised.Omitted, Status: raised.Status, in: in, raised: raised,
	}
	if raised.Thrown != nil {
		err.Thrown = Value{in, *raised.Thrown}
	}
	for i := range raised.Trace {
		entry := &raised.Trace[i]
		err.Backtrace = append(err.Backtrace, Frame{entry.Name, in.locate(entry.Pos)})
		entry.Args = nil // or a kept error would keep the program's data in the memory budget
		if err.Position.Line == 0 {
			err.Position = err.Backtrace[i].Position
		}
	}
	if in.lastError = nil; in.session.Running() {
		in.lastError = err
	}
	return err
}

func (in *Interp) locate(pos value.Pos) Position {
	at, ok := in.session.Sources.Locate(pos)
	if !ok {
		return Position{}
	}
	return Position{at.Source.Name, at.Line, at.Column}
}

// failure turns the error of the Go function name into one for the machine.
func (in *Interp) failure(name string, err error) *value.Error {
	if v := reflect.ValueOf(err); v.Kind() == reflect.Pointer && v.IsNil() { // its methods would panic
		err = fmt.Errorf("the error is a nil %T", err)
	}
	raised := &value.Error{Kind: value.UserError, Message: name + ": " + err.Error(), Cause: err}
	switch inner, found := errors.AsType[*Error](err); {
	case !found:
	case inner.in == in && err == error(inner):
		return inner.raised
	case inner.in == in:
		raised.Kind, raised.Status, raised.Thrown = inner.raised.Kind, inner.Status, inner.raised.Thrown
	case inner.Kind.isCatchable(): // another interpreter's quit or budget is not this one's
		if raised.Kind = value.ErrorKind(inner.Kind); err == error(inner) && inner.in == nil {
			raised.Message = name + ": " + inner.Message
		}
	}
	in.lastFailure = raised
	return raised
}

func (k Kind) isCatchable() bool { return k != "" && value.ErrorKind(k).Catchable() }
