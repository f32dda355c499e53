package report

import (
	"bytes"
	"context"

	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/machine/budget"
	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

// node is a form as it was written. An error keeps only positions, so hints
// read the source again; that also makes them the same on both evaluators.
type node struct {
	value  value.Value
	mark   byte // the first byte of its text, where that is known
	items  []*node
	tail   *node // what stands after a dot
	parent *node
	scope  *scope // made on first use
}

// outliner reads forms on a machine of its own, which evaluates nothing.
type outliner struct {
	scratch *machine.Machine
	lenient bool
	text    []byte
	base    value.Pos // the position of text[0]
	target  value.Pos
	found   *node
	size    int // of the last outline, in nodes
}

const (
	outlineReach = 256 << 10 // how many bytes before an error reading may start
	outlineSteps = 4 * outlineReach
	outlineSize  = 20_000 // the nodes of the largest top-level form that is searched for causes
)

// formAt returns the form that starts at pos, inside its top-level form, or nil.
func formAt(m *machine.Machine, pos value.Pos) *node {
	at, ok := m.Sources.Locate(pos)
	if !ok {
		return nil
	}
	scratch := machine.New(machine.Options{
		Library: func(*machine.Machine, *value.Symbol) {}, Limits: budget.Limits{Steps: outlineSteps},
	})
	text := at.Source.Text()
	o := &outliner{scratch: scratch, lenient: m.Dialect.LenientReader, text: text, base: pos - value.Pos(at.Offset), target: pos}
	if at.Offset < outlineReach {
		o.readFrom(at.Source, 0)
	}
	if o.found == nil { // the file is long, or has data between its forms
		o.readFrom(at.Source, bytes.LastIndex(text[:min(at.Offset+1, len(text))], []byte("\n("))+1)
	}
	if o.size > outlineSize {
		return nil
	}
	return o.found
}

func (o *outliner) readFrom(source *reader.Source, offset int) {
	in := reader.FromBytes(o.text)
	in.Skip(offset)
	forms := reader.New(in, reader.Config{
		Heap: &o.scratch.Heap, Intern: o.scratch.Intern, Source: source, Lenient: o.lenient,
		Eval: func(form value.Value) value.Value {
			return o.scratch.List(o.scratch.Symbol("`"), form)
		},
	})
	// Text that does not read has no outline, which only costs hints.
	_, _ = o.scratch.Run(context.Background(), func() value.Value {
		for form, ok := forms.Read(); ok; form, ok = forms.Read() {
			if o.base+value.Pos(in.Offset()) > o.target {
				o.size = 0
				o.build(form, nil)
				break
			}
		}
		return value.Nil()
	})
}

func (o *outliner) build(v value.Value, parent *node) *node {
	n := &node{value: v, parent: parent, mark: o.markAt(v.Pos())}
	if v.Pos() == o.target && o.found == nil {
		o.found = n
	}
	if o.size++; o.size > outlineSize || !v.Is(value.KindPair) {
		return n
	}
	n.items = append(n.items, o.build(v.Pair().Car, n))
	for v = v.Pair().Cdr; v.Is(value.KindPair) && !o.opensList(v); v = v.Pair().Cdr {
		n.items = append(n.items, o.build(v.Pair().Car, n))
	}
	if !v.IsNil() {
		n.tail = o.build(v, n)
	}
	return n
}

func (o *outliner) markAt(pos value.Pos) byte {
	if pos == 0 {
		return 0
	}
	return o.text[pos-o.base]
}

// opensList tells the rest of (a . (b)) from that of (a (b)) or (a b), whose cell stands where its element does.
func (o *outliner) opensList(cell value.Value) bool {
	mark, item := o.markAt(cell.Pos()), cell.Pair().Car
	return (mark == '(' || mark == '\'') && !item.IsNil() && (!item.Is(value.KindPair) || item.Pos() != cell.Pos())
}

// name returns the name of a symbol, and "" for anything else.
func (n *node) name() string {
	if n == nil || !n.value.Is(value.KindSymbol) {
		return ""
	}
	return n.value.Symbol().Name
}

// item returns an element, or nil.
func (n *node) item(i int) *node {
	if n == nil || i >= len(n.items) {
		return nil
	}
	return n.items[i]
}

// head returns the name that a list starts with, or "".
func (n *node) head() string { return n.item(0).name() }

// parts returns the elements, and then the tail.
func (n *node) parts() []*node {
	switch {
	case n == nil:
		return nil
	case n.tail == nil:
		return n.items
	}
	return append(n.items[:len(n.items):len(n.items)], n.tail)
}

// operands returns the parts after the first.
func (n *node) operands() []*node {
	if n.item(0) == nil {
		return nil
	}
	return n.parts()[1:]
}

// symbols adds the names in a pattern to a list.
func (n *node) symbols(list []*node) []*node {
	if n.name() != "" {
		return append(list, n)
	}
	for _, part := range n.parts() {
		list = part.symbols(list)
	}
	return list
}
