package value

import "iter"

// Object is a value that holds others and can change: a table, a vector, or
// any kind that another package defines. Its methods are the one place that
// says how it prints, compares, is measured and is walked; the printer, =, len,
// get, put, the iterators, JSON and the Go interface all go through them.
// An object charges the heap for its own memory.
type Object interface {
	Traits() Traits
	// Len returns the number of entries.
	Len() int
	// Entries yields the keys and values in order. It must not be changed meanwhile.
	Entries(h *Heap) iter.Seq2[Value, Value]
	// Get returns the value of a key, and whether the key is there.
	Get(h *Heap, key Value) (Value, bool)
	// Put gives a key a value, or raises an error.
	Put(h *Heap, key, v Value)
	// Equal reports whether the object equals another, provided that the two
	// values of each call that it makes of also are equal too.
	Equal(h *Heap, other Object, also func(a, b Value)) bool
}

// QuickObject is an Object that has a short cut for Get.
type QuickObject interface {
	// QuickGet returns the value of a key if that takes no heap and cannot fail, and otherwise false.
	QuickGet(key Value) (Value, bool)
}

// Traits are what all objects of one kind have in common.
type Traits struct {
	Name string // as messages call the kind
	// Maker is the function that makes such an object from the list of its
	// elements, and it prints as a call of that. Without one it prints as <Name>.
	Maker string
	// Keyed is set if its elements are (key . value) pairs. Otherwise they are
	// the values alone, and the keys are their positions from 0.
	Keyed bool
}

// Tables and vectors are held directly, so that compiled code reaches them in
// one step. Any other object is held through its interface.
const (
	otherPayload = iota
	vectorPayload
)

// NewObject makes a value of an object that is neither a table nor a vector.
func (h *Heap) NewObject(o Object) Value {
	Charge(h, &o, 16)
	return Wrap(KindObject, &o, otherPayload)
}

// ObjectAt is NewObject for an object that holds its own interface at place,
// and so needs no second allocation. The caller charges it.
func ObjectAt(place *Object) Value { return Wrap(KindObject, place, otherPayload) }

// IsObject reports whether v is an object, which includes tables.
func (v Value) IsObject() bool { return v.Is(KindTable) || v.Is(KindObject) }

// Object returns the object in a value for which IsObject holds.
func (v Value) Object() Object {
	switch {
	case v.Is(KindTable):
		return v.Table()
	case v.IsVector():
		return v.Vector()
	}
	return *Unwrap[Object](v)
}

// ObjectList returns the elements of an object as a new list: all of them, or the first limit if that is not negative.
func (h *Heap) ObjectList(o Object, limit int) Value {
	var list ListBuilder
	keyed := o.Traits().Keyed
	for key, item := range o.Entries(h) {
		if limit == 0 {
			break
		}
		if limit--; keyed {
			item = h.Cons(key, item)
		}
		h.Step(1)
		list.Add(h, item)
	}
	return list.List()
}

// Iterator walks a list or an object, and takes a step for each element. It
// walks a keyed object as it was at the start, and any other as it changes.
type Iterator struct {
	list     Cursor
	indexed  Object
	position int
}

// Iterate returns an iterator at the start of a list or an object.
func (h *Heap) Iterate(seq Value) Iterator {
	switch {
	case !seq.IsObject():
		return Iterator{list: h.Walk(seq)}
	case seq.Object().Traits().Keyed:
		return Iterator{list: h.Walk(h.ObjectList(seq.Object(), -1))}
	}
	return Iterator{list: h.Walk(Value{}), indexed: seq.Object()}
}

// Next returns the next element, or false at the end.
func (it *Iterator) Next() (item Value, ok bool) {
	h := it.list.heap
	if rest := it.list.Rest; rest.Is(KindPair) && !h.Spliced && h.Fuel > 0 {
		h.Fuel--
		it.list.Rest = rest.Pair().Cdr
		return rest.Pair().Car, true
	}
	if it.indexed == nil {
		return it.list.Next()
	}
	h.Step(1)
	it.position++
	if vec, ok := it.indexed.(*Vector); ok && it.position <= len(vec.Items) {
		return vec.Items[it.position-1], true
	}
	return it.indexed.Get(h, Int(int64(it.position-1)))
}

// Each yields the elements of a list or an object, as an Iterator does.
func (h *Heap) Each(seq Value) iter.Seq[Value] {
	return func(yield func(Value) bool) {
		it := h.Iterate(seq)
		for {
			var item Value
			ok := true
			if rest := it.list.Rest; rest.Is(KindPair) && !h.Spliced && h.Fuel > 0 { // the usual case of Next, inline
				h.Fuel--
				item, it.list.Rest = rest.Pair().Car, rest.Pair().Cdr
			} else {
				item, ok = it.Next()
			}
			if !ok || !yield(item) {
				return
			}
		}
	}
}

// Traits makes a table an Object.
func (*Table) Traits() Traits { return Traits{Name: "table", Maker: "table", Keyed: true} }

// Entries is All.
func (t *Table) Entries(*Heap) iter.Seq2[Value, Value] { return t.All() }

// Equal holds for a table with the same entries, in any order.
func (t *Table) Equal(h *Heap, other Object, also func(a, b Value)) bool {
	u, ok := other.(*Table)
	if !ok || t.Len() != u.Len() {
		return false
	}
	for key, x := range t.All() {
		y, found := u.Get(h, key)
		if !found {
			return false
		}
		also(x, y)
	}
	return true
}
