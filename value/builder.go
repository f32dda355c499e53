package value

// Cells that are made in a row for one list are allocated up to maxRun at a
// time, which is several times faster. A tail of the list then keeps the cells
// before it in its run alive, so those may only hold elements that keep nothing alive.
const (
	singleCells = 8  // how many are made singly before a list is expected to be long
	maxRun      = 63 // with the allocator's header, 2 KB
)

func (v Value) keepsNothing() bool { return v.IsInt() || v.IsUnique() || v.IsFloat() }

// run makes n cells in one allocation.
func (h *Heap) run(n int) (cells []Pair) {
	switch n { // a constant size takes a shorter way through Go's allocator
	case 2:
		cells = new([2]Pair)[:]
	case 3:
		cells = new([3]Pair)[:]
	case 4:
		cells = new([4]Pair)[:]
	default:
		cells = make([]Pair, n)
	}
	Charge(h, &cells[0], n*pairSize)
	return cells
}

// streak is the list that Prepend has been adding to.
type streak struct {
	front  uintptr // the address of its first cell
	length int
	spare  []Pair
}

// Prepend is Cons for a program's own calls. It notices one that builds a long
// list, and takes the cells for that from a run.
func (h *Heap) Prepend(car, cdr Value) Value {
	s := &h.streak
	if cdr.Address() != s.front || !cdr.Is(KindPair) || !car.keepsNothing() {
		if s.length = 0; s.spare != nil {
			s.spare = nil
		}
	} else if n := len(s.spare) - 1; n >= 0 {
		cell := &s.spare[n]
		s.spare, s.front = s.spare[:n], Wrap(KindPair, cell, 0).Address()
		cell.Car, cell.Cdr = car, cdr
		return Wrap(KindPair, cell, 0)
	}
	cell := h.Cons(car, cdr)
	if s.front, s.length = cell.Address(), s.length+1; s.length >= singleCells {
		s.spare = h.run(min(s.length/2, maxRun))
		s.length += len(s.spare)
	}
	return cell
}

// EndStreak lets go of the list that Prepend last added to.
func (h *Heap) EndStreak() { h.streak = streak{} }

// ShortList is List for a few elements, and takes no step.
func (h *Heap) ShortList(items []Value) (list Value) {
	shared := 0
	for shared < len(items) && (shared == 0 || items[shared-1].keepsNothing()) {
		shared++
	}
	if shared == 1 {
		shared = 0
	}
	for i := len(items) - 1; i >= shared; i-- {
		list = h.Cons(items[i], list)
	}
	if shared > 0 {
		cells := h.run(shared)
		for i := shared - 1; i >= 0; i-- {
			cells[i].Car, cells[i].Cdr = items[i], list
			list = Wrap(KindPair, &cells[i], 0)
		}
	}
	return list
}

// Range makes the list of the small integers from one up to another, which is left out.
func (h *Heap) Range(from, to int64) (list Value) {
	for link := &list; from < to; {
		cells := h.run(int(min(to-from, maxRun)))
		for i := range cells {
			cells[i].Car, *link = Int(from), Wrap(KindPair, &cells[i], 0)
			from, link = from+1, &cells[i].Cdr
		}
		h.Step(len(cells))
	}
	return list
}

// List makes a list of the given elements.
func (h *Heap) List(items ...Value) Value {
	if len(items) <= singleCells {
		h.Step(len(items))
		return h.ShortList(items)
	}
	var list ListBuilder
	for _, item := range items {
		h.Step(1)
		list.Add(h, item)
	}
	return list.List()
}

// ListBuilder makes a list from front to back. Its zero is an empty list.
type ListBuilder struct {
	head  Value
	last  *Pair
	spare []Pair
	count int // cells made since the last element that may keep something alive
}

// Add appends an element.
func (b *ListBuilder) Add(h *Heap, item Value) {
	if n := len(b.spare) - 1; n >= 0 && item.keepsNothing() {
		cell := &b.spare[n]
		b.spare = b.spare[:n]
		cell.Car, b.last.Cdr, b.last = item, Wrap(KindPair, cell, 0), cell
		return
	}
	b.AddAt(h, item, 0)
}

// AddAt appends an element in a cell that is marked as written at pos.
func (b *ListBuilder) AddAt(h *Heap, item Value, pos Pos) {
	link := h.Cons(item, Value{})
	if link.n |= int64(pos) & payloadMask; b.last == nil {
		b.head = link
	} else {
		b.last.Cdr = link
	}
	b.last, b.spare = link.Pair(), nil
	if b.count++; !item.keepsNothing() || pos != 0 {
		b.count = 0
	} else if b.count >= singleCells {
		b.spare = h.run(min(b.count/2, maxRun))
		b.count += len(b.spare)
	}
}

// List returns what has been built.
func (b *ListBuilder) List() Value { return b.head }

// EndWith returns what has been built, followed by tail.
func (b *ListBuilder) EndWith(tail Value) Value {
	if b.last == nil {
		return tail
	}
	b.last.Cdr = tail
	return b.head
}
