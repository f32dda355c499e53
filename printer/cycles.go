package printer

import "github.com/mnml/mnml/value"

// shallowDepth is the nesting beyond which a value is suspected of containing itself.
const shallowDepth = 32

// isShallowTree reports whether v certainly does not contain itself. One walk
// to learn that costs far less than remembering each cell while it is printed.
func isShallowTree(h *value.Heap, v value.Value, depth int) bool {
	if _, packed := v.Packed(); packed || !v.IsCell() && !v.IsObject() {
		return true
	}
	if depth == 0 {
		return false
	}
	if v.IsObject() {
		return v.Object().Traits().Maker == "" || hasShallowEntries(h, v.Object(), depth-1)
	}
	_, end := h.Measure(v)
	if end.IsCell() {
		return false
	}
	for item := range h.Items(v) {
		if !isShallowTree(h, item, depth-1) {
			return false
		}
	}
	return isShallowTree(h, end, depth-1)
}

func hasShallowEntries(h *value.Heap, object value.Object, depth int) bool {
	for key, item := range object.Entries(h) {
		if h.Step(1); !isShallowTree(h, key, depth) || !isShallowTree(h, item, depth) {
			return false
		}
	}
	return true
}

func (p *printer) canRecur(v value.Value) bool {
	return p.listsRecur || v.Is(value.KindFunction) || v.IsObject()
}

func (p *printer) isOnPath(v value.Value) bool { return p.canRecur(v) && p.onPath[v.Identity()] }

func (p *printer) enter(v value.Value) {
	if !p.canRecur(v) {
		return
	}
	if p.onPath == nil {
		p.onPath = map[value.Identity]bool{}
	}
	p.onPath[v.Identity()] = true
	p.path = append(p.path, v.Identity())
}

func (p *printer) leave(pathSize int) {
	for _, id := range p.path[pathSize:] {
		p.heap.Step(1)
		delete(p.onPath, id)
	}
	p.path = p.path[:pathSize]
}
