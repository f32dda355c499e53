package value

import "iter"

// Vector is a growable array.
type Vector struct {
	// Items may be read and changed. Only Push may make it longer, since that counts the memory.
	Items []Value
}

const (
	vectorSize = 24
	valueSize  = 16
)

// NewVector makes a vector of length NILs.
func (h *Heap) NewVector(length int) *Vector {
	h.Step(length >> 3)
	vec := &Vector{h.newValues(length)}
	Charge(h, vec, vectorSize)
	return vec
}

// Value returns the vector as a value.
func (vec *Vector) Value() Value { return Wrap(KindObject, vec, vectorPayload) }

// IsVector reports whether v is a vector.
func (v Value) IsVector() bool { return v.n == (tagBase+int64(KindObject))<<payloadBits|vectorPayload }

// Vector returns the vector in a value for which IsVector holds.
func (v Value) Vector() *Vector { return Unwrap[Vector](v) }

// Push adds an element at the end.
func (vec *Vector) Push(h *Heap, item Value) {
	if len(vec.Items) == cap(vec.Items) {
		vec.resize(h, max(4, 2*len(vec.Items)))
	}
	vec.Items = append(vec.Items, item)
}

// Pop removes the last element and returns it, or NIL if there is none.
func (vec *Vector) Pop(h *Heap) (item Value) {
	const neverShrunk = 64
	last := len(vec.Items) - 1
	if last < 0 {
		return item
	}
	item, vec.Items[last], vec.Items = vec.Items[last], Value{}, vec.Items[:last]
	if cap(vec.Items) > neverShrunk && last < cap(vec.Items)/8 {
		vec.resize(h, cap(vec.Items)/4)
	}
	return item
}

func (vec *Vector) resize(h *Heap, capacity int) {
	items := h.newValues(capacity)
	vec.Items = items[:copy(items, vec.Items)]
}

// Traits makes a vector an Object.
func (*Vector) Traits() Traits { return Traits{Name: "vector", Maker: "vec:of"} }

// Len returns the number of elements.
func (vec *Vector) Len() int { return len(vec.Items) }

// Entries yields the positions and the elements.
func (vec *Vector) Entries(*Heap) iter.Seq2[Value, Value] {
	return func(yield func(position, item Value) bool) {
		for i := 0; i < len(vec.Items) && yield(Int(int64(i)), vec.Items[i]); i++ {
		}
	}
}

// Has reports whether key is a position in the vector.
func (vec *Vector) Has(key Value) bool { return key.IsInt() && uint64(key.n) < uint64(len(vec.Items)) }

// Get returns the element at a position, and whether there is one.
func (vec *Vector) Get(h *Heap, key Value) (Value, bool) {
	if vec.Has(key) {
		return vec.Items[key.n], true
	}
	checkPosition(h, key)
	return Value{}, false
}

// Put replaces the element at a position.
func (vec *Vector) Put(h *Heap, key, v Value) {
	if !vec.Has(key) {
		checkPosition(h, key)
		panic(Errorf(TypeError, "the position %s is outside the vector, whose length is %d", h.Brief(key), len(vec.Items)))
	}
	vec.Items[key.n] = v
}

func checkPosition(h *Heap, key Value) {
	if !key.IsInt() && !key.Is(KindBig) {
		panic(Errorf(TypeError, "a position in a vector is an integer, not %s", h.Brief(key)))
	}
}

// Equal holds for a vector of equal elements.
func (vec *Vector) Equal(h *Heap, other Object, also func(a, b Value)) bool {
	second, ok := other.(*Vector)
	if !ok || len(vec.Items) != len(second.Items) {
		return false
	}
	for i, item := range vec.Items {
		h.Step(1)
		also(item, second.Items[i])
	}
	return true
}
