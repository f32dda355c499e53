package format

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"
)

// kind is what a token is, as far as layout cares.
type kind uint8

const (
	edge    kind = iota // the start or the end of the text
	opener              // (
	closer              // )
	prefix              // ' ` or ~
	dot                 // the dot of a pair
	word                // a symbol, a number or a constant
	literal             // a string or a character, which may hold white space and line ends
	comment
)

// token is a piece of source as it was spelt.
type token struct {
	kind kind
	text []byte
	// lineEnds counts those between the token before and this one.
	lineEnds int
}

// scanner cuts a text that the reader has accepted into tokens.
type scanner struct {
	rest []byte
	// lineEnd is the first one outside a literal: LF, CRLF or CR.
	lineEnd string
}

func (s *scanner) next() token {
	t := token{lineEnds: s.skipSpace()}
	if len(s.rest) == 0 {
		return t
	}
	size := 1
	switch s.rest[0] {
	case '(':
		t.kind = opener
	case ')':
		t.kind = closer
	case '\'', '`', '~':
		t.kind = prefix
	case '"':
		t.kind, size = literal, stringSize(s.rest)
	case '^':
		t.kind, size = literal, characterSize(s.rest)
	case '#':
		t.kind, size = comment, len(bytes.TrimRight(upTo(s.rest, isLineEnd), " \t"))
	default:
		if t.kind, size = word, len(upTo(s.rest, endsWord)); size == 1 && s.rest[0] == '.' {
			t.kind = dot
		}
	}
	t.text, s.rest = s.rest[:size], s.rest[size:]
	return t
}

func (s *scanner) skipSpace() (lineEnds int) {
	for len(s.rest) > 0 {
		c, size := utf8.DecodeRune(s.rest)
		if !isSpace(c) {
			break
		}
		if isLineEnd(c) {
			lineEnds++
			if bytes.HasPrefix(s.rest, []byte("\r\n")) {
				size = 2
			}
			if s.lineEnd == "" {
				s.lineEnd = string(s.rest[:size])
			}
		}
		s.rest = s.rest[size:]
	}
	return lineEnds
}

func upTo(text []byte, ends func(rune) bool) []byte {
	if i := bytes.IndexFunc(text, ends); i >= 0 {
		return text[:i]
	}
	return text
}

func stringSize(text []byte) int {
	i := 1
	for ; text[i] != '"'; i++ {
		if text[i] == '\\' {
			i++
		}
	}
	return i + 1
}

func characterSize(text []byte) int {
	c, size := utf8.DecodeRune(text[1:])
	if len(text) > 2 && (c == '\\' && strings.IndexByte(`ntre\`, text[2]) >= 0 || c == '\r' && text[2] == '\n') {
		size++
	}
	return 1 + size
}

func isLineEnd(c rune) bool { return c == '\n' || c == '\r' }

func isSpace(c rune) bool { return unicode.IsSpace(c) || c == '\uFEFF' }

func endsWord(c rune) bool { return isSpace(c) || strings.ContainsRune("()\"'`~#^", c) }
