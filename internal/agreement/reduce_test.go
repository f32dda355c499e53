package agreement

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

var tokenPattern = regexp.MustCompile(`(?s)#[^\n]*\n|"(?:\\.|[^"\\])*"|\^\\?.|[()'~\x60]|[^\s()'~\x60"#^]+`)

// reduce returns a small source for which fails still holds.
func reduce(source string, fails func(source string) bool) string {
	tokens := tokenPattern.FindAllString(source, -1)
	if !fails(join(tokens)) {
		return source
	}
	for before := ""; before != join(tokens); {
		before = join(tokens)
		for _, simpler := range []func([]string) [][]string{nothing, smallerForms} {
			for at := 0; at < len(tokens); at++ {
				end := formEnd(tokens, at)
				for _, replacement := range simpler(tokens[at:end]) {
					if candidate := slices.Concat(tokens[:at], replacement, tokens[end:]); end > at && fails(join(candidate)) {
						tokens, at = candidate, at-1
						break
					}
				}
			}
		}
	}
	return join(tokens)
}

// formEnd returns where the form that starts at a token ends. No form starts at a ).
func formEnd(tokens []string, at int) int {
	for depth := 0; at < len(tokens); at++ {
		switch tokens[at] {
		case "'", "`", "~":
			continue
		case "(":
			depth++
		case ")":
			if depth--; depth < 0 {
				return at
			}
		}
		if depth == 0 {
			return at + 1
		}
	}
	return at
}

func nothing([]string) [][]string { return [][]string{nil} }

// smallerForms returns constants, and the forms inside a form.
func smallerForms(form []string) (smaller [][]string) {
	if len(form) < 2 {
		return nil
	}
	smaller = [][]string{{"1"}, {"NIL"}}
	for at := 1; at < len(form) && len(smaller) < 40; at++ {
		if end := formEnd(form, at); end > at {
			smaller = append(smaller, form[at:end])
		}
	}
	return smaller
}

// join writes tokens with a line for each top-level form.
func join(tokens []string) string {
	var text strings.Builder
	depth := 0
	for i, token := range tokens {
		text.WriteString(token)
		switch token {
		case "(":
			depth++
			continue
		case "'", "`", "~":
			continue
		case ")":
			depth--
		}
		if depth <= 0 {
			text.WriteByte('\n')
		} else if i+1 < len(tokens) && tokens[i+1] != ")" {
			text.WriteByte(' ')
		}
	}
	return text.String()
}

func TestReduceKeepsOnlyWhatFails(t *testing.T) {
	dividesByZero := func(source string) bool {
		outcomes := run(program{source: source}, true, stepBudget).outcomes
		return slices.ContainsFunc(outcomes, func(o outcome) bool { return o.kind == "arith" })
	}
	source := `(prinl "a (" ^)) (let ((a . '(1 2))) (if a (list 1 (/ (len a) 0)) 3)) 4`
	require.Equal(t, "(/ 1 0)\n", reduce(source, dividesByZero))
}
