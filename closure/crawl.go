package closure

import "github.com/mnml/mnml/value"

// Binding is where a crawl found a name. Frame is nil if it found none.
type Binding struct {
	Frame    *Frame
	Index    int
	Distance int // frames passed on the way
}

// Place returns the address of the binding's value.
func (b Binding) Place() *value.Value { return &b.Frame.Values[b.Index] }

// IsLater reports whether the binding was found by the rule for later bindings.
func (b Binding) IsLater() bool { return b.Index >= b.Frame.Scope.Visible }

// Find crawls the stack for a name: its first match from the top, or else the
// first of the later bindings that has been made by now.
func (f *Frame) Find(h *value.Heap, name *value.Symbol) Binding {
	if !name.Local {
		return Binding{}
	}
	distance := 0
	for g := f; g != nil; g = g.Outer {
		for i := g.Scope.Visible - 1; i >= 0; i-- {
			if g.Scope.Names[i] == name {
				h.Fuel -= (distance + g.Scope.Visible - i) >> 4
				return Binding{g, i, distance}
			}
		}
		h.Fuel -= g.Scope.Visible >> 4
		distance++
	}
	h.Fuel -= distance >> 4
	distance = 0
	for g := f; g != nil; g = g.Outer {
		for i := len(g.Scope.Names) - 1; i >= g.Scope.Visible; i-- {
			if g.Scope.Names[i] == name && IsMade(g.Values[i]) {
				return Binding{g, i, distance}
			}
		}
		distance++
	}
	return Binding{}
}
