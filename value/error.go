package value

import "fmt"

// ErrorKind says what went wrong, or why a program was stopped.
type ErrorKind string

// The kinds that a program can catch.
const (
	SyntaxError  ErrorKind = "syntax"
	UnboundError ErrorKind = "unbound"
	TypeError    ErrorKind = "type"
	ArityError   ErrorKind = "arity"
	ArithError   ErrorKind = "arith"
	IOError      ErrorKind = "io"
	DepthError   ErrorKind = "depth"
	UserError    ErrorKind = "user"
)

// The kinds that no program can catch.
const (
	Quit          ErrorKind = "quit"
	Interrupt     ErrorKind = "interrupt"
	Budget        ErrorKind = "budget"   // a budget was exceeded or the context ended
	Escape        ErrorKind = "escape"   // the body of an escape is being left
	InternalError ErrorKind = "internal" // a fault of the interpreter itself
)

// Catchable reports whether catch handles errors of this kind.
func (k ErrorKind) Catchable() bool {
	return k != Quit && k != Interrupt && k != Budget && k != Escape && k != InternalError
}

// Error is whatever unwinds a program. Inside the interpreter it travels as a
// Go panic, so that no node has to check for it; it never leaves as one.
type Error struct {
	Kind    ErrorKind
	Message string
	Pos     Pos    // where the failing form starts
	Name    string // the name that an unbound error is about
	Thrown  *Value // what throw was given, or the value of an escape
	Status  int    // the exit status that quit asked for, or the number of an escape
	Cause   error  // the Go error behind it, if any

	Trace   []TraceEntry // the calls in progress, innermost first
	Omitted int          // how many more stood before the last entry of Trace
}

// TraceEntry is one call in a backtrace.
type TraceEntry struct {
	Name string  // empty for the top level
	Pos  Pos     // the form it was evaluating; 0 in a builtin
	Args []Value // the arguments it was called with
}

func (e *Error) Error() string { return string(e.Kind) + " error: " + e.Message }

func (e *Error) Unwrap() error { return e.Cause }

// Errorf makes an error. Raise it with panic.
func Errorf(kind ErrorKind, format string, args ...any) *Error {
	return &Error{Kind: kind, Message: fmt.Sprintf(format, args...)}
}

// MaxNesting is how deeply data may nest where it is printed, compared or flattened.
const MaxNesting = 1 << 20

// TooDeep is the error for data that nests beyond MaxNesting.
func TooDeep() *Error {
	return Errorf(DepthError, "data is nested more than %d levels deep", MaxNesting)
}
