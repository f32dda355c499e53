// Package json reads and writes JSON (RFC 8259) as values. Unlike
// encoding/json it takes steps, keeps the order of keys and the size of
// integers, and has its own stack, so no nesting overflows Go's.
package json

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

type parser struct {
	m    *kit.Kit
	text string
	at   int
	open []container
}

// container is an array or an object whose end has not been read.
type container struct {
	items  value.ListBuilder
	object *value.Table // nil for an array
	key    value.Value
}

// Parse returns the value of a document, or raises a syntax error with a line and a column.
func Parse(m *kit.Kit, text string) value.Value {
	p := parser{m: m, text: strings.TrimPrefix(text, "\uFEFF")}
	for {
		v, complete := p.begin()
		for complete && len(p.open) > 0 {
			v, complete = p.add(v)
		}
		if complete {
			if p.peek(); p.at < len(p.text) {
				panic(p.expected("the end of the text"))
			}
			return v
		}
	}
}

// begin reads a whole value, or opens a container that has elements.
func (p *parser) begin() (v value.Value, complete bool) {
	switch c := p.peek(); {
	case c == '"':
		return p.string(), true
	case c == '-' || isDigit(c):
		return p.number(), true
	case p.accept("true"):
		return value.True(), true
	case p.accept("false"):
		return value.NilOf(value.False), true
	case p.accept("null"):
		return value.Nil(), true
	case p.accept("["):
		if p.peek(); p.accept("]") {
			return value.NilOf(value.EmptyArray), true
		}
		p.open = push(p.m, p.open, container{})
	case p.accept("{"):
		object := p.m.NewTable()
		if p.peek(); p.accept("}") {
			return object.Value(), true
		}
		p.open = push(p.m, p.open, container{object: object, key: p.key()})
	default:
		panic(p.expected("a value"))
	}
	return value.Nil(), false
}

// add puts an element in the innermost container, and returns that if it ends here.
func (p *parser) add(element value.Value) (whole value.Value, complete bool) {
	c, end := &p.open[len(p.open)-1], "]"
	if c.object == nil {
		c.items.Add(&p.m.Heap, element)
		whole = c.items.List()
	} else {
		c.object.Put(&p.m.Heap, c.key, element)
		whole, end = c.object.Value(), "}"
	}
	switch p.peek(); {
	case p.accept(end):
		p.open = p.open[:len(p.open)-1]
		return whole, true
	case !p.accept(","):
		panic(p.expected("',' or '" + end + "'"))
	case c.object != nil:
		c.key = p.key()
	}
	return value.Nil(), false
}

func (p *parser) key() value.Value {
	if p.peek() != '"' {
		panic(p.expected("a key in double quotes"))
	}
	key := p.string()
	if p.peek(); !p.accept(":") {
		panic(p.expected("':'"))
	}
	return key
}

// push adds a level to the stack of the parser or the writer.
func push[T any](m *kit.Kit, stack []T, level T) []T {
	const levelSize = 96
	if len(stack) >= value.MaxNesting {
		panic(value.TooDeep())
	}
	if len(stack) == cap(stack) {
		m.Reserve(2 * levelSize * len(stack))
	}
	return append(stack, level)
}

// peek skips white space and returns the next byte, or 0 at the end.
func (p *parser) peek() byte {
	for ; p.at < len(p.text); p.at++ {
		p.m.Step(1)
		if c := p.text[p.at]; c != ' ' && c != '\n' && c != '\t' && c != '\r' {
			return c
		}
	}
	return 0
}

func (p *parser) accept(token string) bool {
	found := strings.HasPrefix(p.text[p.at:], token)
	if found {
		p.at += len(token)
	}
	return found
}

func (p *parser) expected(what string) *value.Error {
	found := "the end of the text"
	if p.at < len(p.text) {
		switch r, _ := value.DecodeChar(p.text[p.at:]); {
		case value.IsRawByte(r):
			found = fmt.Sprintf("the byte 0x%X: JSON must be UTF-8", p.text[p.at])
		case r == 0:
			found = "a zero byte: JSON must be UTF-8, and this may be UTF-16"
		case r == '\n' || r == '\r':
			found = "the end of the line"
		case unicode.IsPrint(r):
			found = "'" + string(r) + "'"
		default:
			found = fmt.Sprintf("%U", r)
		}
	}
	return p.fault(value.SyntaxError, "expected "+what+", found "+found)
}

func (p *parser) fault(kind value.ErrorKind, message string) *value.Error {
	line, column := 1, 1
	for i, r := range p.text[:p.at] {
		p.m.Step(1)
		if column++; r == '\n' || r == '\r' && !strings.HasPrefix(p.text[i+1:], "\n") {
			line, column = line+1, 1
		}
	}
	return value.Errorf(kind, "JSON at line %d, column %d: %s", line, column, message)
}
