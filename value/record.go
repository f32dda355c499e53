package value

import "slices"

// A record is a table that is one of many with the same few keys. This file
// lets such tables share one list of keys, so that each holds only its values,
// and lets compiled code remember where in that list a key was.
//
// The keys of a table without an index are only ever added to. The space after
// them holds NILs if the list is the table's own. If it is shared, that space
// holds the symbols that another table went on with, as this one probably will.

// addScanned appends an entry to a table without an index.
func (t *Table) addScanned(h *Heap, key, v Value) {
	n := len(t.keys)
	switch {
	case n < cap(t.keys) && key.Is(KindSymbol) && t.keys[:n+1][n].p == key.p:
		t.keys = t.keys[:n+1]
	case n < cap(t.keys) && t.keys[:n+1][n].IsNil():
		t.keys = append(t.keys, key)
	case key.Is(KindSymbol) && !slices.ContainsFunc(t.keys, func(k Value) bool { return !k.Is(KindSymbol) }):
		t.keys = h.layout(t.keys, key)
	default:
		t.keys = append(append(h.valuesWithCapacity(max(2*n, 2)), t.keys...), key)
	}
	if n == cap(t.values) {
		old := t.values
		t.values = append(h.valuesWithCapacity(cap(t.keys)), old...)
		clear(old) // They may lie in the table's own allocation.
	}
	t.values = append(t.values, v)
}

// layout returns a shared list of the given symbols and one more.
func (h *Heap) layout(symbols []Value, last Value) []Value {
	if h.layouts == nil {
		h.layouts = new([128][]Value)
	}
	n, size := len(symbols), uint64(len(h.layouts))
	var hash uint64
	for _, symbol := range symbols {
		hash = mix(hash, uint64(symbol.Address()))
	}
	known := h.layouts[mix(hash, uint64(last.Address()))%size]
	if len(known) > n && known[n].p == last.p && slices.EqualFunc(known[:n], symbols, Value.IsThis) {
		return known[:n+1]
	}
	keys := append(append(h.valuesWithCapacity(n+1), symbols...), last)
	// The next table that starts in this way gets the whole list, and with it the space that its values need.
	hash = 0
	for _, symbol := range keys {
		hash = mix(hash, uint64(symbol.Address()))
		h.layouts[hash%size] = keys
	}
	return keys
}

// NewTableFor makes an empty table with space for the values of so many keys.
func (h *Heap) NewTableFor(count int) *Table {
	var t *Table
	switch { // A few values are allocated together with the table.
	case count == 0 || count > maxScannedSymbols:
		return h.NewTable()
	case count <= 2:
		t = tableWithValues(func(space *[2]Value) []Value { return space[:0] })
	case count <= 4:
		t = tableWithValues(func(space *[4]Value) []Value { return space[:0] })
	case count <= 6:
		t = tableWithValues(func(space *[6]Value) []Value { return space[:0] })
	case count <= 8:
		t = tableWithValues(func(space *[8]Value) []Value { return space[:0] })
	default:
		t = &Table{values: make([]Value, 0, count)}
	}
	Charge(h, t, tableSize+cap(t.values)*pairSize/2)
	return t
}

func tableWithValues[Space [2]Value | [4]Value | [6]Value | [8]Value](slice func(*Space) []Value) *Table {
	both := new(struct {
		table Table
		space Space
	})
	both.table.values = slice(&both.space)
	return &both.table
}

// Layout is a list of different keys from which many tables can be made quickly, and which they share.
type Layout struct {
	keys  []Value
	index *index
}

// NewLayout returns the layout of the given keys, or false if two of them are equal.
func (h *Heap) NewLayout(keys []Value) (Layout, bool) {
	var t Table
	scanned := len(keys) <= maxScanned
	for _, key := range keys {
		_, packed := key.Packed()
		scanned = scanned && (packed || key.IsUnique())
	}
	if !scanned {
		t = t.indexedCopy(h, 0, capacityFor(len(keys)))
		t.index.shared = true
	}
	for _, key := range keys {
		switch at, hash := t.search(h, key); {
		case at >= 0:
			return Layout{}, false
		case scanned:
			t.addScanned(h, key.At(0), Value{})
		default:
			t.addIndexed(key.At(0), Value{}, hash)
		}
	}
	return Layout{slices.Clip(t.keys), t.index}, true
}

// NewRecord makes a table that has the keys of a layout, and returns it with
// its values. They are NIL, in the order of the keys, for the caller to set at once.
func (h *Heap) NewRecord(l *Layout) (*Table, []Value) {
	t := h.NewTableFor(len(l.keys))
	if cap(t.values) < len(l.keys) {
		t.values = h.valuesWithCapacity(len(l.keys))
	}
	t.keys, t.values, t.index = l.keys, t.values[:len(l.keys)], l.index
	return t, t.values
}

// Field is a constant key, with the position at which one place in a program last found it.
type Field struct {
	Key  Value
	at   uint
	twin Value // if the key is a string, the equal one that the table had there
}

// Field returns where the value of a field is if its key, which must be a symbol, is
// where it was last time. Otherwise it returns nil, and FindField knows. It is small enough to be inlined.
func (t *Table) Field(f *Field) *Value {
	if at := f.at; at < uint(len(t.keys)) && t.keys[at].p == f.Key.p {
		return &t.values[at]
	}
	return nil
}

// TextField is Field for a key that is a string. It knows a table that shares its key with the last.
func (t *Table) TextField(f *Field) *Value {
	if at := f.at; at < uint(len(t.keys)) && f.twin.p != nil && t.keys[at].p == f.twin.p && t.keys[at].n == f.twin.n &&
		f.twin.text().tail.p == nil && f.Key.text().tail.p == nil {
		return &t.values[at]
	}
	return nil
}

// AddField puts the key of a field, if that is the symbol with which tables like this one went on, or its first.
func (t *Table) AddField(h *Heap, f *Field, v Value) bool {
	n := len(t.keys)
	if t.index != nil || t.array != nil || !f.Key.Is(KindSymbol) || n > 0 && (n == cap(t.keys) || t.keys[:n+1][n].p != f.Key.p) {
		return false
	}
	t.addScanned(h, f.Key.At(0), v)
	return true
}

// FindField is Find for the key of a field, which may be of any kind, and remembers its position.
func (t *Table) FindField(h *Heap, f *Field) *Value {
	if f.Key.IsInt() {
		return t.Find(h, f.Key)
	}
	s, packed := f.Key.Packed()
	if !packed || f.at >= uint(len(t.keys)) || !t.keys[f.at].spells(s) {
		at, _ := t.search(h, f.Key)
		if at < 0 {
			return nil
		}
		f.at = uint(at)
	}
	if listed := t.keys[f.at]; packed && listed.spells(s) && len(listed.text().bytes) < minLongText {
		f.twin = listed
	}
	return &t.values[f.at]
}
