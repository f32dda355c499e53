package csv

import (
	"bytes"
	"slices"
	"strings"
)

// scanner finds the fields of one row. Beyond RFC 4180, it lets spaces stand
// around a quoted field, and takes a quote within an unquoted one as text.
type scanner struct {
	separator string
	meter     Meter

	// The rest describes the row that was scanned last.
	spans     []span
	lines     int // how many line ends were passed
	quoteLine int // how many of them came before the last opening quote
}

// span is where a field lies, without its quotes.
type span struct {
	from, to int
	quoted   bool
	doubled  bool // it holds a quote that is written twice
}

type outcome uint8

const (
	complete outcome = iota
	needsMore
	openQuote
	textAfterQuote
)

func newScanner(separator string, meter Meter) scanner {
	return scanner{separator: separator, meter: meter}
}

// scan returns the size of the first row of text, or else how far it got. If ended is set, no more text will come.
func (s *scanner) scan(text []byte, ended bool) (at int, result outcome) {
	s.spans, s.lines = s.spans[:0], 0
	for {
		field, start := span{from: at}, at
		if at = s.skipSpaces(text, at); at < len(text) && text[at] == '"' {
			if field, at, result = s.quotedField(text, at, ended); result != complete {
				return at, result
			}
			at = s.skipSpaces(text, at)
		} else {
			at = s.plainFieldEnd(text, at)
			field.to = at
		}
		s.meter.StepBytes(at - start)
		s.add(field)

		switch rest := text[at:]; {
		case s.startsWithSeparator(rest):
			at += len(s.separator)
		case len(rest) == 0 && ended:
			return at, complete
		case len(rest) > 0 && (rest[0] == '\n' || rest[0] == '\r' && (ended || len(rest) > 1)):
			if s.lines++; rest[0] == '\r' && len(rest) > 1 && rest[1] == '\n' {
				at++
			}
			return at + 1, complete
		case !ended && (len(rest) < len(s.separator) || rest[0] == '\r'):
			return at, needsMore
		default:
			return at, textAfterQuote
		}
	}
}

func (s *scanner) skipSpaces(text []byte, at int) int {
	for at < len(text) && text[at] == ' ' && s.separator != " " {
		at++
	}
	return at
}

func (s *scanner) startsWithSeparator(text []byte) bool {
	size := len(s.separator)
	return len(text) >= size && text[0] == s.separator[0] && (size == 1 || string(text[:size]) == s.separator)
}

func (s *scanner) plainFieldEnd(text []byte, at int) int {
	for first := s.separator[0]; at < len(text); at++ {
		if c := text[at]; c == '\n' || c == '\r' || c == first && s.startsWithSeparator(text[at:]) {
			break
		}
	}
	return at
}

// quotedField scans from an opening quote to just past the closing one.
func (s *scanner) quotedField(text []byte, at int, ended bool) (field span, end int, result outcome) {
	field, s.quoteLine = span{from: at + 1, quoted: true}, s.lines
	for {
		i := bytes.IndexByte(text[at+1:], '"')
		switch {
		case i < 0 && ended:
			return field, len(text), openQuote
		case i < 0:
			return field, len(text), needsMore
		}
		if at += i + 2; at == len(text) || text[at] != '"' {
			field.to = at - 1
			s.lines += countLineEnds(text[field.from:field.to])
			return field, at, complete
		}
		s.meter.StepBytes(i)
		field.doubled = true
	}
}

func (s *scanner) add(field span) {
	const fieldSize = 24 + 16 // a span, and the string that is made of it
	if len(s.spans) == cap(s.spans) {
		s.meter.Reserve(2 * fieldSize * len(s.spans))
	}
	s.spans = append(s.spans, field)
}

// fields appends the fields of the row that was scanned last, given its text.
func (s *scanner) fields(text string, fields []string) []string {
	for _, field := range s.spans {
		content := text[field.from:field.to]
		if field.doubled {
			content = strings.ReplaceAll(content, `""`, `"`)
		}
		fields = append(fields, content)
	}
	return fields
}

// isBlank reports whether the row that was scanned last holds nothing. A lone
// pair of quotes is not blank: it is how a table of one column writes an empty value.
func (s *scanner) isBlank(fields []string) bool {
	return !slices.ContainsFunc(fields, isFilled) && (len(fields) > 1 || !s.spans[0].quoted)
}

func isFilled(field string) bool { return strings.TrimSpace(field) != "" }

func countLineEnds(text []byte) (count int) {
	for i, c := range text {
		if c == '\r' || c == '\n' && (i == 0 || text[i-1] != '\r') {
			count++
		}
	}
	return count
}
