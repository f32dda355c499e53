package syntax

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/value"
)

// Pattern takes a value apart: it is a name, _, or a list of patterns with a tail.
type Pattern struct {
	Index int       // which of the frame's names receives the value or the tail; -1 for none
	Items []Pattern // the elements before the tail
}

// IsName reports whether the pattern is a plain name.
func (p *Pattern) IsName() bool { return p.Items == nil && p.Index >= 0 }

// Bind stores the parts of v in values. Missing parts are NIL.
func (p *Pattern) Bind(h *value.Heap, v value.Value, values []value.Value) {
	for i := range p.Items {
		var part value.Value
		part, v, _ = h.Split(v)
		if item := &p.Items[i]; item.IsName() {
			values[item.Index] = part
		} else {
			item.Bind(h, part, values)
		}
	}
	if p.Index >= 0 {
		values[p.Index] = v
	}
}

// Names are the names that patterns bind, in order.
type Names struct {
	Symbols []*value.Symbol
	Written []value.Pos
}

// maxPatternDepth keeps parsing and binding within a small part of Go's stack.
const maxPatternDepth = 1 << 17

func (n *Names) parse(h *value.Heap, form value.Value, depth int) (Pattern, *value.Error) {
	h.Step(1)
	switch {
	case form.Is(value.KindSymbol):
		n.Symbols, n.Written = append(n.Symbols, form.Symbol()), append(n.Written, form.Pos())
		return Pattern{Index: len(n.Symbols) - 1}, nil
	case form.Is(value.KindWildcard):
		return Pattern{Index: -1}, nil
	case !form.Is(value.KindPair):
		return Pattern{}, value.Errorf(value.SyntaxError,
			"%s cannot be bound; a pattern is a symbol, _, or a pair of patterns", h.Brief(form))
	}
	count, end := h.Measure(form)
	if end.IsCell() || depth > maxPatternDepth {
		return Pattern{}, value.Errorf(value.SyntaxError, "the pattern is circular or nested too deeply")
	}
	h.Watch(form)
	pattern := Pattern{Index: -1, Items: make([]Pattern, count)}
	value.Charge(h, &pattern.Items[0], 64*count)
	for i := range pattern.Items {
		var item value.Value
		var err *value.Error
		item, form, _ = h.Split(form)
		if pattern.Items[i], err = n.parse(h, item, depth+1); err != nil {
			return Pattern{}, err
		}
	}
	if end.IsNil() {
		return pattern, nil
	}
	tail, err := n.parse(h, end, depth)
	pattern.Index = tail.Index
	return pattern, err
}

// Binding is one (PATTERN . EXPR) of a let.
type Binding struct {
	Pattern Pattern
	Expr    value.Value
	Before  int // how many names the bindings before it have bound
}

// Bindings are the bindings of a let.
type Bindings struct {
	Names
	List []Binding
}

// ParseBindings reads the bindings of a let that has passed Signature.Check.
func ParseBindings(h *value.Heap, list value.Value) (*Bindings, *value.Error) {
	bindings := &Bindings{}
	h.Watch(list)
	for item := range h.Items(list) {
		before := len(bindings.Symbols)
		target, expr, _ := h.Split(item)
		if expr.IsNil() {
			h.Watch(item)
		}
		pattern, err := bindings.parse(h, target, 0)
		if err != nil {
			return nil, err
		}
		bindings.List = append(bindings.List, Binding{pattern, expr, before})
		value.Charge(h, bindings, 96)
	}
	closure.Declare(bindings.Symbols)
	return bindings, nil
}
