package value

// This file is the only one in the package that uses unsafe.

import (
	"math"
	"math/big"
	"unsafe"
	"weak"
)

// Value is any Lisp value. Its zero is NIL.
//
// It is two machine words, so integers, floats and characters never allocate.
// Integers have 63 bits and floats are finite, which leaves the bit patterns
// of NaN free in n: every other kind puts a tag there, above a 48-bit payload.
type Value struct {
	_ [0]func() // forbids ==, which would compare source positions; use Same
	p unsafe.Pointer
	n int64
}

const (
	payloadBits = 48
	payloadMask = 1<<payloadBits - 1
	tagBase     = 0x7FF0
)

// marks is never read or written: its addresses tell the immediate kinds apart.
var marks struct{ integer, float, other byte }

func tagged(k Kind, p unsafe.Pointer, payload int64) Value {
	return Value{p: p, n: (tagBase+int64(k))<<payloadBits | payload}
}

func immediate(k Kind, payload int64) Value {
	return tagged(k, unsafe.Pointer(&marks.other), payload)
}

// Is reports whether v is of kind k, which must not be KindNil, KindInt or KindFloat.
func (v Value) Is(k Kind) bool { return v.n>>payloadBits == tagBase+int64(k) }

// Kind tells how v is held.
func (v Value) Kind() Kind {
	switch tag := uint64(v.n>>payloadBits - tagBase); {
	case tag <= uint64(KindObject):
		return Kind(tag)
	case v.p == nil:
		return KindNil
	case v.IsInt():
		return KindInt
	}
	return KindFloat
}

func (v Value) payload() int64 { return v.n & payloadMask }

// IsNil reports whether v is NIL, the only false value.
func (v Value) IsNil() bool { return v.p == nil }

// IsInt reports whether v is an integer small enough to be held in the Value itself.
func (v Value) IsInt() bool { return v.p == unsafe.Pointer(&marks.integer) }

// IsFloat reports whether v is a float.
func (v Value) IsFloat() bool { return v.p == unsafe.Pointer(&marks.float) }

// Int makes an integer for which Fits holds. Heap.Int64 takes any.
func Int(n int64) Value { return Value{p: unsafe.Pointer(&marks.integer), n: n} }

// Int returns the integer in a value for which IsInt holds.
func (v Value) Int() int64 { return v.n }

// SetInt changes a value for which IsInt already holds, without a pointer write.
func (v *Value) SetInt(n int64) { v.n = n }

// ReplaceNumber changes a small integer to another, or a float to another,
// without a pointer write. For any other v it does nothing, and returns false.
func (v *Value) ReplaceNumber(number Value) bool {
	if v.p != number.p {
		return false
	}
	v.n = number.n
	return true
}

// Float makes a float, which must be finite. FiniteFloat checks that.
func Float(f float64) Value {
	return Value{p: unsafe.Pointer(&marks.float), n: int64(math.Float64bits(f))}
}

// Float returns the float in a value for which IsFloat holds.
func (v Value) Float() float64 { return math.Float64frombits(uint64(v.n)) }

// Pair returns the cell of a value of KindPair.
func (v Value) Pair() *Pair { return (*Pair)(v.p) }

// Symbol returns the symbol in a value of KindSymbol.
func (v Value) Symbol() *Symbol { return (*Symbol)(v.p) }

// Table returns the table in a value of KindTable.
func (v Value) Table() *Table { return (*Table)(v.p) }

func (v Value) big() *big.Int { return (*big.Int)(v.p) }
func (v Value) text() *text   { return (*text)(v.p) }

// frozen returns bytes as a string. They must not change once the string has been read.
func frozen(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

// Wrap makes a value of kind k that refers to an object, which must not be nil.
func Wrap[T any](k Kind, object *T, payload int64) Value {
	return tagged(k, unsafe.Pointer(object), payload)
}

// Unwrap returns the object that Wrap was given. The caller has checked the kind.
func Unwrap[T any](v Value) *T { return (*T)(v.p) }

// Payload returns the number that Wrap was given.
func Payload(v Value) int64 { return v.payload() }

// Refers reports whether v refers to the given object.
func Refers[T any](v Value, object *T) bool { return v.p == unsafe.Pointer(object) }

// Identity is a comparable stand-in for a value: equal for the very same object or atom.
type Identity struct {
	p unsafe.Pointer
	n int64
}

// Identity returns what distinguishes v from values that are merely equal to it.
func (v Value) Identity() Identity {
	if v.p == nil || v.Is(KindPair) || v.Is(KindSymbol) || v.Is(KindFunction) {
		return Identity{p: v.p}
	}
	return Identity{v.p, v.n}
}

// IsUnique reports whether v is an atom that is equal only to itself.
func (v Value) IsUnique() bool {
	return v.p == nil || v.IsInt() || v.Is(KindSymbol) || v.p == unsafe.Pointer(&marks.other)
}

// IsThis is Equal for a v of which IsUnique holds.
func (v Value) IsThis(other Value) bool {
	return v.p == other.p && (v.n == other.n || v.p == nil || v.Is(KindSymbol))
}

// Address returns the address of the object behind v, as a key for caches.
func (v Value) Address() uintptr { return uintptr(v.p) }

// SlotCount is the number of values in Slots.
const SlotCount = 12

// Slots holds the arguments and the uncaptured locals of one call.
type Slots [SlotCount]Value

// Slot is an index into Slots that was checked when it was made.
//
// Deprecated: Index Slots directly.
type Slot struct{ offset uintptr }

// SlotAt returns the Slot with index i.
func SlotAt(i int) Slot {
	var slots Slots
	_ = slots[i]
	return Slot{uintptr(i) * unsafe.Sizeof(Value{})}
}

// At returns the address of a slot, without a bounds check.
func (s *Slots) At(slot Slot) *Value { return (*Value)(unsafe.Add(unsafe.Pointer(s), slot.offset)) }

// Charge counts size bytes against the memory budget for as long as object lives.
func Charge[T any](h *Heap, object *T, size int) {
	if h.credit -= int64(size); h.credit < 0 {
		h.sampleAt(unsafe.Pointer(object))
	}
}

//go:noinline
func (h *Heap) sampleAt(p unsafe.Pointer) { h.sample(weak.Make((*byte)(p))) }

// Cons makes a pair.
func (h *Heap) Cons(car, cdr Value) Value {
	p := unsafe.Pointer(&Pair{car, cdr})
	if h.credit -= pairSize; h.credit < 0 {
		h.sampleAt(p)
	}
	return tagged(KindPair, p, 0)
}
