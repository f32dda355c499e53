package printer_test

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/printer"
	"github.com/mnml/mnml/value"
)

func printed(h *value.Heap, v value.Value, style printer.Style) string {
	var text strings.Builder
	printer.Write(h, v, style, func(piece []byte) { text.Write(piece) })
	return text.String()
}

func evaluate(t *testing.T, source string) (*value.Heap, value.Value) {
	s := session.New(session.Config{})
	v, err := s.EvalText(t.Context(), "test.l", []byte(source))
	require.Nil(t, err)
	return &s.Heap, v
}

func TestStyles(t *testing.T) {
	for _, c := range []struct{ source, readable, charLists, plain string }{
		{`NIL`, `NIL`, `NIL`, ``},
		{`"a\"\n"`, `"a\"\n"`, `(^a ^" ^\n)`, "a\"\n"},
		{`'(k . "v")`, `(k . "v")`, `(k ^v)`, `kv`},
		{`'(^a ^b 1 ^c)`, `(^a ^b 1 . "c")`, `(^a ^b 1 ^c)`, `ab1c`},
		{`(conc (str 'ab) 1)`, `(^a ^b . 1)`, `(^a ^b . 1)`, `ab1`},
		{`(cons ^a (conc (str 'b) "c"))`, `"abc"`, `(^a ^b ^c)`, `abc`},
		{`(sym "a b")`, "`(sym \"a b\")", `a b`, `a b`},
		{`(table '((k . 1)))`, "`(table '((k . 1)))", "`(table '((k . 1)))", `k1`},
		{`(let ((s . (str 'ab))) (conc s s))`, `(^a ^b . ...)`, `(^a ^b . ...)`, `ab...`},
		{`(let ((t . (table))) (put t 1 (list t)))`, "`(table '((1 ...)))", "`(table '((1 ...)))", `1...`},
	} {
		h, v := evaluate(t, c.source)
		require.Equal(t, c.readable, printed(h, v, printer.Readable), c.source)
		require.Equal(t, c.charLists, printed(h, v, printer.CharLists), c.source)
		require.Equal(t, c.plain, printed(h, v, printer.Plain), c.source)
	}
}

func TestLongValuesArriveInPieces(t *testing.T) {
	h := &session.New(session.Config{}).Heap
	long := strings.Repeat("é", 50_000)
	for _, style := range []printer.Style{printer.Readable, printer.CharLists, printer.Plain} {
		var text strings.Builder
		printer.Write(h, h.List(h.String(long), value.Int(1)), style, func(piece []byte) {
			require.Less(t, len(piece), 10_000)
			text.Write(piece)
		})
		require.Equal(t, 50_000, strings.Count(text.String(), "é"))
	}
}

func TestSplicingOneListMakesNoOtherCostlyToPrint(t *testing.T) {
	h, v := evaluate(t, `(conc (list 1) NIL) (range 0 100000)`)
	require.Less(t, testing.AllocsPerRun(1, func() { printer.Write(h, v, printer.Readable, func([]byte) {}) }), 40.0)
}

func TestBriefCutsBetweenCharacters(t *testing.T) {
	h, v := evaluate(t, `'("日本語" é)`)
	whole := printed(h, v, printer.Readable)
	require.Equal(t, whole, printer.Brief(h, v, len(whole)))
	for limit := 1; limit < len(whole); limit++ {
		start, cut := strings.CutSuffix(printer.Brief(h, v, limit), "…")
		require.True(t, cut && utf8.ValidString(start) && strings.HasPrefix(whole, start), start)
		require.InDelta(t, limit-1, len(start), 1)
	}
}

func TestBriefEndsOnAValueTooLargeToPrint(t *testing.T) {
	h, v := evaluate(t, `(foldl (\ (x _) (cons x x)) 1 (range 0 60))`)
	require.Equal(t, "((((((((((…", printer.Brief(h, v, 10))
}

func TestNesting(t *testing.T) {
	s := session.New(session.Config{})
	v := value.Int(1)
	for range value.MaxNesting {
		v = s.List(v)
	}
	require.Len(t, printed(&s.Heap, v, printer.Readable), 2*value.MaxNesting+1)
	_, err := s.Try(func() value.Value { return s.String(printed(&s.Heap, s.List(v), printer.Readable)) })
	require.NotNil(t, err)
	require.Equal(t, value.DepthError, err.Kind)
}
