package value

import (
	"hash/maphash"
	"math/bits"
)

// textSeed differs from run to run, so that no input can be made of strings
// that collide. A table keeps the order of insertion, so no program can tell.
var textSeed = maphash.MakeSeed()

func mix(hash, n uint64) uint64 {
	high, low := bits.Mul64(hash^n^0xA0761D6478BD642F, 0x9E3779B97F4A7C15)
	return high ^ low
}

func hashInt(n int64) uint32 { return uint32(mix(0, uint64(n))) }

// hash agrees with Equal: a string hashes the same as bytes and as pairs. It
// raises an error for what cannot be a key. A unique atom needs no heap.
func (h *Heap) hash(v Value) uint32 {
	if v.Is(KindSymbol) {
		return uint32(mix(1, uint64(v.Address())))
	}
	s, packed := v.Packed()
	if !packed {
		return uint32(h.hashNested(v, 0))
	}
	long := v.long()
	if long == nil || v.payload() != 0 {
		return uint32(h.hashText(s))
	}
	if long.hash == 0 {
		long.hash = h.hashText(s)
	}
	return uint32(long.hash)
}

func (h *Heap) hashText(s string) uint64 {
	h.StepBytes(len(s))
	return maphash.String(textSeed, s)
}

func (h *Heap) hashNested(v Value, depth int) uint64 {
	if v.IsObject() || v.Is(KindFunction) {
		panic(Errorf(TypeError, "a %s can change, so it cannot be part of a table's key: %s", v.TypeName(), h.Brief(v)))
	}
	switch v.Kind() {
	case KindNil:
		return 0
	case KindChar:
		return uint64(v.Char())
	case KindSymbol:
		return mix(1, uint64(v.Address()))
	case KindFloat:
		return mix(2, uint64(Float(v.Float()+0).n)) // adding 0 turns -0 into 0
	case KindBig:
		hash := uint64(v.big().Sign())
		h.Step(len(v.big().Bits()))
		for _, word := range v.big().Bits() {
			hash = mix(hash, uint64(word))
		}
		return hash
	case KindPair, KindText, KindPartial:
		return h.hashList(v, depth)
	default:
		return mix(0, uint64(v.n))
	}
}

func (h *Heap) hashList(list Value, depth int) uint64 {
	// Below this a key adds nothing to its hash, which bounds Go's stack.
	const maxDepth = 64
	hash := uint64(KindPair)
	if depth > maxDepth {
		return hash
	}
	if s, ok := list.Packed(); ok {
		return h.hashText(s)
	}
	if size, isString, _ := h.measureText(list); isString {
		var short [minLongText]byte
		h.StepBytes(size)
		return maphash.Bytes(textSeed, appendText(short[:0], list))
	}
	c := h.Walk(list)
	for item, ok := c.Next(); ok; item, ok = c.Next() {
		hash = mix(hash, h.hashNested(item, depth+1))
	}
	if !c.Rest.IsNil() {
		hash = mix(hash, ^h.hashNested(c.Rest, depth+1))
	}
	return hash
}
