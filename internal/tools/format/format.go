// Package format lays out source in the one style of mnml --fmt. It keeps the
// author's line breaks, and changes only the white space between tokens.
//
// The reader decides whether a text is source at all. The text is then cut into
// tokens, which keep their spelling, and these are written out again one by one.
// Nothing is evaluated, and no file is touched.
package format

import (
	"bytes"
	"encoding/binary"
	"math"
	"unicode/utf16"

	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

// Options say how a text is read.
type Options struct {
	Compat bool // read as the C interpreter does
}

// Source returns a text formatted, in the encoding and with the line ends that it has.
// If the text does not read, the error is a *value.Error. Its Pos is 1 more
// than the offset in what reader.Decode makes of the text.
func Source(text []byte, options Options) ([]byte, error) {
	decoded := reader.Decode(text)
	if err := checkReads(decoded, options); err != nil {
		return nil, err
	}
	if !bytes.Equal(encodeLike(text, decoded), text) {
		return nil, &value.Error{
			Kind: value.SyntaxError, Message: "this is not valid UTF-16; save the file as UTF-8",
			Pos: value.Pos(1 + bytes.Index(decoded, []byte("\uFFFD"))),
		}
	}
	return encodeLike(text, layOut(string(decoded))), nil
}

// encodeLike undoes what reader.Decode does to the original.
func encodeLike(original, text []byte) []byte {
	var order binary.AppendByteOrder
	switch {
	case bytes.HasPrefix(original, []byte{0xFF, 0xFE}):
		order = binary.LittleEndian
	case bytes.HasPrefix(original, []byte{0xFE, 0xFF}):
		order = binary.BigEndian
	case bytes.HasPrefix(original, []byte(byteOrderMark)):
		return append([]byte(byteOrderMark), text...)
	default:
		return text
	}
	var encoded []byte
	for _, unit := range utf16.Encode([]rune(byteOrderMark + string(text))) {
		encoded = order.AppendUint16(encoded, unit)
	}
	return encoded
}

const byteOrderMark = "\uFEFF"

// checkReads returns the reader's error for a text, if it has one.
func checkReads(text []byte, options Options) (err *value.Error) {
	defer func() {
		switch raised := recover().(type) {
		case nil:
		case *value.Error:
			err = raised
		default:
			panic(raised)
		}
	}()
	// The forms are thrown away, so one symbol can stand for every name, and for whatever ` and ~ would give.
	anything := &value.Symbol{}
	forms := reader.New(reader.FromBytes(text), reader.Config{
		Heap: newHeap(), Source: new(reader.Sources).Add("", text), Lenient: options.Compat,
		Intern: func(string) *value.Symbol { return anything },
		Eval:   func(value.Value) value.Value { return anything.Value() },
	})
	for more := true; more; {
		_, more = forms.Read()
	}
	return nil
}

// unmetered owns a heap that has no budgets. Its values are only read, so there are no functions among them.
type unmetered struct {
	value.Owner
	heap value.Heap
}

func newHeap() *value.Heap {
	owner := &unmetered{}
	owner.heap.Init(owner, 0)
	return &owner.heap
}

func (u *unmetered) Poll()       { u.heap.Fuel = math.MaxInt32 }
func (u *unmetered) Reserve(int) {}
