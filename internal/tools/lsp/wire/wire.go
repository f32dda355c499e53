// Package wire reads and writes the frames of the Language Server Protocol: a
// header that gives a length, and a body of that many bytes. It touches only
// the streams that it is given.
//
// The stream of go.lsp.dev/jsonrpc2 is not used, since it cannot find the next
// frame after a bad header.
package wire

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"
)

// MaxBody is the size in bytes of the largest body that is read.
const MaxBody = 64 << 20

// ErrMalformed is wrapped by the errors after which a Reader can go on.
var ErrMalformed = errors.New("malformed message")

// Reader reads frames.
type Reader struct {
	in *bufio.Reader
	// lost is set from a bad header until the next good one, so that a fault is reported once.
	lost bool
	// refused is the size of a body that has yet to be passed over.
	refused int64
}

// NewReader returns a reader of the frames of a stream.
func NewReader(in io.Reader) *Reader { return &Reader{in: bufio.NewReader(in)} }

// Read returns the next body. Any error but an ErrMalformed ends the stream.
func (r *Reader) Read() ([]byte, error) {
	if _, err := io.CopyN(io.Discard, r.in, r.refused); err != nil {
		return nil, err
	}
	r.refused = 0
	size, err := r.header()
	if err != nil {
		return nil, err
	}
	if size > MaxBody {
		r.refused = size
		return nil, fmt.Errorf("%w: its %d bytes are more than the limit of %d", ErrMalformed, size, MaxBody)
	}
	body := make([]byte, size)
	_, err = io.ReadFull(r.in, body)
	return body, err
}

// header reads up to the empty line that ends a header, and returns the size of the body.
func (r *Reader) header() (int64, error) {
	const field = "content-length:"
	size, started := int64(-1), false
	for {
		line, err := r.line()
		if err != nil {
			return 0, err
		}
		// A body ends without a line break, so what is left of a bad one stands before the next field.
		if at := bytes.LastIndex(line, []byte(field)); at >= 0 {
			if size, err = strconv.ParseInt(string(bytes.TrimSpace(line[at+len(field):])), 10, 64); err != nil {
				size = -1
			}
		}
		switch {
		case len(line) > 0:
			started = true
		case size >= 0:
			r.lost = false
			return size, nil
		case started && !r.lost:
			r.lost = true
			return 0, fmt.Errorf("%w: its header has no valid Content-Length", ErrMalformed)
		}
	}
}

// line returns a line in lower case, without the space around it. Of a long line it keeps only the end.
func (r *Reader) line() ([]byte, error) {
	var before []byte
	for {
		part, err := r.in.ReadSlice('\n')
		if !errors.Is(err, bufio.ErrBufferFull) {
			return bytes.ToLower(bytes.TrimSpace(append(before, part...))), err
		}
		before = append(before[:0], part...)
	}
}

// Write writes a body as one frame.
func Write(out io.Writer, body []byte) error {
	_, err := fmt.Fprintf(out, "Content-Length: %d\r\n\r\n%s", len(body), body)
	return err
}
