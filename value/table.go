package value

import "iter"

// Table maps keys, compared with Equal, to values, in order of insertion.
type Table struct {
	entries []entry
	hashes  []uint32 // of the entries
	// index is open addressing. A place holds 0 if it is free. Otherwise its low
	// bits are an entry's position plus 1, and the others are those of its hash,
	// so that a probe seldom has to fetch a wrong entry.
	index []uint32
	live  int
}

type entry struct{ key, value Value } // the key of a deleted entry is a marker

const (
	tableSize     = 80
	entrySize     = 36
	placesByEntry = 2
)

// NewTable makes an empty table.
func (h *Heap) NewTable() *Table {
	t := &Table{}
	Charge(h, t, tableSize)
	return t
}

// Value returns the table as a value.
func (t *Table) Value() Value { return Wrap(KindTable, t, 0) }

// Len returns the number of keys.
func (t *Table) Len() int { return t.live }

// find returns the entry for key, or nil, and the key's hash. A unique key needs no heap.
func (t *Table) find(h *Heap, key Value) (*entry, uint32) {
	var hash uint32
	if key.IsInt() {
		hash = uint32(mix(0, uint64(key.n)))
	} else {
		hash = uint32(h.hash(key))
	}
	mask := uint32(len(t.index) - 1)
	for i := hash & mask; int(i) < len(t.index) && t.index[i] != 0; i = (i + 1) & mask {
		if place := t.index[i]; (place^hash)&^mask == 0 {
			e := &t.entries[place&mask-1]
			if e.key.p == key.p && e.key.n == key.n || !e.key.Is(KindInternal) && h.Equal(e.key, key) {
				return e, hash
			}
		}
	}
	return nil, hash
}

// Get returns the value of a key, and whether the key is there.
func (t *Table) Get(h *Heap, key Value) (Value, bool) {
	if e, _ := t.find(h, key); e != nil {
		return e.value, true
	}
	return Value{}, false
}

// QuickGet is Get for a key that is equal only to itself, and returns false for any other, or if table is none.
func QuickGet(table, key Value) (Value, bool) {
	if !table.Is(KindTable) || !key.IsUnique() {
		return Value{}, false
	}
	if e, _ := table.Table().find(nil, key); e != nil {
		return e.value, true
	}
	return Value{}, true
}

// Put gives a key a value. A key that is already there keeps its place.
func (t *Table) Put(h *Heap, key, v Value) {
	e, hash := t.find(h, key)
	if e != nil {
		e.value = v
		return
	}
	if len(t.entries) == cap(t.entries) {
		t.rebuild(h)
	}
	t.add(entry{key, v}, hash)
}

func (t *Table) add(e entry, hash uint32) {
	mask := uint32(len(t.index) - 1)
	i := hash & mask
	for ; t.index[i] != 0; i = (i + 1) & mask {
		// A key that is deleted and put again and again must not leave a trail of places.
		if place := t.index[i]; (place^hash)&^mask == 0 && t.entries[place&mask-1].key.Is(KindInternal) {
			break
		}
	}
	t.entries, t.hashes = append(t.entries, e), append(t.hashes, hash)
	t.live++
	t.index[i] = hash&^mask | uint32(len(t.entries))
}

// Delete removes a key, if it is there.
func (t *Table) Delete(h *Heap, key Value) {
	if e, _ := t.find(h, key); e != nil {
		*e = entry{key: Marker(0)}
		if t.live--; t.live < len(t.entries)/4 {
			t.rebuild(h)
		}
	}
}

// rebuild drops the deleted entries and makes room for a quarter as many again as are left, or more.
func (t *Table) rebuild(h *Heap) {
	const maxInPlace = 1 << 18 // that many take a few milliseconds, in which nothing can stop it
	room := 4
	for room < t.live+t.live/4+1 {
		room *= 2
	}
	var next Table
	inPlace := room == cap(t.entries) && room <= maxInPlace
	if inPlace {
		next = Table{entries: t.entries[:0], hashes: t.hashes[:0], index: t.index}
		clear(t.index)
	} else {
		next = Table{entries: make([]entry, 0, room), hashes: make([]uint32, 0, room), index: make([]uint32, placesByEntry*room)}
		Charge(h, &next.index[0], room*(entrySize+4*placesByEntry))
	}
	for i, e := range t.entries {
		if !inPlace {
			h.Step(1)
		}
		if !e.key.Is(KindInternal) {
			next.add(e, t.hashes[i])
		}
	}
	if inPlace {
		clear(t.entries[next.live:])
	}
	*t = next
}

// All yields the keys and values in order of insertion. The table must not be changed meanwhile.
func (t *Table) All() iter.Seq2[Value, Value] {
	return func(yield func(key, v Value) bool) {
		for _, e := range t.entries {
			if !e.key.Is(KindInternal) && !yield(e.key, e.value) {
				return
			}
		}
	}
}
