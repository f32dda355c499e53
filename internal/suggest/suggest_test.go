package suggest_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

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
