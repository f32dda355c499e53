package value

import "math/bits"

func mix(hash, n uint64) uint64 {
	high, low := bits.Mul64(hash^n^0xA0761D6478BD642F, 0x9E3779B97F4A7C15)
	return high ^ low
}

// hash agrees with Equal: a string hashes the same as bytes and as pairs.
func (h *Heap) hash(v Value) uint64 {
	if v.Is(KindSymbol) {
		return mix(1, uint64(v.Address()))
	}
	if s, ok := v.Packed(); ok {
		return h.hashText(s)
	}
	return h.hashNested(v, 0)
}

func (h *Heap) hashText(s string) uint64 {
	h.StepBytes(len(s))
	hash := uint64(KindPair)
	for i := 0; i < len(s); {
		r, size := rune(s[i]), 1
		if r >= 0x80 {
			r, size = DecodeChar(s[i:])
		}
		hash = mix(hash, uint64(r))
		i += size
	}
	return hash
}

func (h *Heap) hashNested(v Value, depth int) uint64 {
	// Below this a key adds nothing to its hash, which bounds Go's stack.
	const maxDepth = 64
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
	case KindTable, KindObject, KindFunction:
		panic(Errorf(TypeError, "a %s can change, so it cannot be part of a table's key: %s", v.TypeName(), h.Brief(v)))
	case KindPair, KindText, KindPartial:
		hash := uint64(KindPair)
		if depth > maxDepth {
			return hash
		}
		c := h.Walk(v)
		for item, ok := c.Next(); ok; item, ok = c.Next() {
			hash = mix(hash, h.hashNested(item, depth+1))
		}
		if !c.Rest.IsNil() {
			hash = mix(hash, ^h.hashNested(c.Rest, depth+1))
		}
		return hash
	}
	return mix(0, uint64(v.n))
}
