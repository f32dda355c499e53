package value

// Splice makes tail the end of list, in place, and returns the joined list.
// It is the only operation that changes a cell.
func (h *Heap) Splice(list, tail Value) Value {
	if !list.IsCell() {
		return tail
	}
	head := list
	end := &head
	for c := h.Walk(list); end.IsCell(); {
		switch {
		case end.Is(KindPair):
			c.Rest, end = *end, &end.Pair().Cdr
		case end.Is(KindText):
			c.Rest, end = *end, &end.text().tail
		default:
			*end = h.owner.View(*end) // a function's view is a copy, so the function stays as it is
			continue
		}
		c.Next()
	}
	// Only a NIL has space for the mark, so any dotted list may be code.
	if !end.IsNil() || Flavour(end.n) == watched {
		h.owner.CodeChanged()
	}
	*end, h.Spliced = tail, true
	return head
}

// Watch asks for Owner.CodeChanged to be called if a list of pairs is spliced.
func (h *Heap) Watch(list Value) {
	for c := h.Walk(list); c.Rest.Is(KindPair); {
		cell := c.Rest.Pair()
		if h.Spliced && c.revisits(c.Rest) {
			return
		}
		if c.Rest = cell.Cdr; cell.Cdr.IsNil() {
			cell.Cdr = NilOf(watched)
		}
	}
}
