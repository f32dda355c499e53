package host

import (
	"errors"
	"io"
	"os"
	"sync"
	"syscall"
	"time"

	"github.com/mnml/mnml/value"
)

const bufferSize = 64 << 10

// Output is a buffered stream that a program writes to.
type Output struct {
	host       *Host
	name       string
	writer     io.Writer // nil once closed
	unbuffered bool
	blocking   bool  // a child shares it, which puts it in blocking mode, where deadlines do not work
	timed      timed // the writer, if it takes deadlines
	buffer     []byte
	midLine    bool // the last byte written was not a line end
}

type timed interface {
	io.Writer
	syscall.Conn
	SetWriteDeadline(time.Time) error
}

// lockedWriter lets children write to the host program's writer while the interpreter does.
type lockedWriter struct {
	lock   *sync.Mutex
	writer io.Writer
}

func (w lockedWriter) Write(b []byte) (int, error) {
	w.lock.Lock()
	defer w.lock.Unlock()
	return w.writer.Write(b)
}

func (h *Host) standardOutput(name string, writer io.Writer, unbuffered bool) *Output {
	if writer == nil {
		writer = io.Discard
	} else if _, isFile := writer.(*os.File); !isFile {
		writer = lockedWriter{&h.writing, writer}
	}
	return &Output{host: h, name: name, writer: writer, unbuffered: unbuffered}
}

// newOutput makes an output to something that the program opened.
func (h *Host) newOutput(name string, writer timed) *Output {
	o := &Output{host: h, name: name, writer: writer}
	if writer.SetWriteDeadline(time.Time{}) == nil {
		o.timed = writer
	}
	return o
}

// Put adds bytes to the stream.
func (o *Output) Put(b []byte) {
	if o.buffer = append(o.buffer, b...); len(o.buffer) >= bufferSize {
		o.Flush()
	}
}

// PutString adds a text of any length to the stream.
func (o *Output) PutString(s string) {
	for len(o.buffer)+len(s) >= bufferSize {
		n := bufferSize - len(o.buffer)
		o.buffer, s = append(o.buffer, s[:n]...), s[n:]
		o.Flush()
		o.host.interpreter.StepBytes(n)
	}
	o.buffer = append(o.buffer, s...)
}

// Done marks the end of one call of a printer. An unbuffered stream is flushed then.
func (o *Output) Done() {
	if o.unbuffered {
		o.Flush()
	}
}

// EndLine ends the line if one has been begun, and flushes.
func (o *Output) EndLine() {
	if o.Flush(); o.midLine {
		o.PutString("\n")
		o.Flush()
	}
}

// Flush writes what is buffered. What cannot be written is reported once, and not tried again.
func (o *Output) Flush() {
	data := o.buffer
	if len(data) == 0 {
		return
	}
	o.buffer, o.midLine = data[:0], data[len(data)-1] != '\n'
	if o == o.host.Stderr { // Both standard outputs often go to one place, and must keep their order there.
		defer o.send(data)
		o.host.Stdout.Flush()
		return
	}
	o.send(data)
}

func (o *Output) send(data []byte) {
	switch err := o.write(data); {
	case err == nil:
	case o == o.host.Stdout && isClosedPipe(err): // Any filter ends quietly when its reader has had enough.
		panic(&value.Error{Kind: value.Quit, Message: o.name + " is a closed pipe", Cause: err})
	default:
		panic(Failure(err, "cannot write to %s", o.name))
	}
}

func (o *Output) write(data []byte) error {
	if o.writer == nil {
		return errClosed
	}
	if o.timed != nil {
		return o.writeStoppably(data)
	}
	n, err := o.writer.Write(data)
	if err == nil && n < len(data) {
		return io.ErrShortWrite
	}
	return err
}

// writeStoppably writes to a pipe or a socket, and can be stopped while the other end takes nothing.
func (o *Output) writeStoppably(data []byte) error {
	for len(data) > 0 {
		piece := data
		if o.blocking {
			o.host.awaitReady(&watch{fd: systemDescriptor(o.timed), writing: true})
			piece = data[:min(len(data), safePipeWrite())]
		}
		if err := o.timed.SetWriteDeadline(time.Now().Add(pollInterval)); err != nil {
			return err
		}
		n, err := o.timed.Write(piece)
		if data = data[n:]; errors.Is(err, os.ErrDeadlineExceeded) {
			o.host.interpreter.CheckStop()
		} else if err != nil {
			return err
		}
	}
	return nil
}

// flushAndFree is for an output that stops being the current one, or whose file is about
// to be used. It leaves standard output alone, which Host.Flush can always reach.
func (o *Output) flushAndFree() {
	if o != o.host.Stdout {
		if o.Flush(); cap(o.buffer) > firstChunkSize {
			o.buffer = nil
		}
	}
}

func (o *Output) close() { o.writer, o.timed, o.buffer, o.unbuffered = nil, nil, nil, true }
