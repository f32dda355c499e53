package suggest_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/mnml/mnml/builtins"
	"github.com/mnml/mnml/internal/suggest"
)

func TestSpelling(t *testing.T) {
	candidates := []string{"prin", "prinl", "print", "printl", "if", "fib", "x", "each-line", "größe", "make-account"}
	for name, want := range map[string]string{
		"pritn": "print", "PRINL": "prinl", "each_line": "each-line", "grösse": "größe", "mkae-acount": "make-account",
		"fi": "fib", "X": "x", "y": "", "of": "", "": "", "banana": "", "x": "", strings.Repeat("a", 10_000): "",
	} {
		assert.Equal(t, want, suggest.Spelling(name, candidates), name)
	}
	assert.Equal(t, suggest.Spelling("abd", []string{"abc", "abe"}), suggest.Spelling("abd", []string{"abe", "abc"}))
}

func TestMeaning(t *testing.T) {
	for name, want := range map[string]string{
		"sum": "seq:sum", "length": "len", "for_each": "iter", "None": "NIL", "table.insert": "vec:push", "..": "append",
		"reduce": "", "lambda": "", "len": "", "→": "", "LST)": "", "": "",
	} {
		_, replacement := suggest.Meaning(name)
		assert.Equal(t, want, replacement, name)
	}
	advice, _ := suggest.Meaning("reduce")
	assert.Equal(t, "reduce is written (foldl F ACC LST) here", advice)
}

func TestPrefixed(t *testing.T) {
	candidates := []string{"upper", "seq:index", "text:index", "math:sin", "term:red"}
	for name, want := range map[string]string{
		"sin": "math:sin", "Math.sin": "math:sin", "string.upper": "upper", "index": "seq:index text:index",
		"text/index": "text:index", "red": "", "math:": "",
	} {
		assert.Equal(t, want, strings.Join(suggest.Prefixed(name, candidates), " "), name)
	}
}

func TestTranslationsLeadFromOtherNamesToOurs(t *testing.T) {
	ours := append(builtins.Names(), "NIL", "T")
	for line := range strings.Lines(strings.TrimSpace(suggest.Translations)) {
		theirs, translation, _ := strings.Cut(strings.TrimSpace(line), " → ")
		assert.True(t, slices.Contains(ours, strings.Fields(strings.TrimPrefix(translation, "("))[0]), translation)
		for name := range strings.FieldsSeq(theirs) {
			assert.Equal(t, translation, suggest.Translation(name), name)
		}
	}
	for _, entry := range builtins.Catalogue() {
		advice, _ := suggest.Meaning(entry.Name)
		assert.Empty(t, advice, entry.Name)
	}
}
