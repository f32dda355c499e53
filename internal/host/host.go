// Package host is the world outside an interpreter: streams, files, child
// processes, sockets and HTTP. Each operation first checks the interpreter's
// Grants, and each wait ends when the program is stopped.
//
// It calls the operating system, and raises errors of package value. It knows
// nothing of evaluation: all it needs from there is the interface Interpreter.
package host

import (
	"crypto/x509"
	"io"
	"sync"
	"time"

	"github.com/mnml/mnml/value"
)

// Config describes a host. A nil Stdin is empty, and a nil writer discards.
type Config struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	// Unbuffered writes standard output at once, as a terminal needs.
	Unbuffered bool
	Args       []string // ARGV: the script's name, then its arguments
	Modules    Modules  // nil for none
	Grants
}

// Modules are those that the Go program which embeds an interpreter offers to load. They need no grant.
type Modules interface {
	// Names returns the names that a module binds, sorted, or nil if there is no such module.
	Names(module string) []string
	// Value returns what a module binds one of its names to. It may raise an error.
	Value(module, name string) value.Value
}

// Interpreter is what a host needs from the interpreter that it serves.
// Each method may raise the error that stops the program.
type Interpreter interface {
	// Await blocks until done is closed or receives.
	Await(done <-chan struct{})
	// CheckStop raises the error that stops the program, if there is one.
	CheckStop()
	// NewBuffer makes an empty buffer that counts against the memory budget.
	NewBuffer(capacity int) []byte
	// StepBytes accounts for one pass over n bytes.
	StepBytes(n int)
}

// Host is the outside world of one interpreter. Its methods, and those of its
// streams, raise errors as panics of *value.Error.
type Host struct {
	Grants
	Args    []string
	Modules Modules
	// ScriptDir is the folder of the file being loaded, or empty.
	ScriptDir string
	// AllowExec says that the process is the program's own: exec may replace it, and
	// children outlive Close. Only the command sets it.
	AllowExec bool

	// The standard streams stay as they are when a program closes or replaces descriptors 0 to 2.
	Stdin          *Input
	Stdout, Stderr *Output
	// In and Out are the current input and output.
	In  *Input
	Out *Output

	interpreter Interpreter
	inFD, outFD int // the descriptors that In and Out follow, or noDescriptor
	table       *table
	children    map[int]*child
	resources   *resources
	activity    chan struct{} // receives when a task ends
	writing     sync.Mutex    // shared by the standard outputs, which may be one writer

	idleTimeout time.Duration  // how long a peer may stay silent
	roots       *x509.CertPool // nil for the system's
}

// New makes a host.
func New(config Config, interpreter Interpreter) *Host {
	h := &Host{
		Grants: config.Grants, Args: config.Args, Modules: config.Modules, interpreter: interpreter,
		outFD: 1, idleTimeout: 30 * time.Second,
	}
	h.Stdin = h.NewInput("standard input", config.Stdin)
	h.Stdout = h.standardOutput("standard output", config.Stdout, config.Unbuffered)
	h.Stderr = h.standardOutput("standard error", config.Stderr, true)
	h.In, h.Out = h.Stdin, h.Stdout
	return h
}

// activityChannel makes the channel on first use, since most programs start no task.
func (h *Host) activityChannel() chan struct{} {
	if h.activity == nil {
		h.activity = make(chan struct{}, 1)
	}
	return h.activity
}

// Flush writes all buffered output. Only these two streams can hold any: the
// others are flushed when they stop being the current output.
func (h *Host) Flush() {
	h.Out.Flush()
	h.Stdout.Flush()
}

// Close flushes the output, closes all that the program opened, and ends its
// children. It leaves the standard streams open, and the host as if new.
func (h *Host) Close() {
	defer func() {
		h.resources.closeAll()
		h.table, h.children = nil, nil
		h.In, h.inFD = h.Stdin, 0
		h.Out, h.outFD = h.Stdout, 1
	}()
	h.Flush()
}
