package reader_test

import (
	"encoding/binary"
	"fmt"
	"io"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/printer"
	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

// reading is what came of reading a text.
type reading struct {
	*session.Session
	forms []value.Value
	err   *value.Error
}

// readAll reads to the end or to the first error. Read-time evaluation gives the form itself.
func readAll(s *session.Session, in reader.Input, source *reader.Source) reading {
	r := reading{Session: s}
	forms := reader.New(in, reader.Config{
		Heap: &s.Heap, Intern: s.Intern, Source: source, Lenient: s.Dialect.LenientReader,
		Eval: func(form value.Value) value.Value { return form },
	})
	_, r.err = s.Try(func() value.Value {
		for form, ok := forms.Read(); ok; form, ok = forms.Read() {
			r.forms = append(r.forms, form)
		}
		return value.Nil()
	})
	return r
}

func readSource(text string) reading {
	s := session.New(session.Config{})
	source := s.Sources.Add("test.l", reader.Decode([]byte(text)))
	return readAll(s, reader.FromBytes(source.Text()), source)
}

func readData(text string) reading {
	return readAll(session.New(session.Config{}), reader.FromBytes([]byte(text)), nil)
}

func (r reading) printed() string {
	var text strings.Builder
	for _, form := range r.forms {
		printer.Write(&r.Heap, form, printer.Readable, func(piece []byte) { text.Write(piece) })
		text.WriteByte('\n')
	}
	return text.String()
}

func (r reading) place(pos value.Pos) string {
	at, ok := r.Sources.Locate(pos)
	if !ok {
		return "nowhere"
	}
	return fmt.Sprintf("%d:%d", at.Line, at.Column)
}

// places lists where the lists and symbols of a form were written.
func (r reading) places(form value.Value) (all []string) {
	if form.Pos() != 0 {
		all = append(all, r.place(form.Pos()))
	}
	for ; form.Is(value.KindPair); form = form.Pair().Cdr {
		all = append(all, r.places(form.Pair().Car)...)
	}
	return all
}

func TestListsAndSymbolsKnowWhereTheyStart(t *testing.T) {
	r := readSource("# é\n (é \"日本\n語\" 😀\t(b 1) 'c)")
	require.Nil(t, r.err)
	require.Equal(t, []string{"2:2", "2:3", "3:4", "3:6", "3:7", "3:12", "3:12"}, r.places(r.forms[0]))
}

func TestErrorsSayWhereAndWhy(t *testing.T) {
	for _, c := range []struct {
		text, place, message string
		unfinished           bool
	}{
		{"(a\n  (b (c)", "2:3", "not closed", true},
		{"(a \"b\n c)", "1:4", "string", true},
		{`"ends in \"`, "1:1", "string", true},
		{"a '", "1:3", "' needs a form", true},
		{"(`", "1:2", "` needs a form", true},
		{"é ^", "1:3", "^ needs a character", true},
		{"(a . ", "1:1", "not closed", true},
		{"(a ')", "1:4", "' needs a form", false},
		{"(a))", "1:4", "closes nothing", false},
		{" .", "1:2", "dot", false},
		{"(. a)", "1:2", "dot", false},
		{"(a . . b)", "1:6", "dot", false},
		{"(a .)", "1:5", "dot", false},
		{"(a . b (c))", "1:8", "only one form", false},
		{"~a", "1:1", "splices", false},
		{"(a . ~b)", "1:6", "splices", false},
		{"a\n;; note", "2:1", "#", false},
		{"(é ‘a’)", "1:4", "‘", false},
		{"(a ”b”)", "1:4", "”", false},
		{"(a 1e999)", "1:4", "1e999", false},
		{"(caf\xE9)", "1:5", "UTF-8", false},
		{"\n\"caf\xE9\"", "2:5", "0xE9", false},
		{"^\xE9", "1:2", "encoding", false},
		{"a \xE2\x82", "1:3", "encoding", false},
		{"(\x00a\x00)\x00", "1:2", "UTF-16", false},
		{"a\x00b\x00", "1:2", "UTF-16", false},
	} {
		r := readSource(c.text)
		require.NotNil(t, r.err, c.text)
		require.Equal(t, c.place, r.place(r.err.Pos), c.text)
		require.Contains(t, r.err.Message, c.message, c.text)
		require.Equal(t, c.unfinished, r.err.Cause == io.ErrUnexpectedEOF, c.text)
	}
}

func inUTF16(order binary.AppendByteOrder, text string) string {
	var encoded []byte
	for _, unit := range utf16.Encode([]rune("\uFEFF" + text)) {
		encoded = order.AppendUint16(encoded, unit)
	}
	return string(encoded)
}

func TestTheWayAFileIsSavedChangesNothing(t *testing.T) {
	const text = "#!/bin/mnml\n(é # note\n  \"two\nlines 😀\" ^\n b) # last\n"
	want := readSource(text)
	require.Equal(t, "(é \"two\\nlines 😀\" ^\\n b)\n", want.printed())
	for name, saved := range map[string]string{
		"byte-order mark":    "\uFEFF" + text,
		"CRLF":               strings.ReplaceAll(text, "\n", "\r\n"),
		"CR":                 strings.ReplaceAll(text, "\n", "\r"),
		"no last newline":    strings.TrimSuffix(text, "\n"),
		"tabs":               strings.ReplaceAll(text, "  ", "\t\t"),
		"no-break spaces":    strings.ReplaceAll(text, "  ", "\u00A0\u202F"),
		"UTF-16 LE and CRLF": inUTF16(binary.LittleEndian, strings.ReplaceAll(text, "\n", "\r\n")),
		"UTF-16 BE":          inUTF16(binary.BigEndian, text),
		"Latin-1 comment":    strings.ReplaceAll(text, "note", "caf\xE9"),
	} {
		got := readSource(saved)
		require.Nil(t, got.err, name)
		require.Equal(t, want.printed(), got.printed(), name)
		require.Equal(t, want.places(want.forms[0]), got.places(got.forms[0]), name)
	}
}

func TestDataKeepsBytesThatAreNotUTF8(t *testing.T) {
	const text = "(\"caf\xE9 \xFF\xE2\x82\" caf\xE9 ^\xE9 1)\n"
	require.Equal(t, text, readData(text).printed())
}

func TestAStringOrACharacterMayBeNUL(t *testing.T) {
	const text = "(^\x00 \"a\x00b\")\n"
	require.Equal(t, text, readSource(text).printed())
}

func TestNesting(t *testing.T) {
	for _, opener := range []string{"(", "'"} {
		nested := func(depth int) reading {
			return readSource(strings.Repeat(opener, depth) + "a" + strings.Repeat(")", depth*strings.Count(opener, "(")))
		}
		require.Nil(t, nested(100_000).err)
		tooDeep := nested(reader.MaxNesting + 1).err
		require.NotNil(t, tooDeep)
		require.Equal(t, value.SyntaxError, tooDeep.Kind)
	}
}

// trickle hands out no more than it is asked for, as a pipe or a terminal may.
type trickle struct {
	*reader.Bytes
	asked int // how far into the text
}

func (in *trickle) Peek(n int) []byte {
	in.asked = max(in.asked, int(in.Offset())+n)
	rest := in.Bytes.Peek(n)
	return rest[:min(n, len(rest))]
}

func TestReadWaitsForNothingAfterAForm(t *testing.T) {
	for _, form := range []string{"(a b)", `"é"`, "^é", "'(😀)", "^\\n"} {
		s, in := session.New(session.Config{}), &trickle{Bytes: reader.FromBytes([]byte(form + " more"))}
		_, ok := s.NewReader(in, nil).Read()
		require.True(t, ok)
		require.EqualValues(t, len(form), in.Offset(), form)
		require.Equal(t, len(form), in.asked, form)
	}
}

func TestSourcesKeepTheirPositionsApart(t *testing.T) {
	s := session.New(session.Config{})
	firstForm := func(source *reader.Source) value.Pos {
		return readAll(s, reader.FromBytes(source.Text()), source).forms[0].Pos()
	}
	a, stream, b := s.Sources.Add("a.l", []byte("one")), s.Sources.AddStream("-"), s.Sources.Add("b.l", []byte("\r\n two\r\n"))
	stream.Append([]byte("\n"))
	stream.Append([]byte("three"))
	for source, want := range map[*reader.Source]reader.Location{
		a:      {Source: a, Offset: 0, Line: 1, Column: 1, LineText: "one"},
		b:      {Source: b, Offset: 3, Line: 2, Column: 2, LineText: " two"},
		stream: {Source: stream, Offset: 1, Line: 2, Column: 1, LineText: "three"},
	} {
		got, ok := s.Sources.Locate(firstForm(source))
		require.True(t, ok)
		require.Equal(t, want, got)
	}
	require.Same(t, a, s.Sources.Add("a.l", []byte("one")), "a file that is loaded again is kept once")
	require.NotSame(t, a, s.Sources.Add("a.l", []byte("changed")))

	s.Sources.Remove(b)
	for _, pos := range []value.Pos{0, firstForm(b)} {
		_, ok := s.Sources.Locate(pos)
		require.False(t, ok)
	}
}
