// Package printer turns values into text. It keeps its own stack, so no
// nesting overflows Go's, and it ends on values that contain themselves.
package printer

import (
	"unicode/utf8"

	"github.com/mnml/mnml/value"
)

// Style is a way of writing values.
type Style uint8

// The styles.
const (
	Readable  Style = iota // what reads back, as print writes it
	CharLists              // Readable, with strings as (^h ^i)
	Plain                  // text, as prin writes it
)

// Sink takes printed text piece by piece. It must not keep the bytes.
type Sink func(piece []byte)

const pieceSize = 4096

// Write prints v to a sink.
func Write(h *value.Heap, v value.Value, style Style, sink Sink) {
	p := printer{heap: h, style: style, sink: sink, listsRecur: h.Spliced && !isShallowTree(h, v, shallowDepth)}
	p.print(v)
	sink(p.out)
}

// Brief returns v in the Readable style, cut after about limit bytes. It does
// little work however large v is.
func Brief(h *value.Heap, v value.Value, limit int) string {
	p := printer{heap: h, limit: limit, listsRecur: h.Spliced}
	p.print(v)
	if len(p.out) <= limit {
		return string(p.out)
	}
	for limit > 0 && !utf8.RuneStart(p.out[limit]) {
		limit--
	}
	return string(p.out[:limit]) + "…"
}

type printer struct {
	heap  *value.Heap
	style Style
	sink  Sink
	limit int // 0 for none
	out   []byte

	open   []openList
	path   []value.Identity // what is being printed and could occur inside itself
	onPath map[value.Identity]bool
	// listsRecur puts every cell on the path. Until a list has been spliced, only a function or an object can contain itself.
	listsRecur bool
}

type openList struct {
	rest     value.Value
	close    string
	started  bool
	inChars  bool // within a run of characters that is known to be no string
	pathSize int
}

func (p *printer) print(v value.Value) {
	p.begin(v)
	for len(p.open) > 0 && !p.full() {
		p.heap.Step(1)
		p.advance(&p.open[len(p.open)-1])
		p.drain()
	}
}

func (p *printer) full() bool { return p.limit > 0 && len(p.out) > p.limit }

func (p *printer) drain() {
	if p.sink != nil && len(p.out) >= pieceSize {
		p.sink(p.out)
		p.out = p.out[:0]
	}
}

// mark writes the punctuation that Plain leaves out.
func (p *printer) mark(s string) {
	if p.style != Plain {
		p.out = append(p.out, s...)
	}
}

// begin prints an atom or a string, or opens a list.
func (p *printer) begin(v value.Value) {
	if p.style == Plain && (v.Is(value.KindFunction) || v.Is(value.KindPartial) || v.Is(value.KindBuiltin)) {
		p.heap.WrittenAsText(v)
	}
	switch {
	case !v.IsCell() && !v.IsObject():
		p.atom(v)
	case p.isOnPath(v):
		p.out = append(p.out, "..."...)
	case p.isString(v):
		p.text(v)
	case len(p.open) >= value.MaxNesting:
		panic(value.TooDeep())
	case v.IsObject():
		p.beginObject(v)
	default:
		p.mark("(")
		p.open = append(p.open, openList{rest: v, close: ")", pathSize: len(p.path)})
	}
}

// beginObject prints an object as the read-time evaluation that makes it.
func (p *printer) beginObject(v value.Value) {
	object, limit := v.Object(), -1
	traits := object.Traits()
	switch {
	case traits.Maker == "":
		p.out = append(p.out, "<"+traits.Name+">"...)
		return
	case object.Len() == 0 && traits.Keyed:
		p.mark("`(" + traits.Maker + ")")
		return
	case p.limit > 0:
		limit = p.limit
	}
	p.mark("`(" + traits.Maker + " '(")
	p.open = append(p.open, openList{rest: p.heap.ObjectList(object, limit), close: "))", pathSize: len(p.path)})
	p.enter(v)
}

// advance prints the next element of a list, its tail, or its end.
func (p *printer) advance(list *openList) {
	rest := list.rest
	if rest.IsNil() {
		p.mark(list.close)
		p.leave(list.pathSize)
		p.open = p.open[:len(p.open)-1]
		return
	}
	if list.started && (!rest.IsCell() || p.isOnPath(rest) || !list.inChars && p.isString(rest)) {
		p.mark(" . ")
		list.rest = value.Nil()
		p.begin(rest)
		return
	}
	if list.started {
		p.mark(" ")
	}
	p.enter(rest)
	item, next, _ := p.heap.Split(rest)
	list.rest, list.started, list.inChars = next, true, item.Is(value.KindChar)
	p.begin(item)
}

func (p *printer) isString(v value.Value) bool {
	return p.style != CharLists && v.IsCell() && p.heap.IsString(v)
}
