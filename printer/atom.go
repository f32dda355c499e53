package printer

import (
	"strings"

	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

func (p *printer) atom(v value.Value) {
	switch v.Kind() {
	case value.KindNil:
		p.mark("NIL")
	case value.KindTrue:
		p.out = append(p.out, 'T')
	case value.KindWildcard:
		p.out = append(p.out, '_')
	case value.KindChar:
		p.mark("^")
		p.char(v.Char(), false)
	case value.KindSymbol:
		p.symbol(v.Symbol().Name)
	case value.KindBuiltin:
		p.out = append(p.out, "<builtin "+p.heap.BuiltinName(v)+">"...)
	case value.KindInternal:
		p.out = append(p.out, "<internal>"...)
	default:
		before := len(p.out)
		p.out = value.AppendNumber(p.out, v)
		p.heap.StepBytes(len(p.out) - before)
	}
}

// symbol writes a name that would read as something else as the call that makes it.
func (p *printer) symbol(name string) {
	p.heap.StepBytes(len(name))
	if p.style != Readable || reader.IsSymbol(name) {
		p.out = append(p.out, name...)
		return
	}
	p.mark("`(sym ")
	p.text(p.heap.String(name))
	p.mark(")")
}

func (p *printer) char(c rune, inString bool) {
	switch i := strings.IndexRune("\n\t\r\x1b\\\"", c); {
	case p.style == Plain, i < 0, c == '"' && !inString:
		p.out = value.AppendChar(p.out, c)
	default:
		p.out = append(p.out, '\\', `ntre\"`[i])
	}
}

func (p *printer) text(v value.Value) {
	if s, ok := v.Packed(); ok && p.style == Plain {
		for s != "" {
			n := min(len(s), pieceSize)
			p.heap.StepBytes(n)
			p.out, s = append(p.out, s[:n]...), s[n:]
			p.drain()
		}
		return
	}
	p.mark(`"`)
	for item := range p.heap.Items(v) {
		if p.full() {
			return
		}
		p.char(item.Char(), true)
		p.drain()
	}
	p.mark(`"`)
}
