package builtins_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/builtins"
	"github.com/mnml/mnml/internal/machine/budget"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/value"
)

func TestDescribeAnyValue(t *testing.T) {
	for program, want := range map[string]string{
		"rev":                            "(rev SEQ): Returns the elements in reverse order.",
		"'rev":                           "(rev SEQ): Returns the elements in reverse order.",
		"(rep 2)":                        "(rep N X): Returns a list of N times X.",
		"term:bold":                      "(term:bold S): Returns S in bold.",
		"'ARGV":                          "ARGV: The script's name, then its arguments.",
		`(def rev (a . b) "Is mine." a)`: "(rev a . b): Is mine.",
		`(\ ((a . b)) a)`:                `(\ ((a . b))): `,
		"'test:slabdelta":                "(test:slabdelta): Returns the number of cells that have leaked, which with a garbage collector is 0.",
		"'test:help":                     "",
		"12":                             "",
	} {
		l := newLisp(t, session.Config{})
		v, err := l.EvalText(t.Context(), "test.l", []byte(program))
		require.Nil(t, err)
		got := ""
		if usage, doc, ok := builtins.Describe(&l.Kit, v); ok {
			got = usage + ": " + doc
		}
		assert.Equal(t, want, got, program)
	}
}

func TestNamesAreThoseThatAreBound(t *testing.T) {
	l := newLisp(t, session.Config{})
	names := builtins.Names()
	for _, name := range names {
		l.Intern(name)
	}
	l.Intern("test:run")
	for _, symbol := range l.Symbols() {
		assert.Equal(t, slices.Contains(names, symbol.Name), symbol.Bound, symbol.Name)
	}
}

func TestLispIsReadOnlyWhenItsNameIsUsed(t *testing.T) {
	l := newLisp(t, session.Config{})
	functionsRead := func() (names []string) {
		for _, symbol := range l.Symbols() {
			if symbol.Library.Is(value.KindFunction) {
				names = append(names, symbol.Name)
			}
		}
		return names
	}
	require.Equal(t, "3", l.outcome("(load 'std 'math) (+ 1 2)"))
	assert.Empty(t, functionsRead())
	require.Equal(t, `"\e[1mx\e[0m"`, l.outcome(`(term:bold "x")`))
	assert.ElementsMatch(t, []string{"term:bold", "term:esc"}, functionsRead())
}

func TestABudgetThatEndsWhileANameIsBoundDoesNotLoseIt(t *testing.T) {
	for steps := range int64(40) {
		l := newLisp(t, session.Config{Limits: budget.Limits{Steps: steps + 1}})
		l.outcome(`(term:left 2 "a")`)
		l.Limits.Steps = 0
		assert.Equal(t, `"a "`, l.outcome(`(term:left 2 "a")`))
	}
}
