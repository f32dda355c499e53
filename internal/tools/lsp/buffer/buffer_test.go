package buffer

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.lsp.dev/protocol"
	"pgregory.net/rapid"

	"github.com/mnml/mnml/internal/seeded"
)

const (
	inBytes = protocol.PositionEncodingKindUTF8
	inUTF16 = protocol.PositionEncodingKindUTF16
	inRunes = protocol.PositionEncodingKindUTF32
)

func at(line, column uint32) protocol.Position {
	return protocol.Position{Line: line, Character: column}
}

func TestColumnsCountTheUnitsOfTheEncoding(t *testing.T) {
	const text = "é\r\n😀\r€\né😀€x"
	for encoding, column := range map[protocol.PositionEncodingKind]uint32{inBytes: 9, inUTF16: 4, inRunes: 3} {
		b := New(text, encoding)
		assert.Equal(t, at(3, column), b.Position(len(text)-1), encoding)
		assert.Equal(t, len(text)-1, b.Offset(at(3, column)), encoding)
	}
}

func TestPositionsOutsideTheText(t *testing.T) {
	b := New("a😀\r\nb", inUTF16)
	assert.Equal(t, 1, b.Offset(at(0, 2)), "inside a surrogate pair")
	assert.Equal(t, 5, b.Offset(at(0, 1<<32-1)), "past the line")
	assert.Equal(t, 8, b.Offset(at(1<<32-1, 0)), "past the text")
	assert.Equal(t, at(0, 3), b.Position(6), "inside a CRLF")
}

func texts() *rapid.Generator[string] {
	pieces := rapid.SampledFrom([]string{"a", "b", " ", "\u00a0", "é", "è", "😀", "\r", "\n", "\r\n"})
	return rapid.Map(rapid.SliceOfN(pieces, 0, 12), func(parts []string) string { return strings.Join(parts, "") })
}

func encodings() *rapid.Generator[protocol.PositionEncodingKind] {
	return rapid.SampledFrom([]protocol.PositionEncodingKind{inBytes, inUTF16, inRunes})
}

func TestAChangedBufferIsAsGoodAsANewOne(t *testing.T) {
	seeded.Check(t, 1000, func(t *rapid.T) {
		position := func() protocol.Position {
			return at(rapid.Uint32Range(0, 4).Draw(t, "line"), rapid.Uint32Range(0, 6).Draw(t, "column"))
		}
		b := New(texts().Draw(t, "text"), encodings().Draw(t, "encoding"))
		for range 4 {
			r, text := protocol.Range{Start: position(), End: position()}, texts().Draw(t, "insertion")
			start, end := b.Span(r)
			want := New(b.text[:start]+text+b.text[end:], b.encoding)
			b.Replace(r, text)
			require.Equal(t, want, b)
			for offset := range b.text {
				if !strings.HasPrefix(b.text[max(offset-1, 0):], "\r\n") {
					require.Equal(t, offset, b.Offset(b.Position(offset)))
				}
			}
		}
	})
}

func TestEditsLeadToTheWantedText(t *testing.T) {
	seeded.Check(t, 1000, func(t *rapid.T) {
		b, wanted := New(texts().Draw(t, "text"), encodings().Draw(t, "encoding")), texts().Draw(t, "wanted")
		text := b.text
		for _, edit := range slices.Backward(b.EditsTo(wanted)) {
			start, end := b.Span(edit.Range)
			text = text[:start] + edit.NewText + text[end:]
		}
		require.Equal(t, wanted, text)
	})
}

func TestEditsTouchOnlySpace(t *testing.T) {
	assert.Equal(t, []protocol.TextEdit{
		{Range: protocol.Range{Start: at(0, 1), End: at(0, 2)}},
		{Range: protocol.Range{Start: at(1, 0), End: at(1, 0)}, NewText: "  "},
		{Range: protocol.Range{Start: at(1, 2), End: at(2, 0)}},
	}, New("( f\r\n😀\r\n)\r\n", inUTF16).EditsTo("(f\r\n  😀)\r\n"))
}
