package value

import "iter"

// Table maps keys, compared with Equal, to values, in order of insertion.
type Table struct {
	entries []entry
	index   []int32 // open addressing: 0 is free, otherwise an entry's position plus 1
	live    int
}

type entry struct {
	key, value Value // the key of a deleted entry is a marker
	hash       uint64
}

const (
	tableSize = 64
	entrySize = 40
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

// find returns the entry for key, or else the free place in the index where it belongs.
func (t *Table) find(h *Heap, key Value, hash uint64) (*entry, int) {
	if len(t.index) == 0 {
		return nil, 0
	}
	mask := len(t.index) - 1
	for i := int(hash) & mask; ; i = (i + 1) & mask {
		if t.index[i] == 0 {
			return nil, i
		}
		e := &t.entries[t.index[i]-1]
		if e.hash == hash && (e.key.p == key.p && e.key.n == key.n || h.Equal(e.key, key)) {
			return e, i
		}
	}
}

// Get returns the value of a key, and whether the key is there.
func (t *Table) Get(h *Heap, key Value) (Value, bool) {
	if e, _ := t.find(h, key, h.hash(key)); e != nil {
		return e.value, true
	}
	return Value{}, false
}

// Put gives a key a value. A key that is already there keeps its place.
func (t *Table) Put(h *Heap, key, v Value) {
	hash := h.hash(key)
	e, free := t.find(h, key, hash)
	if e != nil {
		e.value = v
		return
	}
	if len(t.entries) == cap(t.entries) {
		t.rebuild(h)
		_, free = t.find(h, key, hash)
	}
	t.entries = append(t.entries, entry{key, v, hash})
	t.index[free] = int32(len(t.entries))
	t.live++
}

// Delete removes a key, if it is there.
func (t *Table) Delete(h *Heap, key Value) {
	if e, _ := t.find(h, key, h.hash(key)); e != nil {
		*e = entry{key: Marker(0)}
		if t.live--; t.live < len(t.entries)/4 {
			t.rebuild(h)
		}
	}
}

// rebuild drops the deleted entries and makes room for as many again as are left.
// It changes nothing until the end, because a step may stop it.
func (t *Table) rebuild(h *Heap) {
	room := 4
	for room < t.live+t.live/2+1 {
		room *= 2
	}
	entries, index := make([]entry, 0, room), make([]int32, 2*room)
	Charge(h, &index[0], room*(entrySize+8))
	for _, e := range t.entries {
		h.Step(1)
		if e.key.Is(KindInternal) {
			continue
		}
		entries = append(entries, e)
		i := int(e.hash) & (len(index) - 1)
		for index[i] != 0 {
			i = (i + 1) & (len(index) - 1)
		}
		index[i] = int32(len(entries))
	}
	t.entries, t.index = entries, index
}

// All yields the keys and values in order of insertion.
func (t *Table) All() iter.Seq2[Value, Value] {
	return func(yield func(key, v Value) bool) {
		for _, e := range t.entries {
			if !e.key.Is(KindInternal) && !yield(e.key, e.value) {
				return
			}
		}
	}
}
