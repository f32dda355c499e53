package host

import (
	"errors"
	"io"

	"github.com/mnml/mnml/value"
)

// Input is a buffered stream that a program reads from. It is a reader.Input.
type Input struct {
	// Record, if set, is given all text as it arrives, for a source's positions.
	Record func(text []byte)

	host    *Host
	name    string
	reader  io.Reader // nil after the end
	unread  []byte
	offset  int64
	pending *pendingRead
}

// pendingRead is a read on its own goroutine. One that an interrupt leaves
// behind is taken up again, so no input is lost.
type pendingRead struct {
	done chan struct{}
	data []byte
	err  error
}

// NewInput makes an input. A nil reader is empty.
func (h *Host) NewInput(name string, reader io.Reader) *Input {
	return &Input{host: h, name: name, reader: reader}
}

// TextInput makes an input of decoded text.
func (h *Host) TextInput(name string, text []byte) *Input {
	return &Input{host: h, name: name, unread: text}
}

// Peek returns at least n unconsumed bytes, or all that remain before the end.
func (in *Input) Peek(n int) []byte {
	for len(in.unread) < n && in.reader != nil {
		in.fill()
	}
	return in.unread
}

// Skip consumes n bytes that Peek has returned.
func (in *Input) Skip(n int) {
	in.unread = in.unread[n:]
	in.offset += int64(n)
}

// Offset returns the number of bytes consumed.
func (in *Input) Offset() int64 { return in.offset }

func (in *Input) fill() {
	in.host.Flush()
	if in.pending == nil {
		in.pending = startRead(in.reader)
	}
	in.host.interpreter.Await(in.pending.done)
	read := in.pending
	in.pending = nil
	in.unread = append(in.unread[:len(in.unread):len(in.unread)], read.data...)
	if in.Record != nil {
		in.Record(read.data)
	}
	if errors.Is(read.err, io.EOF) {
		in.reader = nil
	} else if read.err != nil {
		panic(&value.Error{Kind: value.IOError, Message: "cannot read " + in.name + ": " + read.err.Error(), Cause: read.err})
	}
}

func startRead(reader io.Reader) *pendingRead {
	read := &pendingRead{done: make(chan struct{}), data: make([]byte, bufferSize)}
	go func() {
		defer close(read.done)
		var n int
		n, read.err = reader.Read(read.data)
		read.data = read.data[:n]
	}()
	return read
}
