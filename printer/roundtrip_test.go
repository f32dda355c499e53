package printer_test

import (
	"math/big"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/mnml/mnml/internal/seeded"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/printer"
	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

// characters favours those that mean something to the reader.
func characters() *rapid.Generator[rune] {
	return rapid.OneOf(rapid.RuneFrom([]rune("()\"'`~#^\\;._-+ntre01T \n\r\t\x1b\x00\u00A0\uFEFF\uFFFD“")), rapid.Rune())
}

func texts() *rapid.Generator[string] {
	return rapid.OneOf(
		rapid.StringOfN(characters(), 1, 6, -1),
		rapid.SampledFrom([]string{"1e5", "-1", "1.5", "1.", "...", "NILS", "caf\xE9", "\xFF\xE2\x82"}),
	)
}

func drawAtom(t *rapid.T, s *session.Session) value.Value {
	switch rapid.IntRange(0, 6).Draw(t, "atom") {
	case 0:
		name := texts().Filter(func(name string) bool { return name != "T" && name != "_" })
		return s.Symbol(name.Draw(t, "symbol"))
	case 1:
		return s.String(texts().Draw(t, "string"))
	case 2:
		return value.Char(characters().Draw(t, "character"))
	case 3:
		return value.Float(rapid.Float64().Filter(value.IsFinite).Draw(t, "float"))
	case 4:
		return s.Int64(rapid.Int64().Draw(t, "integer"))
	case 5:
		return s.BigInt(new(big.Int).Lsh(big.NewInt(rapid.Int64().Draw(t, "big")), rapid.UintRange(0, 8000).Draw(t, "shift")))
	}
	return rapid.SampledFrom([]value.Value{value.Nil(), value.True(), value.Wildcard(), s.Symbol("quote")}).Draw(t, "constant")
}

func drawValue(t *rapid.T, s *session.Session, depth int) value.Value {
	if depth == 0 {
		return drawAtom(t, s)
	}
	var items value.ListBuilder
	for range rapid.IntRange(0, 4).Draw(t, "length") {
		items.Add(&s.Heap, drawValue(t, s, rapid.IntRange(0, depth-1).Draw(t, "depth")))
	}
	switch rapid.IntRange(0, 2).Draw(t, "shape") {
	case 0:
		return items.List()
	case 1:
		return items.EndWith(drawValue(t, s, depth-1))
	}
	table := s.NewTable()
	for item := range s.Items(items.List()) {
		table.Put(&s.Heap, drawAtom(t, s), item)
	}
	return table.Value()
}

func TestWhatIsPrintedReadsBack(t *testing.T) {
	seeded.Check(t, 3000, func(t *rapid.T) {
		s := session.New(session.Config{})
		v := drawValue(t, s, 3)
		text := printed(&s.Heap, v, printer.Readable)
		sources := []*reader.Source{nil} // as data, and as source if it is UTF-8
		if utf8.ValidString(text) {
			sources = append(sources, s.Sources.Add("printed.l", []byte(text)))
		}
		for _, source := range sources {
			in := reader.FromBytes([]byte(text))
			got, ok := s.NewReader(in, source).Read()
			require.True(t, ok && s.Equal(v, got), "%q reads as %q", text, s.Brief(got))
			require.Equal(t, text, printed(&s.Heap, got, printer.Readable))
			require.EqualValues(t, len(text), in.Offset())
		}
	})
}

func TestAPrintedFunctionReadsBackAndWorks(t *testing.T) {
	h, f := evaluate(t, `(let ((greeting . "hi ") (join . (\ (a b) (append a b)))) (\ (name) (join greeting name)))`)
	h, v := evaluate(t, "('"+printed(h, f, printer.Readable)+` "Ann")`)
	require.Equal(t, `"hi Ann"`, printed(h, v, printer.Readable))
}
