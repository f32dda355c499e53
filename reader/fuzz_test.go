package reader_test

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/cases"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

// summary is what must not depend on how a text arrives.
func (r reading) summary() string {
	if r.err == nil {
		return r.printed()
	}
	return r.printed() + r.place(r.err.Pos) + r.err.Error()
}

func FuzzRead(f *testing.F) {
	all, err := cases.Load(os.DirFS("../conformance"))
	require.NoError(f, err)
	for _, c := range all {
		f.Add(c.Source)
	}
	for _, text := range []string{"\xFF\xFE(\x00a\x00)\x00", "\xFE\xFF\x00a\xD8", "\uFEFFa\r\n\"b\r\"", "caf\xE9 # \xE9", "^\x00"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		whole := readSource(text)
		if whole.err != nil {
			require.Contains(t, []value.ErrorKind{value.SyntaxError, value.ArithError}, whole.err.Kind, whole.err.Message)
			require.NotEqual(t, "nowhere", whole.place(whole.err.Pos))
		}

		s := session.New(session.Config{})
		source := s.Sources.Add("test.l", reader.Decode([]byte(text)))
		require.Equal(t, whole.summary(), readAll(s, &trickle{Bytes: reader.FromBytes(source.Text())}, source).summary())

		if decoded := string(source.Text()); !strings.Contains(decoded, "\r") {
			require.Equal(t, whole.summary(), readSource("\uFEFF"+strings.ReplaceAll(decoded, "\n", "\r\n")).summary())
		}

		requireReadsBack(t, whole)
		requireReadsBack(t, readData(text))
		if lenient := readAll(session.New(session.Config{Compat: true}), reader.FromBytes([]byte(text)), nil); lenient.err != nil {
			require.NotEqual(t, value.InternalError, lenient.err.Kind, lenient.err.Message)
		}
	})
}

// requireReadsBack prints the forms and reads them as data, with the real read-time evaluation.
func requireReadsBack(t *testing.T, r reading) {
	printed := r.printed()
	again := r.NewReader(reader.FromBytes([]byte(printed)), nil)
	for _, form := range r.forms {
		got, ok := again.Read()
		require.True(t, ok && r.Equal(form, got), printed)
	}
	_, more := again.Read()
	require.False(t, more, printed)
}
