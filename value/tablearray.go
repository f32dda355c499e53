package value

import "slices"

// array is the part of a table that holds integer keys which lie close
// together. The value of the key first+i is items[i], unless that is vacant.
type array struct {
	items    []Value
	first    int64
	live     int32 // how many items are not vacant
	capacity int32 // the size of the allocation that items lies in
	// order is nil while the keys were put in ascending order. Otherwise it has the
	// low bits of each key in the order in which they were put. Deleting a key
	// leaves it there, so of several mentions the last counts.
	order []uint32
}

const (
	arraySize        = 64
	minArrayCapacity = 4
	maxArrayCapacity = 1 << 30
	// Keys move into an array when they fill a quarter of their span, and stay
	// while they fill an eighth. The difference keeps a table from going to and fro.
	spreadToEnter = 4
	spreadToStay  = 8
)

// Element returns where the value of an integer key is if the array part has
// it, and otherwise nil: the key may then still be found by Find. It is small enough to be inlined.
func (t *Table) Element(key int64) *Value {
	if a := t.array; a != nil {
		if i := uint64(key - a.first); i < uint64(len(a.items)) && !a.items[i].isVacant() {
			return &a.items[i]
		}
	}
	return nil
}

// Extend puts an integer key that is not in the table, if it follows the last of the array part and there is space.
func (t *Table) Extend(key int64, v Value) bool {
	a := t.array
	if a == nil || key-a.first != int64(len(a.items)) || len(a.items) == cap(a.items) || a.order != nil {
		return false
	}
	a.items = append(a.items, v)
	a.live++
	return true
}

func (h *Heap) newArray(first int64, capacity int) *array {
	a := &array{first: first}
	Charge(h, a, arraySize)
	a.move(h, 0, capacity)
	return a
}

// move puts the items in a new allocation, behind so many vacant ones.
func (a *array) move(h *Heap, before, capacity int) {
	old := a.items
	a.items, a.first, a.capacity = h.valuesWithCapacity(capacity), a.first-int64(before), int32(capacity)
	a.extend(before)
	a.items = append(a.items, old...)
}

// extend adds vacant items up to a length for which there is space.
func (a *array) extend(length int) {
	for len(a.items) < length {
		a.items = append(a.items, vacant())
	}
}

// add puts a key that is not in the table, unless it lies too far from the others.
func (a *array) add(h *Heap, key int64, v Value) bool {
	if a.live == 0 && len(a.items) <= minArrayCapacity { // An emptied array may start again anywhere.
		a.items, a.first, a.order = a.items[:0], key, nil
	}
	i, length := key-a.first, int64(len(a.items))
	if i == length && len(a.items) < cap(a.items) && a.order == nil {
		a.items = append(a.items, v)
		a.live++
		return true
	}
	if uint64(i) >= uint64(length) && !a.reach(h, i) {
		return false
	}
	if i < length || a.order != nil {
		a.note(h, key)
	}
	a.items[key-a.first] = v
	a.live++
	return true
}

// reach widens the array to hold the item at i, which is outside it, unless that would leave it too empty.
func (a *array) reach(h *Heap, i int64) bool {
	length := len(a.items)
	limit := min(spreadToStay*(int64(a.live)+1), maxArrayCapacity/2)
	switch {
	case i >= limit || i < int64(length)-limit:
		return false
	case i < 0: // Keys that descend will go on descending, so they get spare space too.
		before := max(int(-i), length/2)
		a.move(h, before, before+cap(a.items))
		return true
	case int(i) >= cap(a.items):
		a.move(h, 0, max(2*length, int(i)+1, minArrayCapacity))
	}
	a.extend(int(i) + 1)
	return true
}

// note records that a key is about to be put.
func (a *array) note(h *Heap, key int64) {
	if len(a.order) == cap(a.order) {
		order := make([]uint32, 1, 2*int(a.live)+minArrayCapacity)
		Charge(h, &order[0], 4*cap(order))
		if order = order[:0]; a.order != nil {
			a.tidyOrder()
			order = append(order, a.order...)
		} else {
			for n := range a.all {
				order = append(order, uint32(n))
			}
		}
		a.order = order
	}
	a.order = append(a.order, uint32(key))
}

// tidyOrder leaves in the order only the last mention of each key that is there.
func (a *array) tidyOrder() {
	if len(a.order) == int(a.live) {
		return
	}
	seen, kept := make([]bool, len(a.items)), len(a.order)
	for _, low := range slices.Backward(a.order) {
		if i := int(low - uint32(a.first)); i >= 0 && i < len(seen) && !seen[i] && !a.items[i].isVacant() {
			kept--
			seen[i], a.order[kept] = true, low
		}
	}
	a.order = a.order[:copy(a.order, a.order[kept:])]
}

// remove deletes a key that is there, and reports whether the rest are still fit for an array.
func (a *array) remove(h *Heap, key int64) bool {
	const neverShrunk, shrinkAt = 64, 4 * spreadToStay
	i := int(key - a.first)
	a.items[i] = vacant()
	a.live--
	switch i { // A stack or a queue leaves no gaps behind.
	case len(a.items) - 1:
		a.items = a.items[:i]
	case 0:
		a.items, a.first = a.items[1:], a.first+1
	}
	if a.capacity <= neverShrunk || a.live >= a.capacity/shrinkAt {
		return true
	}
	if len(a.items) > spreadToStay*int(a.live) {
		return false
	}
	a.move(h, 0, 2*len(a.items)+minArrayCapacity)
	if a.order != nil {
		a.tidyOrder()
		a.order = append(make([]uint32, 0, len(a.order)), a.order...)
	}
	return true
}

// all yields the keys and values in order of insertion.
func (a *array) all(yield func(key int64, v Value) bool) {
	if a.order == nil {
		for i, item := range a.items {
			if !item.isVacant() && !yield(a.first+int64(i), item) {
				return
			}
		}
		return
	}
	a.tidyOrder()
	for _, low := range a.order {
		if i := low - uint32(a.first); !yield(a.first+int64(i), a.items[i]) {
			return
		}
	}
}

// gatherArray tries to put a new key in an array part, together with the
// newest listed keys. It does so if those are at least half of all.
func (t *Table) gatherArray(h *Heap, key int64, v Value) bool {
	run := t.denseRun(key)
	if run.count < maxScanned/2 || run.count < t.Len()/2 {
		return false
	}
	span := int(run.high-run.low) + 1
	h.Step(span >> 3)
	a := h.newArray(run.low, span+span/4)
	if !run.ascending {
		a.extend(span) // With at least five keys, that is too long to pass for an emptied array.
	}
	for at := run.from; at < len(t.keys); at++ {
		if h.Step(1); !t.keys[at].isVacant() {
			a.addWithin(h, t.keys[at].n, t.values[at])
		}
	}
	a.addWithin(h, key, v)
	var next Table
	if left := t.Len() - run.count; left > 0 {
		next = t.indexedCopy(h, run.from, capacityFor(left))
	}
	next.array = a
	*t = next
	return true
}

// addWithin is add for a key that there is space for, however few others there are as yet.
func (a *array) addWithin(h *Heap, key int64, v Value) {
	a.extend(int(key - a.first))
	a.add(h, key, v)
}

// keyRun is the listed keys from a position on, which are all integers, and a new one after them.
type keyRun struct {
	from, count int // The count leaves out the new key.
	low, high   int64
	ascending   bool
}

// denseRun returns the longest run that is fit for an array.
func (t *Table) denseRun(key int64) (longest keyRun) {
	run := keyRun{low: key, high: key, ascending: true}
	most := min(spreadToEnter*int64(len(t.keys)), maxArrayCapacity/2)
	for at, listed := range slices.Backward(t.keys) {
		if listed.isVacant() {
			continue
		}
		if !listed.IsInt() {
			break
		}
		run = keyRun{at, run.count + 1, min(run.low, listed.n), max(run.high, listed.n), run.ascending && listed.n < run.low}
		if span := run.high - run.low; span >= most {
			break
		} else if span < spreadToEnter*int64(run.count) {
			longest = run
		}
	}
	return longest
}
