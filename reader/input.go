package reader

import (
	"bytes"
	"encoding/binary"
	"unicode/utf16"
)

// Input is UTF-8 text that can be looked at before it is consumed.
type Input interface {
	// Peek returns at least n unconsumed bytes, or all that remain before the end.
	Peek(n int) []byte
	// Skip consumes n bytes that Peek has returned.
	Skip(n int)
	// Offset returns the number of bytes consumed.
	Offset() int64
}

// Bytes is an Input held in memory.
type Bytes struct {
	text   []byte
	offset int
}

// FromBytes returns an Input over a text.
func FromBytes(text []byte) *Bytes { return &Bytes{text: text} }

// Peek returns all that remains.
func (b *Bytes) Peek(int) []byte { return b.text[b.offset:] }

// Skip consumes n bytes.
func (b *Bytes) Skip(n int) { b.offset += n }

// Offset returns the number of bytes consumed.
func (b *Bytes) Offset() int64 { return int64(b.offset) }

// Decode drops a byte-order mark, and turns UTF-16 that has one into UTF-8.
func Decode(text []byte) []byte {
	var order binary.ByteOrder
	switch {
	case bytes.HasPrefix(text, []byte{0xFF, 0xFE}):
		order = binary.LittleEndian
	case bytes.HasPrefix(text, []byte{0xFE, 0xFF}):
		order = binary.BigEndian
	default:
		return bytes.TrimPrefix(text, []byte("\uFEFF"))
	}
	units := make([]uint16, len(text)/2-1)
	for i := range units {
		units[i] = order.Uint16(text[2+2*i:])
	}
	decoded := []byte(string(utf16.Decode(units)))
	if len(text)%2 == 1 {
		decoded = append(decoded, "\uFFFD"...)
	}
	return decoded
}
