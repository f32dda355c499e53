package json

import (
	"bytes"
	standard "encoding/json"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/seeded"
	"github.com/mnml/mnml/value"
)

func newMachine() *kit.Kit {
	return &machine.New(machine.Options{Library: func(*machine.Machine, *value.Symbol) {}}).Kit
}

func rewrite(m *kit.Kit, text string, indent int) (string, *value.Error) {
	result, err := m.Try(func() value.Value { return Text(m, Parse(m, text), indent) })
	s, _ := m.Text(result)
	return s, err
}

// quoted spells a string as encoding/json does, which escapes <, > and & where Text does not.
func quoted(s string) string {
	text, _ := standard.Marshal(s)
	return string(text)
}

// document draws a text in the spelling of Text, but for those escapes.
func document(t *rapid.T, depth int) string {
	kinds := 6
	if depth == 0 {
		kinds = 4
	}
	var parts []string
	switch rapid.IntRange(1, kinds).Draw(t, "kind") {
	case 1:
		return rapid.SampledFrom([]string{"true", "false", "null", `""`, "[]", "{}"}).Draw(t, "word")
	case 2:
		n := big.NewInt(rapid.Int64().Draw(t, "integer"))
		return n.Lsh(n, rapid.UintRange(0, 80).Draw(t, "shift")).String()
	case 3:
		return string(value.AppendNumber(nil, value.Float(rapid.Float64().Draw(t, "float"))))
	case 4:
		return quoted(rapid.String().Draw(t, "string"))
	case 5:
		for range rapid.IntRange(0, 4).Draw(t, "elements") {
			parts = append(parts, document(t, depth-1))
		}
		return "[" + strings.Join(parts, ",") + "]"
	}
	for _, key := range rapid.SliceOfNDistinct(rapid.String(), 0, 4, rapid.ID).Draw(t, "keys") {
		parts = append(parts, quoted(key)+":"+document(t, depth-1))
	}
	return "{" + strings.Join(parts, ",") + "}"
}

func TestADocumentSurvivesARoundTrip(t *testing.T) {
	m := newMachine()
	seeded.Check(t, 1000, func(t *rapid.T) {
		compact := document(t, 4)
		var indented bytes.Buffer
		require.NoError(t, standard.Indent(&indented, []byte(compact), "", "  "))
		for _, trip := range []struct {
			from, to string
			indent   int
		}{{compact, indented.String(), 2}, {indented.String(), compact, 0}} {
			text, err := rewrite(m, trip.from, trip.indent)
			require.Nil(t, err)
			var escaped bytes.Buffer
			standard.HTMLEscape(&escaped, []byte(text))
			require.Equal(t, trip.to, escaped.String())
		}
	})
}

func TestParseAcceptsWhatEncodingJSONAccepts(t *testing.T) {
	m := newMachine()
	seeded.Check(t, 3000, func(t *rapid.T) {
		text := []rune(document(t, 2))
		at := rapid.IntRange(0, len(text)-1).Draw(t, "place")
		change := rapid.StringOfN(rapid.RuneFrom([]rune("[]{},:\"\\u019.eE+- \n\f\x00dt/")), 0, 2, -1).Draw(t, "change")
		damaged := string(text[:at]) + change + string(text[at+rapid.IntRange(0, 1).Draw(t, "cut"):])
		_, err := rewrite(m, damaged, 0)
		if standard.Valid([]byte(damaged)) {
			require.True(t, err == nil || err.Kind == value.ArithError, "%q: %v", damaged, err)
		} else {
			require.NotNil(t, err, "%q", damaged)
			require.Contains(t, err.Message, "JSON at line ")
		}
	})
}

func TestErrorsNameThePlaceAndTheCause(t *testing.T) {
	for text, message := range map[string]string{
		"\uFEFF[x":        "line 1, column 2: expected a value, found 'x'",
		"[\r\n1,\r\n]":    "line 3, column 1: expected a value, found ']'",
		"[\r1\r2]":        "line 3, column 1: expected ',' or ']', found '2'",
		"{\"é\":1,}":      "line 1, column 8: expected a key in double quotes, found '}'",
		"[\"a\n\"]":       "line 1, column 4: expected more text, an escape or the closing '\"', found the end of the line",
		"[\u00A0]":        "line 1, column 2: expected a value, found U+00A0",
		"[\x001\x00]\x00": "line 1, column 2: expected a value, found a zero byte: JSON must be UTF-8, and this may be UTF-16",
		"[-007]":          "line 1, column 3: a number cannot have a leading zero",
	} {
		_, err := rewrite(newMachine(), text, 0)
		assert.EqualError(t, err, "syntax error: JSON at "+message)
	}
}

func TestNestingWorksToTheLimitAndIsThenAnError(t *testing.T) {
	m := newMachine()
	deep := strings.Repeat("[", value.MaxNesting) + "1" + strings.Repeat("]", value.MaxNesting)
	v := Parse(m, deep)
	text, _ := m.Text(Text(m, v, 0))
	assert.True(t, text == deep)

	_, err := m.Try(func() value.Value { return Text(m, m.List(v), 0) })
	assert.ErrorContains(t, err, "depth error")
	_, err = m.Try(func() value.Value { return Parse(m, "["+deep+"]") })
	assert.ErrorContains(t, err, "depth error")
}
