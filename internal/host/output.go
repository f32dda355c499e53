package host

import (
	"errors"
	"io"
	"syscall"

	"github.com/mnml/mnml/value"
)

const bufferSize = 32 << 10

// Output is a buffered stream that a program writes to.
type Output struct {
	name       string
	writer     io.Writer
	unbuffered bool
	buffer     []byte
}

// NewOutput makes an output. A nil writer discards.
func NewOutput(name string, writer io.Writer, unbuffered bool) *Output {
	if writer == nil {
		writer = io.Discard
	}
	return &Output{name: name, writer: writer, unbuffered: unbuffered}
}

// Put adds bytes to the stream.
func (o *Output) Put(b []byte) {
	if o.buffer = append(o.buffer, b...); len(o.buffer) >= bufferSize {
		o.Flush()
	}
}

// Done ends one printing operation, which an unbuffered stream then shows.
func (o *Output) Done() {
	if o.unbuffered {
		o.Flush()
	}
}

// Flush writes what is buffered.
func (o *Output) Flush() {
	if len(o.buffer) == 0 {
		return
	}
	_, err := o.writer.Write(o.buffer)
	if o.buffer = o.buffer[:0]; errors.Is(err, syscall.EPIPE) {
		panic(&value.Error{Kind: value.Quit, Cause: err})
	} else if err != nil {
		panic(&value.Error{Kind: value.IOError, Message: "cannot write to " + o.name + ": " + err.Error(), Cause: err})
	}
}
