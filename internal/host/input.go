package host

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
)

// Input is a buffered stream of text that a program reads from. It is a reader.Input.
// It consumes nothing until an operation is complete, so one that is stopped loses nothing.
type Input struct {
	// Record, if set, is given all text as it arrives, for a source's positions.
	Record func(text []byte)

	host    *Host
	name    string
	source  source
	decoder decoder
	end     error // io.EOF, or why no more can be read

	buffer       []byte
	start        int // the index of the first unread byte
	droppedBytes int64
	droppedLines int
}

// NewInput makes an input. A nil reader is empty.
func (h *Host) NewInput(name string, reader io.Reader) *Input {
	if reader == nil {
		return h.TextInput(name, nil)
	}
	return &Input{host: h, name: name, source: source{reader: reader}}
}

// TextInput makes an input of decoded text.
func (h *Host) TextInput(name string, text []byte) *Input {
	return &Input{host: h, name: name, buffer: text, end: io.EOF}
}

// Name is what messages call the input.
func (in *Input) Name() string { return in.name }

// KeepBytes turns off the decoding of a byte-order mark, if reading has not begun.
func (in *Input) KeepBytes() { in.decoder.started = true }

// Peek returns at least n unconsumed bytes, or all that remain before the end.
// They are valid until more are asked for.
func (in *Input) Peek(n int) []byte {
	for len(in.buffer)-in.start < n && in.more() {
	}
	return in.unread()
}

// Skip consumes n bytes that Peek has returned.
func (in *Input) Skip(n int) { in.start = min(in.start+n, len(in.buffer)) }

// Offset returns the number of bytes consumed.
func (in *Input) Offset() int64 { return in.droppedBytes + int64(in.start) }

// LineNumber returns the number of the line that the next byte is on.
func (in *Input) LineNumber() int {
	return 1 + in.droppedLines + bytes.Count(in.buffer[:in.start], []byte("\n"))
}

// Resume forgets that the input has ended, so that reading goes on after a Ctrl-D.
func (in *Input) Resume() {
	if in.source.reader != nil && errors.Is(in.end, io.EOF) {
		in.end = nil
	}
}

// EndSeen notes that the program was told of the end. A terminal can be read again after that.
func (in *Input) EndSeen() {
	if in.source.terminal {
		in.Resume()
	}
}

// ReadLine returns the next line without its LF or CRLF, or false at the end.
func (in *Input) ReadLine() (line string, ok bool) {
	for scanned := 0; ; {
		text := in.unread()
		if i := bytes.IndexByte(text[scanned:], '\n'); i >= 0 {
			size := scanned + i
			if size > 0 && text[size-1] == '\r' {
				size--
			}
			return in.take(size, scanned+i+1), true
		}
		if scanned = len(text); in.more() {
			continue
		}
		if scanned == 0 {
			in.EndSeen()
			return "", false
		}
		return in.take(scanned, scanned), true
	}
}

// ReadAll returns all that is left.
func (in *Input) ReadAll() string {
	in.bufferAll()
	text := in.take(len(in.unread()), len(in.unread()))
	in.EndSeen()
	return text
}

func (in *Input) bufferAll() {
	if file, ok := in.source.reader.(fs.File); ok && in.end == nil && in.Offset() == 0 {
		// A size is only a hint, and a sparse file's can be more than any memory.
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			in.reserve(int(min(info.Size(), 1<<30)) + firstChunkSize)
		}
	}
	for in.more() {
	}
}

func (in *Input) unread() []byte { return in.buffer[in.start:] }

// take returns the next size bytes as a string. It may consume more than that, such as a line end.
func (in *Input) take(size, consumed int) string {
	in.host.interpreter.StepBytes(size)
	text := string(in.buffer[in.start : in.start+size])
	if in.start += consumed; size > 4*bufferSize && in.source.reader != nil && len(in.unread()) <= 2*bufferSize {
		in.moveTo(nil) // The buffer that one long line needed is not kept.
	}
	return text
}

// more waits for more text, and reports false at the end.
func (in *Input) more() bool {
	switch {
	case in.end == nil:
		in.fill()
		return true
	case errors.Is(in.end, io.EOF):
		return false
	}
	panic(Failure(in.end, "cannot read %s", in.name))
}

// fill takes one chunk from the source. It makes space first, so that a budget cannot stop it while it holds bytes that would be lost.
func (in *Input) fill() {
	needed := len(in.source.chunk)
	if in.decoder.order != nil {
		needed *= 2 // Two bytes of UTF-16 can become three of UTF-8.
	}
	if in.host.interpreter.StepBytes(needed); cap(in.buffer)-len(in.buffer) < needed {
		in.reserve(needed)
	}
	data, err := in.source.fetch(in.host)
	text := in.decoder.decode(data, err != nil)
	in.buffer, in.end = append(in.buffer, text...), err
	if in.Record != nil {
		in.Record(text)
	}
}

// reserve drops what is consumed and makes space for n more bytes. The buffer doubles, so that a long line takes linear time.
func (in *Input) reserve(n int) {
	unread := in.unread()
	if len(unread)+n <= cap(in.buffer) {
		in.moveTo(in.buffer[:0])
		return
	}
	larger := in.host.interpreter.NewBuffer(max(2*len(unread), len(unread)+n) + min(n, bufferSize))
	for len(larger) < len(unread) {
		piece := unread[len(larger):min(len(larger)+16*bufferSize, len(unread))]
		in.host.interpreter.StepBytes(len(piece))
		larger = append(larger, piece...)
	}
	in.dropConsumed()
	in.buffer = larger
}

func (in *Input) moveTo(buffer []byte) {
	unread := in.unread()
	in.dropConsumed()
	in.buffer = append(buffer, unread...)
}

func (in *Input) dropConsumed() {
	in.droppedBytes, in.droppedLines, in.start = in.Offset(), in.LineNumber()-1, 0
}

// rewind gives back what was read ahead from a regular file, so that a child goes on where the program stopped.
func (in *Input) rewind() {
	file, isFile := in.source.reader.(*os.File)
	if !isFile || !in.source.neverWaits || in.decoder.order != nil || in.Record != nil {
		return
	}
	if _, err := file.Seek(-int64(len(in.unread())), io.SeekCurrent); err == nil {
		in.buffer = in.buffer[:in.start]
		in.Resume()
	}
}

func (in *Input) close() {
	in.buffer, in.start, in.source, in.end = nil, 0, source{}, errClosed
}
