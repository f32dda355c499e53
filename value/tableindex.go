package value

// index finds the listed keys of a table by their hashes.
type index struct {
	// places is open addressing. A place holds 0 if it is free. Otherwise its low
	// bits are an entry's position plus 1, and the others are those of its hash,
	// so that a probe seldom has to fetch a wrong entry.
	places  []uint32
	hashes  []uint32 // of the entries
	deleted int      // how many entries are vacant
	recent  int      // where a key was last found, which a put most often wants again
	shared  bool     // Several tables have this index and its keys, so neither may change.
}

const (
	indexSize     = 64
	placesByEntry = 2
)

// search returns the position of a listed key, or -1, and its hash if the table has an index.
func (t *Table) search(h *Heap, key Value) (at int, hash uint32) {
	if t.index == nil {
		return t.scan(h, key), 0
	}
	if key.IsInt() {
		hash = hashInt(key.n)
	} else {
		hash = h.hash(key)
	}
	places := t.index.places
	mask := uint32(len(places) - 1)
	for i := hash & mask; places[i] != 0; i = (i + 1) & mask {
		if place := places[i]; (place^hash)&^mask == 0 {
			at = int(place&mask - 1)
			if listed := t.keys[at]; key.IsThis(listed) || !key.IsUnique() && h.equalKeys(listed, key) {
				t.index.recent = at
				return at, hash
			}
		}
	}
	return -1, hash
}

// FindListedInt is Find for an integer that Element has not found.
func (t *Table) FindListedInt(key int64) *Value {
	x := t.index
	if x == nil {
		for at, listed := range t.keys {
			if listed.n == key && listed.IsInt() {
				return &t.values[at]
			}
		}
		return nil
	}
	if at := x.recent; at < len(t.keys) && t.keys[at].n == key && t.keys[at].IsInt() {
		return &t.values[at]
	}
	hash, mask := hashInt(key), uint32(len(x.places)-1)
	for i := hash & mask; x.places[i] != 0; i = (i + 1) & mask {
		if place := x.places[i]; (place^hash)&^mask == 0 {
			if at := int(place&mask - 1); t.keys[at].n == key && t.keys[at].IsInt() {
				x.recent = at
				return &t.values[at]
			}
		}
	}
	return nil
}

func (h *Heap) equalKeys(listed, key Value) bool {
	if s, ok := listed.Packed(); ok {
		if other, ok := key.Packed(); ok {
			return s == other
		}
	}
	return h.Equal(listed, key)
}

// addIndexed appends an entry for which there is space.
func (t *Table) addIndexed(key, v Value, hash uint32) {
	x := t.index
	mask := uint32(len(x.places) - 1)
	i := hash & mask
	for ; x.places[i] != 0; i = (i + 1) & mask {
		// A key that is deleted and put again and again must not leave a trail of places.
		if place := x.places[i]; (place^hash)&^mask == 0 && t.keys[place&mask-1].isVacant() {
			break
		}
	}
	t.keys, t.values, x.hashes = append(t.keys, key), append(t.values, v), append(x.hashes, hash)
	x.places[i] = hash&^mask | uint32(len(t.keys))
}

// capacityFor returns the power of two that holds count entries and a quarter as many again.
func capacityFor(count int) int {
	capacity := 4
	for capacity < count+count/4+1 {
		capacity *= 2
	}
	return capacity
}

// indexedCopy returns a table with an index of its own, the given capacity, and the first count listed entries of t.
// It takes steps, so it may be stopped, and t is then as it was.
func (t *Table) indexedCopy(h *Heap, count, capacity int) Table {
	numbers := make([]uint32, capacity*(placesByEntry+1))
	Charge(h, &numbers[0], indexSize+4*len(numbers))
	next := Table{
		keys: h.valuesWithCapacity(capacity), values: h.valuesWithCapacity(capacity),
		index: &index{hashes: numbers[:0:capacity], places: numbers[capacity:]},
	}
	for at, key := range t.keys[:count] {
		h.Step(1)
		if t.index == nil {
			next.addIndexed(key, t.values[at], h.hash(key))
		} else if !key.isVacant() {
			next.addIndexed(key, t.values[at], t.index.hashes[at])
		}
	}
	return next
}

// reindex lists all keys, those of the array part too, under an index that has space for more.
func (t *Table) reindex(h *Heap) {
	if t.array == nil {
		t.reindexListed(h)
		return
	}
	next := t.indexedCopy(h, len(t.keys), capacityFor(t.Len()))
	for n, item := range t.array.all {
		h.Step(1)
		next.addIndexed(Int(n), item, hashInt(n))
	}
	*t = next
}

// reindexListed drops the deleted entries, and gives the listed part an index of its own that has space for more.
func (t *Table) reindexListed(h *Heap) {
	const maxInPlace = 1 << 18 // That many take a few milliseconds, in which nothing can stop it.
	listed := Table{keys: t.keys, values: t.values, index: t.index}
	capacity := capacityFor(listed.Len())
	if t.index == nil || t.index.shared || capacity != cap(t.keys) || capacity > maxInPlace {
		next := t.indexedCopy(h, len(t.keys), capacity)
		t.keys, t.values, t.index = next.keys, next.values, next.index
		return
	}
	hashes := t.index.hashes
	clear(t.index.places)
	t.keys, t.values, t.index.hashes, t.index.deleted = t.keys[:0], t.values[:0], hashes[:0], 0
	for at, key := range listed.keys {
		if !key.isVacant() {
			t.addIndexed(key, listed.values[at], hashes[at])
		}
	}
	clear(listed.keys[len(t.keys):])
	clear(listed.values[len(t.keys):])
}
