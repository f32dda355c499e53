package repl

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

// texts yields seeded random texts made of the given pieces.
func texts(pieces ...string) func(yield func(string) bool) {
	return func(yield func(string) bool) {
		random := rand.New(rand.NewPCG(1, 2))
		for range 20000 {
			var text strings.Builder
			for range random.IntN(16) {
				text.WriteString(pieces[random.IntN(len(pieces))])
			}
			if !yield(text.String()) {
				return
			}
		}
	}
}

func readAll(s *session.Session, text string) (value.Value, *value.Error) {
	return s.Run(context.Background(), func() value.Value {
		var all value.ListBuilder
		forms := s.NewReader(reader.FromBytes([]byte(text)), nil)
		for form, ok := forms.Read(); ok; form, ok = forms.Read() {
			all.Add(&s.Heap, form)
		}
		return all.List()
	})
}

func TestLayoutReadsBackTheSame(t *testing.T) {
	s, broken := session.New(session.Config{}), 0
	for text := range texts("(", ")", "(a b)", ` "s ) \""`, " ^ ", " ^(", ` ^\n`, ` ^\\`, " word", " . ") {
		want, err := readAll(s, "("+text+")")
		if err != nil || !s.Cdr(want).IsNil() {
			continue
		}
		printed, _ := printedStart(s.Machine, s.Car(want), 1000)
		lines := layOut(printed, minWidth)
		got, err := readAll(s, strings.TrimPrefix(strings.Join(lines, "\n"), resultMark))
		require.Nil(t, err, "%q", lines)
		require.True(t, s.Equal(want, got), "%q", lines)
		broken += min(len(lines)-1, 1)
	}
	assert.Greater(t, broken, 100)
}

func TestShowingControlCharactersLosesNothing(t *testing.T) {
	for text := range texts("a", "\n", "\t", "\x00", "\x1b", "\x7f", "↵", "\u2003", "␀", "␉", "␊", "␡", "\uFE0E") {
		require.Equal(t, text, fromEditor(toEditor(text)))
	}
}

func TestPastesAndSequencesMayArriveInAnyPieces(t *testing.T) {
	const sent = "a\x1b[1;2A\x1b[D" + pasteStart + "é\t\r\n" + pasteEnd + "\t"
	want := []key{{c: 'a'}, {c: ctrlB}, {c: 'é', literal: true}, {c: '\t', literal: true}, {c: '\n', literal: true}, {c: '\t'}}
	for cut := range len(sent) {
		var k keyboard
		k.decode([]byte(sent[:cut]))
		k.decode([]byte(sent[cut : len(sent)-1]))
		k.decode([]byte("\t"))
		assert.Equal(t, want, slices.DeleteFunc(k.queue, func(k key) bool { return k == key{c: escape} }), cut)
	}
}

func TestACharacterAfterEscIsKept(t *testing.T) {
	var k keyboard
	k.decode([]byte("\x1b"))
	k.decode([]byte("("))
	assert.Equal(t, []key{{c: escape}, {c: '('}}, k.queue)
}
