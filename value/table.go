package value

import "iter"

// Table maps keys, compared with Equal, to values, in order of insertion.
//
// It has two parts, and either may be empty. The listed part holds any keys,
// beside their values. While it is small it is searched from the front, and
// its keys may be shared with other tables (record.go); after that it has an
// index (tableindex.go). The array part holds integer keys that lie close
// together (tablearray.go). Every key in the array part was put after every
// listed key, which is what keeps the order across the two.
type Table struct {
	keys, values []Value
	index        *index
	array        *array
}

const (
	tableSize = 64
	// maxScanned is how many keys are listed without an index. Symbols compare fastest, so there may be more of them.
	maxScanned        = 8
	maxScannedSymbols = 16
	// minKeysToCopy is the size from which a table outgrows the processor's nearest cache, and is no record.
	minKeysToCopy = 256
)

// vacant stands for the key of a deleted entry, and for a gap in the array part.
func vacant() Value { return Marker(0) }

func (v Value) isVacant() bool { return v.IsMarker(0) }

// NewTable makes an empty table.
func (h *Heap) NewTable() *Table {
	t := &Table{}
	Charge(h, t, tableSize)
	return t
}

// Value returns the table as a value.
func (t *Table) Value() Value { return Wrap(KindTable, t, 0) }

// Len returns the number of keys.
func (t *Table) Len() int {
	n := len(t.keys)
	if t.index != nil {
		n -= t.index.deleted
	}
	if t.array != nil {
		n += int(t.array.live)
	}
	return n
}

// Find returns where the value of a key is, or nil. The place may be read and
// written until a key is added or deleted. A key for which IsUnique holds needs no heap.
func (t *Table) Find(h *Heap, key Value) *Value {
	if key.IsInt() {
		if place := t.Element(key.n); place != nil {
			return place
		}
		return t.FindListedInt(key.n)
	}
	if at, _ := t.search(h, key); at >= 0 {
		return &t.values[at]
	}
	return nil
}

// scan is search for a table without an index, whose keys are all unique atoms or packed strings.
func (t *Table) scan(h *Heap, key Value) int {
	if key.IsUnique() {
		for at, listed := range t.keys {
			if key.IsThis(listed) {
				return at
			}
		}
		return -1
	}
	if s, packed := key.Packed(); packed {
		h.StepBytes(len(s))
		for at, listed := range t.keys {
			if listed.spells(s) {
				return at
			}
		}
		return -1
	}
	h.hash(key) // It refuses what cannot be a key.
	for at, listed := range t.keys {
		if _, ok := listed.Packed(); ok && h.Equal(listed, key) {
			return at
		}
	}
	return -1
}

// spells reports whether v is a packed string of the bytes s, which must not be empty.
func (v Value) spells(s string) bool {
	if !v.Is(KindText) {
		return false
	}
	t := v.text()
	return t.bytes[len(t.bytes)-1] == s[len(s)-1] && t.bytes[v.payload():] == s && t.tail.p == nil
}

// Get returns the value of a key, and whether the key is there.
func (t *Table) Get(h *Heap, key Value) (Value, bool) {
	if place := t.Find(h, key); place != nil {
		return *place, true
	}
	return Value{}, false
}

// QuickGet is Get for a position in a vector, a table's key that is equal only
// to itself, or what a QuickObject knows. It returns false for anything else.
func QuickGet(table, key Value) (Value, bool) {
	if table.IsVector() && table.Vector().Has(key) {
		return table.Vector().Items[key.n], true
	}
	if table.Is(KindObject) {
		if object, ok := table.Object().(QuickObject); ok {
			return object.QuickGet(key)
		}
	}
	if !table.Is(KindTable) || !key.IsUnique() {
		return Value{}, false
	}
	if place := table.Table().Find(nil, key); place != nil {
		return *place, true
	}
	return Value{}, true
}

// Put gives a key a value. A key that is already there keeps its place.
func (t *Table) Put(h *Heap, key, v Value) {
	if key.IsInt() {
		if place := t.Element(key.n); place != nil {
			*place = v
			return
		}
	}
	if s, packed := key.Packed(); packed && len(s) < minLongText && t.index != nil {
		if at := t.index.recent; at < len(t.keys) && t.keys[at].spells(s) {
			t.values[at] = v
			return
		}
	}
	var hash uint32
	if len(t.keys) > 0 || t.index != nil || !key.IsUnique() {
		var at int
		if at, hash = t.search(h, key); at >= 0 {
			t.values[at] = v
			return
		}
	}
	if t.array == nil || !key.IsInt() || !t.array.add(h, key.n, v) {
		t.add(h, key.At(0), v, hash)
	}
}

// add puts a new key for which the array part has no space. The hash counts only if there is an index.
func (t *Table) add(h *Heap, key, v Value, hash uint32) {
	if t.index == nil {
		if t.addWithoutIndex(h, key, v) {
			return
		}
		hash = h.hash(key)
	}
	if t.index == nil || t.array != nil || t.index.shared || len(t.keys) == cap(t.keys) {
		if key.IsInt() && t.array == nil && t.gatherArray(h, key.n, v) {
			return
		}
		t.reindex(h)
	}
	if len(t.keys) >= minKeysToCopy {
		key = h.compactKey(key)
	}
	t.addIndexed(key, v, hash)
}

// compactKey copies a short string, whose bytes may be part of a line. A search
// then has one place less to fetch from memory, and the line need not be kept.
func (h *Heap) compactKey(key Value) Value {
	const maxCopied = 16
	s, packed := key.Packed()
	if !packed || len(s) > maxCopied {
		return key
	}
	copied := h.StringOfBytes([]byte(s))
	copied.text().tail = key.text().tail // It tells Concat whether the key stands in for pairs.
	return copied
}

// addWithoutIndex adds a key if the table can do without an index afterwards.
func (t *Table) addWithoutIndex(h *Heap, key, v Value) bool {
	const maxFirstElement = 2 // A list of elements starts at 0 or 1, and a list of primes at 2.
	_, packed := key.Packed()
	switch count := t.Len(); {
	case t.array == nil && key.IsInt() && uint64(key.n) <= maxFirstElement:
		t.array = h.newArray(key.n, minArrayCapacity)
		return t.array.add(h, key.n, v)
	case t.array == nil && key.Is(KindSymbol) && count < maxScannedSymbols:
	case count >= maxScanned || !packed && !key.IsUnique():
		return false
	case t.array != nil:
		for n, item := range t.array.all {
			t.addScanned(h, Int(n), item)
		}
		t.array = nil
	}
	t.addScanned(h, key, v)
	return true
}

// Delete removes a key, if it is there.
func (t *Table) Delete(h *Heap, key Value) {
	if key.IsInt() && t.Element(key.n) != nil {
		if !t.array.remove(h, key.n) {
			t.reindex(h)
		}
		return
	}
	at, _ := t.search(h, key)
	if at < 0 {
		return
	}
	if t.index == nil || t.index.shared { // Other tables may have these keys too.
		t.reindexListed(h)
		if at, _ = t.search(h, key); at < 0 {
			return
		}
	}
	t.keys[at], t.values[at] = vacant(), Value{}
	if t.index.deleted++; t.index.deleted > maxScanned && t.index.deleted > len(t.keys)/4*3 {
		t.reindexListed(h)
	}
}

// All yields the keys and values in order of insertion. The table must not be changed meanwhile.
func (t *Table) All() iter.Seq2[Value, Value] {
	return func(yield func(key, v Value) bool) {
		for at, key := range t.keys {
			if !key.isVacant() && !yield(key, t.values[at]) {
				return
			}
		}
		if t.array != nil {
			t.array.all(func(n int64, v Value) bool { return yield(Int(n), v) })
		}
	}
}

// valuesWithCapacity makes an empty slice of values with the given capacity, which is more than 0, and counts its memory.
func (h *Heap) valuesWithCapacity(capacity int) []Value {
	values := make([]Value, capacity)
	Charge(h, &values[0], capacity*pairSize/2)
	return values[:0]
}
