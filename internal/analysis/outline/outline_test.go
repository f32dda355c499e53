package outline_test

import (
	"errors"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/analysis/outline"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

// drawn writes an outline with [ ] for lists, and … where something is unfinished.
func drawn(it *outline.Item) string {
	var parts []string
	for _, item := range it.Items {
		parts = append(parts, drawn(item))
	}
	if it.Tail != nil {
		parts = append(parts, ".", drawn(it.Tail))
	}
	text := it.Text
	switch it.Kind {
	case outline.List:
		text = "[" + strings.Join(parts, " ") + "]"
	case outline.Prefix:
		text = it.Head() + strings.Join(parts, " ")
	default:
	}
	if it.Unfinished {
		text += "…"
	}
	return text
}

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		`(a (b . c) '(d) "e)" ^) ^\n) # (`: `[[a [b . c] '[d] "e)" ^) ^\n]]`,
		"(a\n(b))":                         "[[a [b]]]",
		"(a (b\n(c)\n(d":                   "[[a [b]…]… [c] [d]…]",
		"(a \"b)\n(c \"d\")":               "[[a \"b)\n…]… [c \"d\"]]",
		"(a \"\n(\")\n(b \")\n(c)":         "[[a \"\n(\"] [b \")\n…]… [c]]",
		"(a ') ) . (. b) (c . d e) (f .)":  "[[a '…] ) . [b] [c d e] [f]]",
		"`~'x '":                           "[`~'x '…]",
	} {
		assert.Equal(t, want, drawn(outline.Parse(text)), text)
	}
}

func TestAt(t *testing.T) {
	const text = "(a (bc . d) ) (e "
	root := outline.Parse(text)
	for offset, want := range map[int]string{0: "(a (bc . d) )", 5: "bc", 6: "(bc . d)", 9: "d", 13: text, 17: "(e "} {
		assert.Equal(t, want, root.At(offset).Text, offset)
	}
}

func TestAgreesWithTheReader(t *testing.T) {
	s, random := session.New(session.Config{}), rand.New(rand.NewPCG(1, 2))
	pieces := []string{"(", "(", ")", ")", `"`, `\`, "^", "#", "'", "n", "é", " ", " . ", "\n", "\r\n"}
	for range 20000 {
		var text string
		for range random.IntN(16) {
			text += pieces[random.IntN(len(pieces))]
		}
		text += "\n"
		var ends, outlined []int
		_, err := s.Run(t.Context(), func() value.Value {
			in := reader.FromBytes([]byte(text))
			for forms := s.NewReader(in, nil); ; ends = append(ends, int(in.Offset())) {
				if _, ok := forms.Read(); !ok {
					return value.Nil()
				}
			}
		})
		for _, item := range outline.Parse(text).Items {
			outlined = append(outlined, item.End)
		}
		var progress outline.Progress
		for line := range strings.Lines(text) {
			progress.Add(line)
		}
		if err == nil {
			require.Equal(t, ends, outlined, "%q", text)
		}
		if err == nil || errors.Is(err, io.ErrUnexpectedEOF) {
			require.Equal(t, err != nil, progress.IsOpen(), "%q", text)
		}
	}
}
