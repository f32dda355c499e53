package interp

import (
	"context"

	"github.com/mnml/mnml/printer"
	"github.com/mnml/mnml/value"
)

// Value is a Lisp value of one interpreter, which it keeps alive. It can be
// handed back to that interpreter unchanged. Its zero is NIL, in any interpreter.
type Value struct {
	in   *Interp
	lisp value.Value
}

// Symbol is a Lisp symbol in Go.
type Symbol string

// Char is a Lisp character in Go. A plain rune converts as an integer.
type Char rune

// maxPrinted bounds String, because a small value can share its parts so often that its text has no end.
const maxPrinted = 1_000_000

// IsNil reports whether v is NIL, the only false value.
func (v Value) IsNil() bool { return v.lisp.IsNil() }

// String returns v as print writes it, cut after a million bytes.
func (v Value) String() string {
	if v.IsNil() {
		return "NIL"
	}
	var text string
	if err := v.in.inspect(func() { text = printer.Brief(&v.in.session.Heap, v.lisp, maxPrinted) }); err != nil {
		return "<" + err.Error() + ">"
	}
	return text
}

// Call calls v, a function, with Go values as its arguments.
func (v Value) Call(ctx context.Context, args ...any) (Value, error) {
	in := v.owner()
	return in.run(ctx, func() value.Value { return in.apply(v.lisp, args) })
}

// As converts v to a Go type, or returns a [TypeError] if it does not fit.
// A function type must have an error as its last result, and may take a context first.
func As[T any](v Value) (T, error) {
	if result, ok := plainlyToGo[T](v.lisp); ok {
		return result, nil
	}
	var result T
	in := v.owner()
	err := in.inspect(func() { result = decodeAs[T](&decoder{in: in}, v.lisp) })
	return result, err
}

func (v Value) owner() *Interp {
	if v.in == nil {
		return New(Config{})
	}
	return v.in
}
