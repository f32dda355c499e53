// Package csv reads tables of text as people and spreadsheets save them, and
// writes them as RFC 4180 has it. It knows nothing of Lisp values, and touches
// only the Source and the Meter that it is given.
//
// Unlike encoding/csv it takes a lone CR as a line end, finds the encoding, the
// separator and the header by itself, and can be stopped within a long row.
package csv

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"
)

// Source is buffered input.
type Source interface {
	// Peek returns at least n unconsumed bytes, or all that remain before the end.
	Peek(n int) []byte
	// Skip consumes n bytes that Peek has returned.
	Skip(n int)
}

// Meter is told of work and of memory before they are spent. It stops a reader by panicking.
type Meter interface {
	StepBytes(n int)
	Reserve(bytes int)
}

// Options say what a reader would otherwise find out by itself.
type Options struct {
	Separator string    // one character, or empty
	Encoding  *Encoding // or nil
	Skip      int       // how many lines stand above the table
	SkipGiven bool      // Skip is exact, so no title is looked for
	LinesRead int       // how many lines were consumed before the reader got the source
}

// Error is a fault in the input.
type Error struct {
	Line  int
	Cause string
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Cause) }

func errorAt(line int, format string, args ...any) *Error {
	return &Error{line, fmt.Sprintf(format, args...)}
}

// MaxRowSize bounds a row, so that an open quote cannot draw a whole stream into memory.
const MaxRowSize = 64 << 20

// Reader reads the rows of a source, and leaves out the blank ones.
type Reader struct {
	source  Source
	meter   Meter
	scanner scanner
	line    int    // the number of the next line
	sample  sample // empty if the options leave nothing to find out
	fields  []string
}

// NewReader reads what comes before the first row, and settles the encoding and the separator.
func NewReader(source Source, meter Meter, options Options) (*Reader, error) {
	r := &Reader{meter: meter, line: options.LinesRead + 1}
	if bytes.HasPrefix(source.Peek(2), []byte("PK")) && bytes.HasPrefix(source.Peek(4), []byte("PK\x03\x04")) {
		return nil, errorAt(r.line, "this is a zip archive, as an .xlsx or .ods workbook is; save the sheet as CSV")
	}
	r.source = decoded(source, options.Encoding)
	separator, skip := options.Separator, options.Skip
	if declared := r.readSeparatorLine(); declared != "" {
		if skip--; separator == "" {
			separator = declared
		}
	}
	r.skipLines(skip)
	if separator == "" || !options.SkipGiven {
		r.sample = r.lookAhead()
	}
	if separator == "" {
		var err error
		if separator, err = chooseSeparator(r.sample); err != nil {
			return nil, err
		}
	}
	r.scanner = newScanner(separator, meter)
	return r, nil
}

// readSeparatorLine consumes a line such as "sep=;", by which a file tells Excel its separator.
func (r *Reader) readSeparatorLine() (separator string) {
	const prefix, longest = "sep=", 256
	if head := r.source.Peek(len(prefix)); len(head) < len(prefix) || !bytes.EqualFold(head[:len(prefix)], []byte(prefix)) {
		return ""
	}
	text, _ := r.peekLines(1, longest)
	rest := strings.TrimRight(string(text[len(prefix):]), "\r\n")
	_, size := utf8.DecodeRuneInString(rest)
	if separator = rest[:size]; !IsSeparator(separator) || strings.Trim(rest, separator+" ") != "" {
		return ""
	}
	r.skipLines(1)
	return separator
}

// IsSeparator reports whether s can stand between fields.
func IsSeparator(s string) bool {
	return utf8.ValidString(s) && utf8.RuneCountInString(s) == 1 && !strings.ContainsAny(s, "\"\r\n")
}

// peekLines returns the next lines, but at most size bytes, and whether the input ends there.
func (r *Reader) peekLines(count, size int) (text []byte, ended bool) {
	at := 0
	for ; count > 0 && at < size; at++ {
		if at == len(text) {
			if text = r.source.Peek(at + 1); at == len(text) {
				return text, true
			}
		}
		if c := text[at]; c == '\r' || c == '\n' && (at == 0 || text[at-1] != '\r') {
			count--
		}
	}
	r.meter.StepBytes(at)
	return text[:at], false
}

func (r *Reader) skipLines(count int) {
	for count > 0 {
		text := r.source.Peek(1)
		if len(text) == 0 {
			return
		}
		size := bytes.IndexAny(text, "\r\n")
		if size < 0 {
			size = len(text)
		} else {
			if text[size] == '\r' && bytes.HasPrefix(r.source.Peek(size + 2)[size:], []byte("\r\n")) {
				size++
			}
			size, count, r.line = size+1, count-1, r.line+1
		}
		r.meter.StepBytes(size)
		r.source.Skip(size)
	}
}

// Row returns the fields of the next row and the line where it starts, or
// io.EOF. The slice is reused by the next call, and its strings share memory.
func (r *Reader) Row() (fields []string, line int, err error) {
	for {
		text, err := r.scan()
		if err != nil {
			return nil, r.line, err
		}
		if !utf8.Valid(text) {
			return nil, r.line, r.encodingError(text)
		}
		line, r.line = r.line, r.line+r.scanner.lines
		r.fields = r.scanner.fields(string(text), r.fields[:0])
		r.source.Skip(len(text))
		if !r.scanner.isBlank(r.fields) {
			return r.fields, line, nil
		}
	}
}

// scan finds the next row, with its line end, and consumes nothing.
func (r *Reader) scan() ([]byte, error) {
	const shortRow = 16 << 10
	for wanted := 1; ; {
		text := r.source.Peek(wanted)
		if len(text) == 0 {
			return nil, io.EOF
		}
		size, outcome := r.scanner.scan(text[:min(len(text), MaxRowSize+1)], len(text) < wanted && len(text) <= MaxRowSize)
		switch {
		case outcome == complete:
			return text[:size], nil
		case outcome == openQuote:
			return nil, errorAt(r.line+r.scanner.quoteLine, "a quote is opened and never closed; a quote within a quoted field is written twice")
		case outcome == textAfterQuote:
			return nil, r.quoteError(text[size:])
		case len(text) > MaxRowSize:
			return nil, errorAt(r.line, "the row is longer than %d MB; a quote may have been left open", MaxRowSize>>20)
		case len(text) < shortRow: // A live stream is not waited for longer than the row needs.
			wanted = len(text) + 1
		default: // Doubling keeps the time for a long row linear.
			wanted = min(2*len(text), MaxRowSize+1)
		}
	}
}

func (r *Reader) quoteError(rest []byte) *Error {
	opened, closed := r.line+r.scanner.quoteLine, r.line+r.scanner.lines
	if opened < closed {
		return errorAt(opened, "a quote seems to be left open, since text follows the next one, on line %d", closed)
	}
	found, _ := utf8.DecodeRune(rest)
	return errorAt(opened, "%q follows a closing quote; write a quote within a field twice, or give the option sep if the separator is not %q",
		string(found), r.scanner.separator)
}

func (r *Reader) encodingError(text []byte) *Error {
	at := 0
	for {
		c, size := utf8.DecodeRune(text[at:])
		if c == utf8.RuneError && size == 1 {
			break
		}
		at += size
	}
	line := r.line + countLineEnds(text[:at])
	if d, ok := r.source.(*decoder); ok {
		return errorAt(line, "the bytes are not %s; give another with the option encoding", d.encoding.name)
	}
	return errorAt(line, "the byte 0x%X is not UTF-8; give the option encoding, such as (encoding . windows-1252)", text[at])
}

// Text is a Source that holds all of its input.
type Text struct {
	rest   string
	buffer []byte // a copy of the start of rest
}

// NewText makes a source of a string.
func NewText(s string) *Text { return &Text{rest: s} }

// Peek copies a piece at a time, so that a large string is not held twice.
func (t *Text) Peek(n int) []byte {
	const piece = 32 << 10
	if len(t.buffer) < min(n, len(t.rest)) {
		t.buffer = []byte(t.rest[:min(len(t.rest), n+piece)])
	}
	return t.buffer
}

// Skip consumes n bytes.
func (t *Text) Skip(n int) { t.rest, t.buffer = t.rest[n:], t.buffer[n:] }
