package value

import (
	"slices"
	"unicode/utf8"
)

// This file makes strings out of other strings and characters, and keeps them as bytes.

// Concat is append for strings. It returns false for anything else, and where pairs serve better.
//
// A program can tell, through conc, whether the result shares the last part.
// It does, as with any lists, unless every part is in one piece and the last is
// short. A text that ends in forPairs does not count as in one piece, so that
// whether a builtin makes bytes or pairs is never seen.
func (h *Heap) Concat(parts []Value) (Value, bool) {
	const fewestWorthPacking = 4
	front, last := parts[:len(parts)-1], parts[len(parts)-1]
	size, whole := 0, true
	for _, part := range front {
		if s, ok := part.inOnePiece(); ok {
			size += len(s)
			continue
		}
		n, isString, exact := h.measureText(part)
		if !isString || !exact {
			return Value{}, false
		}
		size, whole = size+n, false
	}
	var tail Value
	// Sharing a long last part keeps it linear to put short pieces in front again and again.
	switch s, ok := last.inOnePiece(); {
	case size == 0:
		return Value{}, false
	case whole && ok && len(s) <= 256+32*size:
		front, size = parts, size+len(s)
	case last.IsNil() && last.Flavour() == Plain:
		tail = NilOf(forPairs)
	case size >= fewestWorthPacking && (last.Is(KindText) || last.Is(KindPair) && last.Pair().Car.Is(KindChar)):
		tail = last
	default:
		return Value{}, false
	}
	joined := h.joinMeasured(front, size)
	joined.text().tail = tail
	return joined, true
}

// inOnePiece returns the bytes of NIL, or of a packed string that cannot fuse with the bytes before it.
func (v Value) inOnePiece() (string, bool) {
	if s, ok := v.Packed(); ok {
		return s, utf8.RuneStart(s[0]) && Flavour(v.text().tail.n) != forPairs
	}
	return "", v.IsNil()
}

// joinMeasured makes one text of strings that have size bytes in all.
func (h *Heap) joinMeasured(parts []Value, size int) Value {
	if first := parts[0]; first.Is(KindText) && len(first.text().bytes)-int(first.payload()) >= minLongText {
		return h.continueText(first, parts[1:], size)
	}
	h.Step(1)
	joined, bytes := h.newText(size)
	for _, part := range parts {
		bytes = appendText(bytes, part)
	}
	return joined
}

// continueText is joinMeasured for a long first part. If that was made in the
// same way, the bytes get spare space, so that a string which grows in a loop is seldom copied.
func (h *Heap) continueText(first Value, others []Value, size int) Value {
	old, offset := first.long(), first.payload()
	next := &longText{buffer: old.buffer}
	Charge(h, next, longTextSize)
	if old.buffer == nil || len(*old.buffer) != len(old.bytes) || cap(*old.buffer) < int(offset)+size {
		capacity := size
		if old.buffer != nil && len(*old.buffer) == len(old.bytes) {
			capacity += size / 2
		}
		h.owner.Reserve(capacity)
		h.StepBytes(size)
		buffer := append(make([]byte, 0, capacity), old.bytes[offset:]...)
		Charge(h, &buffer[0], capacity)
		next.buffer, offset = &buffer, 0
	}
	kept := len(*next.buffer)
	h.StepBytes(int(offset) + size - kept)
	bytes := appendText(*next.buffer, old.tail)
	for _, part := range others {
		bytes = appendText(bytes, part)
	}
	*next.buffer, next.bytes = bytes, frozen(bytes)
	if old.chars != 0 && kept == len(old.bytes) {
		next.chars = old.chars + utf8.RuneCount(bytes[kept:])
	}
	return Wrap(KindText, next, offset)
}

// Join returns the strings of a sequence with a separator between them, or false if they are not all strings.
func (h *Heap) Join(parts Value, separator string) (Value, bool) {
	size := -len(separator)
	for part := range h.Each(parts) {
		n, isString, exact := h.measureText(part)
		if !isString || !exact {
			return Value{}, false
		}
		size += len(separator) + n
	}
	if size <= 0 {
		return Value{}, true
	}
	joined, bytes := h.newText(size)
	between := ""
	for part := range h.Each(parts) {
		bytes, between = appendText(append(bytes, between...), part), separator
	}
	return joined, true
}

// ReverseText returns a string of ASCII in reverse order, and false for anything else.
func (h *Heap) ReverseText(v Value) (Value, bool) {
	size, isString, _ := h.measureText(v)
	if !isString || size == 0 {
		return Value{}, false
	}
	reversed, bytes := h.newText(size)
	bytes = appendText(bytes, v)
	slices.Reverse(bytes)
	reversed.text().tail = NilOf(forPairs)
	return reversed, !slices.ContainsFunc(bytes, func(b byte) bool { return b >= utf8.RuneSelf })
}

// Collector is a ListBuilder that holds characters as bytes, for as long as nothing else is added.
type Collector struct {
	list  ListBuilder
	bytes []byte
}

// Add appends an element.
func (c *Collector) Add(h *Heap, item Value) {
	if c.list.last == nil {
		if item.Is(KindChar) && utf8.ValidRune(item.Char()) {
			c.grow(h, utf8.UTFMax)
			c.bytes = utf8.AppendRune(c.bytes, item.Char())
			return
		}
		for _, r := range frozen(c.bytes) {
			h.Step(1)
			c.list.Add(h, Char(r))
		}
	}
	c.list.Add(h, item)
}

// AddPacked appends all the characters of a packed string, if it can do so as bytes.
func (c *Collector) AddPacked(h *Heap, v Value) bool {
	s, ok := v.Packed()
	if !ok || c.list.last != nil || !utf8.ValidString(s) {
		return false
	}
	h.StepBytes(len(s))
	c.grow(h, len(s))
	c.bytes = append(c.bytes, s...)
	return true
}

func (c *Collector) grow(h *Heap, more int) {
	if size := len(c.bytes) + more; size > cap(c.bytes) {
		capacity := max(2*cap(c.bytes), size, 32)
		if capacity > minLongText {
			h.owner.Reserve(capacity)
		}
		bytes := make([]byte, len(c.bytes), capacity)
		Charge(h, &bytes[:1][0], capacity)
		c.bytes = bytes[:copy(bytes, c.bytes)]
	}
}

// List returns what has been built.
func (c *Collector) List(h *Heap) Value {
	if c.list.last != nil || len(c.bytes) == 0 {
		return c.list.List()
	}
	text := h.StringOfBytes(c.bytes)
	text.text().tail = NilOf(forPairs)
	return text
}
