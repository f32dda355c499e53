package closure

import (
	"slices"

	"github.com/mnml/mnml/value"
)

// View returns a copy of the stack as a list of alists, innermost first.
// The later bindings of the names in later, if any, are its last frame.
func (f *Frame) View(h *value.Heap, later map[*value.Symbol]bool) value.Value {
	var frames, last value.ListBuilder
	for g := f; g != nil; g = g.Outer {
		h.Step(1 + len(g.Values))
		if alist := g.alist(h); !alist.IsNil() {
			frames.Add(h, alist)
		}
		for i := g.Scope.Visible; i < len(g.Scope.Names); i++ {
			name := g.Scope.Names[i]
			if !later[name] {
				continue
			}
			if found := f.Find(h, name); found.Frame == g && found.Index == i {
				last.Add(h, h.Cons(name.Value(), g.Values[i]))
			}
		}
	}
	if !last.List().IsNil() {
		frames.Add(h, last.List())
	}
	return frames.List()
}

// HasLater reports whether any frame of the stack has later bindings.
func (f *Frame) HasLater() bool {
	for ; f != nil; f = f.Outer {
		if f.Scope.Visible < len(f.Scope.Names) {
			return true
		}
	}
	return false
}

func (f *Frame) alist(h *value.Heap) value.Value {
	var alist value.Value
	shown := h.NewStamp()
	for i, name := range slices.Backward(f.Scope.Names[:f.Scope.Visible]) {
		if name.Stamp != shown {
			name.Stamp = shown
			alist = h.Cons(h.Cons(name.Value(), f.Values[i]), alist)
		}
	}
	return alist
}

func isAlist(h *value.Heap, list value.Value) bool {
	return isListOf(h, list, func(entry value.Value) bool { return h.Car(entry).Is(value.KindSymbol) })
}

func isListOf(h *value.Heap, list value.Value, accepts func(value.Value) bool) bool {
	if _, end := h.Measure(list); !end.IsNil() {
		return false
	}
	for item := range h.Items(list) {
		if !accepts(item) {
			return false
		}
	}
	return true
}

// FromList makes a stack from a list of alists, or from a single alist.
func FromList(h *value.Heap, list value.Value) (stack *Frame, ok bool) {
	if isAlist(h, list) {
		return PushAlist(h, Scope{Origin: List}, nil, list)
	}
	if !isListOf(h, list, func(alist value.Value) bool { return isAlist(h, alist) }) {
		return nil, false
	}
	for _, alist := range slices.Backward(h.Slice(list)) {
		stack, _ = PushAlist(h, Scope{Origin: List}, stack, alist)
	}
	return stack, true
}

// PushAlist pushes a copy of an alist, in which the first entry for a name
// wins. The frame's scope is the given one with those names.
func PushAlist(h *value.Heap, scope Scope, outer *Frame, alist value.Value) (stack *Frame, ok bool) {
	if !isAlist(h, alist) {
		return nil, false
	}
	if alist.IsNil() {
		return outer, true
	}
	entries := h.Slice(alist)
	values := make([]value.Value, 0, len(entries))
	taken := h.NewStamp()
	for _, entry := range entries {
		key, v, _ := h.Split(entry)
		if name := key.Symbol(); name.Stamp != taken {
			name.Stamp = taken
			scope.Names, values = append(scope.Names, name), append(values, v)
		}
	}
	scope.Visible = len(values)
	Declare(scope.Names)
	return Push(h, &scope, outer, values), true
}
