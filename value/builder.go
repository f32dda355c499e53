package value

// Cells that are made in a row for one list are allocated up to maxRun at a
// time, which is several times faster. A tail of the list then keeps the cells
// before it in its run alive, so those may only hold elements that keep nothing alive.
const (
	singleCells = 8 // how many are made singly before a list is expected to be long
	maxRun      = 16
)

func (v Value) keepsNothing() bool { return v.IsUnique() || v.IsFloat() }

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
func (h *Heap) Prepend(car, cdr Value) (cell Value) {
	s := &h.streak
	switch {
	case cdr.Address() == s.front && cdr.Is(KindPair) && car.keepsNothing():
		s.length++
	case s.length < singleCells:
		s.length = 0
	default:
		h.EndStreak()
	}
	if s.length < singleCells {
		cell = h.Cons(car, cdr)
	} else {
		if len(s.spare) == 0 {
			s.spare = h.run(min(s.length/2, maxRun))
		}
		p := &s.spare[len(s.spare)-1]
		p.Car, p.Cdr, s.spare = car, cdr, s.spare[:len(s.spare)-1]
		cell = Wrap(KindPair, p, 0)
	}
	s.front = cell.Address()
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

// List makes a list of the given elements.
func (h *Heap) List(items ...Value) Value {
	if len(items) <= maxRun {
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
	count int
}

// Add appends an element.
func (b *ListBuilder) Add(h *Heap, item Value) { b.AddAt(h, item, 0) }

// AddAt appends an element in a cell that is marked as written at pos.
func (b *ListBuilder) AddAt(h *Heap, item Value, pos Pos) {
	var cell *Pair
	if b.count++; b.count <= singleCells {
		cell = h.Cons(item, Value{}).Pair()
	} else {
		if len(b.spare) == 0 {
			b.spare = h.run(min(b.count/2, maxRun))
		}
		cell, b.spare = &b.spare[len(b.spare)-1], b.spare[:len(b.spare)-1]
		cell.Car = item
	}
	if !item.keepsNothing() {
		b.count, b.spare = 0, b.spare[:0]
	}
	link := Wrap(KindPair, cell, int64(pos)&payloadMask)
	if b.last == nil {
		b.head = link
	} else {
		b.last.Cdr = link
	}
	b.last = cell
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
