package value

import "unicode/utf8"

// text is a run of characters held as bytes. A value of KindText refers to it
// with a byte offset, so cdr allocates nothing, and Splice sets its tail.
type text struct {
	bytes string
	tail  Value
}

// longText is what every text of minLongText bytes or more lies in. It keeps what is slow to work out again.
type longText struct {
	text
	chars int    // how many characters the bytes are, or 0 until that is known
	hash  uint64 // of all the bytes, or 0 until that is known
	// buffer is set if Concat made the text. It starts with the text's bytes, and
	// whichever text is as long as it may be continued in its spare space.
	buffer *[]byte
}

const (
	textSize     = 32
	longTextSize = 64
	minLongText  = 65
)

// long returns the longText of a value of KindText, or nil if it has none.
func (v Value) long() *longText {
	if len(v.text().bytes) < minLongText {
		return nil
	}
	return Unwrap[longText](v)
}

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
	if len(s) >= minLongText {
		t := &longText{text: text{bytes: s}}
		Charge(h, t, longTextSize+len(s))
		return Wrap(KindText, t, 0)
	}
	t := &text{bytes: s}
	Charge(h, t, textSize+len(s))
	return Wrap(KindText, t, 0)
}

// newText makes a string of size bytes, which must be more than 0. It returns
// an empty slice, to which the caller appends exactly those bytes.
func (h *Heap) newText(size int) (Value, []byte) {
	var t *text
	var space []byte
	switch { // A short string lies in one allocation with its text.
	case size <= 16:
		both := new(textWithBytes[[16]byte])
		t, space = &both.text, both.space[:size]
	case size <= 32:
		both := new(textWithBytes[[32]byte])
		t, space = &both.text, both.space[:size]
	case size < minLongText:
		both := new(textWithBytes[[minLongText - 1]byte])
		t, space = &both.text, both.space[:size]
	default:
		h.owner.Reserve(size)
		h.StepBytes(size)
		space = make([]byte, size)
		return h.String(frozen(space)), space[:0]
	}
	t.bytes = frozen(space)
	Charge(h, t, textSize+size)
	return Wrap(KindText, t, 0), space[:0]
}

type textWithBytes[Space [16]byte | [32]byte | [minLongText - 1]byte] struct {
	text  text
	space Space
}

// StringOfBytes makes a string of a copy of b.
func (h *Heap) StringOfBytes(b []byte) Value {
	if len(b) == 0 {
		return Value{}
	}
	v, space := h.newText(len(b))
	copy(space[:len(b)], b)
	return v
}

// Substring makes a string of whole[from:to] that does not keep a long whole alive.
func (h *Heap) Substring(whole string, from, to int) Value {
	const shareUpTo = 128
	if len(whole) <= shareUpTo || to-from == len(whole) || to == from {
		return h.String(whole[from:to])
	}
	v, space := h.newText(to - from)
	copy(space[:to-from], whole[from:to])
	return v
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
	size, ok, _ := h.measureText(v)
	if !ok || size == 0 {
		return "", ok
	}
	h.owner.Reserve(size)
	return frozen(appendText(make([]byte, 0, size), v)), true
}

// IsString reports whether v is NIL or a proper list of characters.
func (h *Heap) IsString(v Value) bool {
	_, ok, _ := h.measureText(v)
	return ok
}

// measureText returns how many bytes a string has, and false if v is none. It is
// exact if those bytes stand for the same characters whatever comes before them.
func (h *Heap) measureText(v Value) (size int, isString, exact bool) {
	var c Cursor
	for exact = true; !h.Spliced || !v.IsCell() || !c.revisits(v); h.Step(1) {
		switch {
		case v.Is(KindText):
			s := v.text().bytes[v.payload():]
			size, exact, v = size+len(s), exact && utf8.RuneStart(s[0]), v.text().tail
		case v.Is(KindPair) && v.Pair().Car.Is(KindChar):
			var bytes [utf8.UTFMax]byte
			r := v.Pair().Car.Char()
			size, exact, v = size+len(AppendChar(bytes[:0], r)), exact && utf8.ValidRune(r), v.Pair().Cdr
		default:
			return size, v.IsNil(), exact
		}
	}
	return 0, false, false
}

// appendText appends the bytes of a string that has been measured.
func appendText(b []byte, v Value) []byte {
	for !v.IsNil() {
		if v.Is(KindText) {
			b, v = append(b, v.text().bytes[v.payload():]...), v.text().tail
		} else {
			b, v = AppendChar(b, v.Pair().Car.Char()), v.Pair().Cdr
		}
	}
	return b
}

// charCount returns the number of characters in a value of KindText, without its tail.
func (h *Heap) charCount(v Value) int {
	s, long := v.text().bytes[v.payload():], v.long()
	if long != nil {
		if long.chars == 0 {
			h.StepBytes(len(long.bytes))
			long.chars = utf8.RuneCountInString(long.bytes)
		}
		if long.chars == len(long.bytes) || v.payload() == 0 {
			return long.chars - int(v.payload())
		}
	}
	h.StepBytes(len(s))
	return utf8.RuneCountInString(s)
}

// QuickCharCount returns the length of NIL, or of a packed string that is short or has been counted before.
func (v Value) QuickCharCount() (count int, known bool) {
	s, packed := v.Packed()
	switch {
	case !packed:
		return 0, v.IsNil()
	case v.long() == nil:
		return utf8.RuneCountInString(s), true
	}
	return len(s), v.long().chars == len(v.text().bytes)
}

// Drop returns what follows the first n elements of a list, or NIL if it has
// fewer. In a string whose characters take a byte each, it goes there at once.
func (h *Heap) Drop(n int, list Value) Value {
	if list.Is(KindText) && n > 0 {
		size, long := len(list.text().bytes)-int(list.payload()), list.long()
		if long != nil && long.chars == 0 {
			h.charCount(list)
		}
		if long == nil && h.charCount(list) == size || long != nil && long.chars == len(long.bytes) {
			skipped := min(n, size-1)
			list.n, n = list.n+int64(skipped), n-skipped
		}
	}
	for ; n > 0 && !list.IsNil(); n-- {
		h.Step(1)
		list = h.Cdr(list)
	}
	return list
}
