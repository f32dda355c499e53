package value

import "iter"

// Split returns the car and the cdr of any kind of cell. For an atom it returns NIL, NIL, false.
func (h *Heap) Split(v Value) (car, cdr Value, ok bool) {
	switch {
	case v.Is(KindPair):
		return v.Pair().Car, v.Pair().Cdr, true
	case v.Is(KindText):
		car, cdr = v.SplitText()
		return car, cdr, true
	case v.IsCell():
		return h.Split(h.owner.View(v))
	}
	return Value{}, Value{}, false
}

// Car returns the first element of a list, or NIL.
func (h *Heap) Car(v Value) Value {
	if v.Is(KindPair) {
		return v.Pair().Car
	}
	car, _, _ := h.Split(v)
	return car
}

// Cdr returns what follows the first element of a list, or NIL.
func (h *Heap) Cdr(v Value) Value {
	if v.Is(KindPair) {
		return v.Pair().Cdr
	}
	_, cdr, _ := h.Split(v)
	return cdr
}

// Cursor walks a list. It takes a step for each element, and raises a type
// error when the list turns out to be circular.
type Cursor struct {
	// Rest is what has not been walked: at the end, the atom that ends the list.
	Rest Value

	heap  *Heap
	count int
	mark  Identity
}

// Walk returns a cursor at the start of a list.
func (h *Heap) Walk(list Value) Cursor { return Cursor{Rest: list, heap: h} }

// Next returns the next element, or false at the end.
func (c *Cursor) Next() (item Value, ok bool) {
	h, cell := c.heap, c.Rest
	if !cell.IsCell() {
		return Value{}, false
	}
	h.Step(1)
	if h.Spliced && c.revisits(cell) {
		panic(Errorf(TypeError, "the list is circular: %s", h.Brief(cell)))
	}
	if cell.Is(KindPair) {
		c.Rest = cell.Pair().Cdr
		return cell.Pair().Car, true
	}
	item, c.Rest, _ = h.Split(cell)
	return item, true
}

// revisits is Brent's test: the mark moves up at each power of two.
func (c *Cursor) revisits(cell Value) bool {
	here := cell.Identity()
	if here == c.mark {
		return true
	}
	if c.count++; c.count&(c.count-1) == 0 {
		c.mark = here
	}
	return false
}

// Items yields the elements of a list, as a Cursor does. A dotted tail is left out.
func (h *Heap) Items(list Value) iter.Seq[Value] {
	return func(yield func(Value) bool) {
		c := h.Walk(list) // outside the loop, which would copy it for each round
		for {
			var item Value
			ok := true
			if c.Rest.Is(KindPair) && !h.Spliced && h.Fuel > 0 { // the usual case of Next, inline
				h.Fuel--
				item, c.Rest = c.Rest.Pair().Car, c.Rest.Pair().Cdr
			} else {
				item, ok = c.Next()
			}
			if !ok || !yield(item) {
				return
			}
		}
	}
}

// Len returns the number of elements of a list.
func (h *Heap) Len(list Value) int {
	n := 0
	for list.Is(KindText) && (n == 0 || !h.Spliced) { // Only a cursor notices a circle.
		if n, list = n+h.charCount(list), list.text().tail; list.IsNil() {
			return n
		}
	}
	for range h.Items(list) {
		n++
	}
	return n
}

// Measure returns the number of elements of a list and the atom that ends it.
// For a circular list, end is one of its cells.
func (h *Heap) Measure(list Value) (n int, end Value) {
	var c Cursor
	for ; list.IsCell(); n++ {
		if h.Spliced && c.revisits(list) {
			break
		}
		if n&255 == 255 {
			h.Step(256)
		}
		list = h.Cdr(list)
	}
	return n, list
}

// Few holds the elements of a short list.
//
// Deprecated: Use Heap.Elements.
type Few [4]Value

// Fill takes elements from the plain pairs at the front of a list, and returns how many and what is left.
func (few *Few) Fill(list Value) (count int, rest Value) {
	for ; count < len(few) && list.Is(KindPair); count++ {
		few[count], list = list.Pair().Car, list.Pair().Cdr
	}
	return count, list
}

// Elements returns the elements of a list, and its end as Measure does.
func (h *Heap) Elements(list Value) (items []Value, end Value) {
	count, end := h.Measure(list)
	items = h.newValues(count)
	for i := range items {
		if items[i], list, _ = h.Split(list); i&255 == 255 {
			h.Step(256)
		}
	}
	return items, end
}

// newValues asks first, because the elements of a packed string take 16 times its size.
func (h *Heap) newValues(count int) []Value {
	if count == 0 {
		return nil
	}
	h.owner.Reserve(count * pairSize / 2)
	items := make([]Value, count)
	Charge(h, &items[0], count*pairSize/2)
	return items
}

// After returns what follows the first n elements of a list that has been measured.
func (h *Heap) After(n int, list Value) Value {
	for range n {
		list = h.Cdr(list)
	}
	return list
}

// Slice returns the elements of a list.
func (h *Heap) Slice(list Value) []Value {
	items := h.newValues(h.Len(list))
	c := h.Walk(list)
	for i := range items {
		items[i], _ = c.Next()
	}
	return items
}
