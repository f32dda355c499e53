package host

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"runtime"
	"strings"
	"syscall"
	"time"
)

// source is the raw end of an input: it fetches one chunk of bytes at a time.
type source struct {
	reader      io.Reader
	examined    bool
	neverWaits  bool // it is memory or a regular file
	terminal    bool // it is a terminal or another device, which may give more after an end
	watch       watch
	chunk       []byte
	filledChunk bool       // the last read filled the chunk, so a larger one would pay
	pending     *task[int] // a read in progress; if the program is stopped, the next fetch gets its bytes
}

const firstChunkSize = 4 << 10

// examine finds out how to wait for the reader. It is left to the first read, to keep a new interpreter cheap.
func (s *source) examine() {
	if s.examined {
		return
	}
	s.examined, s.watch.fd = true, noDescriptor
	switch reader := s.reader.(type) {
	case *strings.Reader, *bytes.Reader, *bytes.Buffer:
		s.neverWaits = true
	case fs.File:
		if info, err := reader.Stat(); err == nil {
			s.neverWaits, s.terminal = info.Mode().IsRegular(), info.Mode()&fs.ModeCharDevice != 0
			if runtime.GOOS == "darwin" && info.Mode()&fs.ModeNamedPipe != 0 && !takesDeadlines(reader) {
				return // It may be a named pipe, whose end macOS does not report to a poll.
			}
		}
	}
	if conn, ok := s.reader.(syscall.Conn); ok && !s.neverWaits {
		s.watch.fd = systemDescriptor(conn)
	}
}

func takesDeadlines(file fs.File) bool {
	system, ok := file.(*os.File)
	return ok && system.SetReadDeadline(time.Time{}) == nil
}

func (s *source) sizeChunk(h *Host) {
	if s.chunk == nil || s.filledChunk && len(s.chunk) < bufferSize {
		size := max(firstChunkSize, 4*len(s.chunk))
		s.chunk = h.interpreter.NewBuffer(size)[:size]
	}
}

// begin starts a read, unless one is in progress.
func (s *source) begin(h *Host) {
	if s.pending == nil {
		s.sizeChunk(h)
		reader, chunk := s.reader, s.chunk
		s.pending = start(h, func() (int, error) { return reader.Read(chunk) })
	}
}

// fetch returns the next bytes, which are valid until the next read begins.
func (s *source) fetch(h *Host) (data []byte, err error) {
	var n int
	if s.examine(); s.neverWaits {
		s.sizeChunk(h)
		n, err = s.reader.Read(s.chunk)
	} else {
		if h.Flush(); s.pending == nil {
			h.awaitReady(&s.watch)
		}
		s.begin(h)
		h.interpreter.Await(s.pending.done)
		n, err, s.pending = s.pending.result, s.pending.err, nil
	}
	if n < 0 || n > len(s.chunk) {
		return nil, errors.New("the reader returned an impossible count")
	}
	s.filledChunk = n == len(s.chunk)
	return s.chunk[:n], err
}
