// Package host is the world outside an interpreter: its streams, and what it may touch.
package host

import "io"

// Config describes a host. A nil Stdin is empty, and a nil writer discards.
type Config struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	// Unbuffered writes standard output at once, as a terminal needs.
	Unbuffered bool
	Args       []string // ARGV: the script's name, then its arguments
	Grants
}

// Interpreter is what a host needs from the interpreter that it serves.
// Each method may raise the error that stops the program.
type Interpreter interface {
	// Await blocks until done is closed or receives.
	Await(done <-chan struct{})
	// Reserve checks that so many more bytes fit in the memory budget.
	Reserve(bytes int)
	// StepBytes accounts for one pass over n bytes.
	StepBytes(n int)
}

// Host is the outside world of one interpreter. Its methods, and those of its
// streams, raise errors as panics of *value.Error.
type Host struct {
	Grants
	Args []string
	// ScriptDir is the folder of the file being loaded, or empty.
	ScriptDir string
	// AllowExec lets exec replace the process. Only the command sets it.
	AllowExec bool

	Stdin          *Input
	Stdout, Stderr *Output
	// In and Out are the current input and output.
	In  *Input
	Out *Output

	interpreter Interpreter
}

// New makes a host.
func New(config Config, interpreter Interpreter) *Host {
	h := &Host{Grants: config.Grants, Args: config.Args, interpreter: interpreter}
	h.Stdin = h.NewInput("standard input", config.Stdin)
	h.Stdout = NewOutput("standard output", config.Stdout, config.Unbuffered)
	h.Stderr = NewOutput("standard error", config.Stderr, true)
	h.In, h.Out = h.Stdin, h.Stdout
	return h
}

// Flush writes all buffered output.
func (h *Host) Flush() {
	h.Out.Flush()
	h.Stdout.Flush()
}

// Close flushes and closes all that the program opened, and flushes the standard streams.
func (h *Host) Close() { h.Flush() }
