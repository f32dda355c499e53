package value

import (
	"strings"
	"unicode/utf8"
)

// text is a run of characters held as bytes. A value of KindText refers to it
// with a byte offset, so cdr allocates nothing, and Splice sets its tail.
type text struct {
	bytes string
	tail  Value
}

const textSize = 32

// A byte that is not UTF-8 becomes the character rawBase+byte. Those are
// surrogates, which no valid text contains, so the byte can be written back.
const rawBase = 0xDC00

// IsRawByte reports whether r stands for a byte that was not UTF-8.
func IsRawByte(r rune) bool { return r >= rawBase+0x80 && r <= rawBase+0xFF }

// DecodeChar returns the first character of s, which must not be empty, and its size.
func DecodeChar(s string) (rune, int) {
	r, size := utf8.DecodeRuneInString(s)
	if r == utf8.RuneError && size == 1 {
		return rawBase + rune(s[0]), 1
	}
	return r, size
}

// AppendChar appends the bytes of a character.
func AppendChar(b []byte, r rune) []byte {
	if IsRawByte(r) {
		return append(b, byte(r-rawBase))
	}
	return utf8.AppendRune(b, r)
}

// String makes a string. The empty one is NIL.
func (h *Heap) String(s string) Value {
	if s == "" {
		return Value{}
	}
	t := &text{bytes: s}
	Charge(h, t, textSize+len(s))
	return Wrap(KindText, t, 0)
}

// Substring makes a string of whole[from:to] that does not keep a long whole alive.
func (h *Heap) Substring(whole string, from, to int) Value {
	const shareUpTo = 128
	if len(whole) > shareUpTo && to-from < len(whole) {
		return h.String(strings.Clone(whole[from:to]))
	}
	return h.String(whole[from:to])
}

// SplitText is Split for a value of KindText.
func (v Value) SplitText() (car, cdr Value) {
	t := v.text()
	rest := t.bytes[v.payload():]
	r, size := rune(rest[0]), 1
	if r >= utf8.RuneSelf {
		r, size = DecodeChar(rest)
	}
	if size == len(rest) {
		return Char(r), t.tail
	}
	v.n += int64(size)
	return Char(r), v
}

// Packed returns the bytes of v if it is a string that is held in one piece.
func (v Value) Packed() (string, bool) {
	if v.Is(KindText) && v.text().tail.IsNil() {
		return v.text().bytes[v.payload():], true
	}
	return "", false
}

// Text returns the bytes of v if it is a string: NIL, or a proper list of characters.
func (h *Heap) Text(v Value) (string, bool) {
	if s, ok := v.Packed(); ok {
		h.StepBytes(len(s))
		return s, true
	}
	if !h.IsString(v) {
		return "", false
	}
	var b []byte
	for item := range h.Items(v) {
		b = AppendChar(b, item.Char())
	}
	return string(b), true
}

// IsString reports whether v is NIL or a proper list of characters.
func (h *Heap) IsString(v Value) bool {
	var c Cursor
	for {
		if h.Spliced && v.IsCell() && c.revisits(v) {
			return false
		}
		switch {
		case v.Is(KindText):
			v = v.text().tail
		case v.Is(KindPair) && v.Pair().Car.Is(KindChar):
			v = v.Pair().Cdr
		default:
			return v.IsNil()
		}
		h.Step(1)
	}
}

func (h *Heap) runeCount(s string) int {
	h.StepBytes(len(s))
	return utf8.RuneCountInString(s)
}
