package json

import (
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/mnml/mnml/value"
)

// The characters that have a short escape, and the letter of each.
const (
	escaped       = "\"\\\b\f\n\r\t/"
	escapeLetters = `"\bfnrt/`
)

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func (p *parser) number() value.Value {
	start := p.at
	p.accept("-")
	if first := p.at; p.digits() > 1 && p.text[first] == '0' {
		p.at = first
		panic(p.fault(value.SyntaxError, "a number cannot have a leading zero"))
	}
	if p.accept(".") {
		p.digits()
	}
	if p.accept("e") || p.accept("E") {
		if !p.accept("+") {
			p.accept("-")
		}
		p.digits()
	}
	n, err := p.m.Catch(func() value.Value {
		n, _ := p.m.ParseNumber(p.text[start:p.at])
		return n
	})
	if err != nil {
		p.at = start
		panic(p.fault(err.Kind, err.Message))
	}
	return n
}

// digits reads one digit or more, and returns how many.
func (p *parser) digits() int {
	start := p.at
	for ; p.at < len(p.text) && isDigit(p.text[p.at]); p.at++ {
		p.m.Step(1)
	}
	if p.at == start {
		panic(p.expected("a digit"))
	}
	return p.at - start
}

// plainSize returns how many bytes at the start of s stand for themselves in a string.
func plainSize(h *value.Heap, s string) int {
	const bytesPerStep = 32
	i := 0
	for stepped := 0; i < len(s) && s[i] >= ' ' && s[i] != '"' && s[i] != '\\'; {
		size := 1
		if s[i] >= utf8.RuneSelf {
			if _, size = utf8.DecodeRuneInString(s[i:]); size == 1 {
				break
			}
		}
		if i += size; i-stepped >= bytesPerStep {
			h.Step(1)
			stepped = i
		}
	}
	return i
}

func (p *parser) plain() (start, end int) {
	start = p.at
	p.at += plainSize(&p.m.Heap, p.text[start:])
	return start, p.at
}

func (p *parser) string() value.Value {
	p.at++
	start, end := p.plain()
	if p.accept(`"`) {
		if start == end {
			return value.NilOf(value.EmptyString)
		}
		return p.m.Substring(p.text, start, end)
	}
	text := p.m.BuildText()
	for {
		text.Add(p.text[start:end])
		switch {
		case p.accept(`"`):
			return text.Value()
		case !p.accept(`\`):
			panic(p.expected(`more text, an escape or the closing '"'`))
		}
		text.Add(string(p.escape()))
		start, end = p.plain()
	}
}

// escape reads what follows a backslash. Half of a surrogate pair is no character, and becomes U+FFFD.
func (p *parser) escape() rune {
	if p.at < len(p.text) {
		if i := strings.IndexByte(escapeLetters, p.text[p.at]); i >= 0 {
			p.at++
			return rune(escaped[i])
		}
	}
	if !p.accept("u") {
		panic(p.expected(`one of " \ / b f n r t u after a backslash`))
	}
	r := p.codeUnit()
	if !utf16.IsSurrogate(r) {
		return r
	}
	next := p.at
	if p.accept(`\u`) {
		if whole := utf16.DecodeRune(r, p.codeUnit()); whole != utf8.RuneError {
			return whole
		}
	}
	p.at = next
	return utf8.RuneError
}

func (p *parser) codeUnit() (unit rune) {
	for range 4 {
		digit, err := strconv.ParseUint(p.text[p.at:min(p.at+1, len(p.text))], 16, 8)
		if err != nil {
			panic(p.expected("a hexadecimal digit"))
		}
		unit = unit<<4 | rune(digit)
		p.at++
	}
	return unit
}
