package reader

import (
	"math"
	"math/big"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/mnml/mnml/value"
)

const end rune = -1

// peek returns the next character and its size, without waiting for more input than that.
func (r *Reader) peek() (rune, int) {
	b := r.in.Peek(1)
	if len(b) == 0 {
		return end, 0
	}
	if b[0] < utf8.RuneSelf {
		return rune(b[0]), 1
	}
	for !utf8.FullRune(b) {
		more := r.in.Peek(len(b) + 1)
		if len(more) == len(b) {
			break
		}
		b = more
	}
	return value.DecodeChar(string(b[:min(len(b), utf8.UTFMax)]))
}

func (r *Reader) skip(size int) {
	r.in.Skip(size)
	r.Heap.Step(1)
}

// next consumes a character of a token. Any line end reads as \n.
func (r *Reader) next() rune {
	c, size := r.peek()
	if r.Source != nil && value.IsRawByte(c) {
		panic(r.badEncoding(c))
	}
	r.skip(size)
	if c != '\r' {
		return c
	}
	if following, _ := r.peek(); following == '\n' {
		r.skip(1)
	}
	return '\n'
}

// badEncoding explains a byte that is not UTF-8, or a NUL outside a string or a character.
func (r *Reader) badEncoding(c rune) *value.Error {
	if c == 0 {
		return r.errorAt(r.pos(), "a NUL byte: the encoding may be UTF-16 without a byte-order mark; save the file as UTF-8")
	}
	return r.errorAt(r.pos(), "byte 0x%02X is not valid UTF-8: the file is in another encoding; save it as UTF-8", c&0xFF)
}

// skipSpace passes white space and comments, and returns the character after them.
func (r *Reader) skipSpace() rune {
	for inComment := false; ; {
		c, size := r.peek()
		switch {
		case c == '\n' || c == '\r':
			inComment = false
		case c == 0 && r.Source != nil:
			panic(r.badEncoding(c))
		case c == '#':
			inComment = true
		case c == end || !inComment && !isSpace(c):
			return c
		}
		r.skip(size)
	}
}

// A byte-order mark counts as space, so that files joined with cat still read.
func isSpace(c rune) bool { return unicode.IsSpace(c) || c == '\uFEFF' }

func endsToken(c rune) bool {
	return c == end || isSpace(c) || strings.ContainsRune("()\"'`~#^", c)
}

func isCurlyQuote(c rune) bool { return c >= '‘' && c <= '‟' }

// IsSymbol reports whether name, written as it is, reads as the symbol of that name.
func IsSymbol(name string) bool {
	first, _ := utf8.DecodeRuneInString(name)
	switch name {
	case "", ".", "NIL", "T", "_":
		return false
	}
	return first != ';' && !isCurlyQuote(first) && !value.IsNumeral(name) &&
		!strings.ContainsFunc(name, func(c rune) bool { return endsToken(c) || c == 0 })
}

func unescape(c rune) (rune, bool) {
	i := strings.IndexRune(`ntre\`, c)
	if i < 0 {
		return '\\', false
	}
	return rune("\n\t\r\x1b\\"[i]), true
}

// escape reads what follows a backslash. One that starts no escape stays as it is.
func (r *Reader) escape(inString bool) rune {
	c, size := r.peek()
	meaning, known := unescape(c)
	if inString && c == '"' {
		meaning, known = c, true
	}
	if known {
		r.skip(size)
	}
	return meaning
}

func (r *Reader) char(start value.Pos) value.Value {
	switch c := r.next(); c {
	case end:
		panic(r.unfinished(start, "^ needs a character after it"))
	case '\\':
		return value.Char(r.escape(false))
	default:
		return value.Char(c)
	}
}

func (r *Reader) text(start value.Pos) value.Value {
	r.token = r.token[:0]
	for {
		switch c := r.next(); c {
		case end:
			panic(r.unfinished(start, "the string that opens here is not closed"))
		case '"':
			return r.Heap.String(string(r.token))
		case '\\':
			r.keep(r.escape(true))
		default:
			r.keep(c)
		}
	}
}

// keep adds a character to the token, whose buffer counts against the memory budget.
func (r *Reader) keep(c rune) {
	before := cap(r.token)
	if r.token = value.AppendChar(r.token, c); cap(r.token) != before {
		value.Charge(r.Heap, &r.token[0], cap(r.token))
	}
}

// word reads a number, a symbol, a constant or a dot.
func (r *Reader) word() string {
	r.token = r.token[:0]
	for c, _ := r.peek(); !endsToken(c); c, _ = r.peek() {
		if c == 0 && r.Source != nil {
			panic(r.badEncoding(c))
		}
		r.keep(r.next())
	}
	return string(r.token)
}

func (r *Reader) atom(word string, start value.Pos) value.Value {
	switch first, _ := utf8.DecodeRuneInString(word); {
	case word == "NIL":
		return value.Nil()
	case word == "T":
		return value.True()
	case word == "_":
		return value.Wildcard()
	case first == ';' && !r.Lenient:
		panic(r.errorAt(start, "; does not start a comment; comments start with #"))
	case isCurlyQuote(first):
		panic(r.errorAt(start, "%c is a curly quote; write a straight \" or '", first))
	case value.IsNumeral(word):
		return r.number(word, start)
	}
	return r.Intern(word).Value().At(start)
}

func (r *Reader) number(word string, start value.Pos) value.Value {
	parsed := false
	defer func() {
		if parsed {
			return
		}
		raised := recover()
		if err, ok := raised.(*value.Error); ok {
			err.Pos = start
		}
		panic(raised)
	}()
	n, _ := r.Heap.ParseNumber(word)
	parsed = true
	if r.Lenient && n.Is(value.KindBig) {
		low := new(big.Int).SetUint64(math.MaxUint64)
		return r.Heap.Int64(int64(low.And(low, n.BigInt()).Uint64()))
	}
	return n
}
