package check

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/analysis"
)

func problemsOf(text string, defined ...string) []Problem {
	return Problems(analysis.Of([]string{"a.l"}, analysis.Options{Texts: map[string][]byte{"a.l": []byte(text)}, Defined: defined}))
}

func TestAFixMendsItsProblem(t *testing.T) {
	for text, want := range map[string]string{
		`(let ((é 5) (b (+ é 1))) b)`:            `(let ((é . 5) (b . (+ é 1))) b)`,
		`(def f (width) (prnl widht nil))`:       `(def f (width) (prinl width NIL))`,
		`(prinl (length ARGV) (sin 1))`:          `(prinl (len ARGV) (math:sin 1))`,
		"#!/bin/mnml\r\n(ifs ARGV 1)":            "#!/bin/mnml\r\n(load 'control)\r\n(ifs ARGV 1)",
		"# A file.\n\n# A form.\n(test:run NIL)": "# A file.\n\n(load \"@lib/test.l\")\n# A form.\n(test:run NIL)",
	} {
		for _, p := range slices.Backward(problemsOf(text)) {
			require.NotNil(t, p.Fix, p.Message)
			text = text[:p.Fix.Start] + p.Fix.Text + text[p.Fix.End:]
		}
		assert.Equal(t, want, text)
		assert.Empty(t, problemsOf(text))
	}
}

func TestAProblemCoversWhatItIsAbout(t *testing.T) {
	const text = "(let ((spare . missing)) (car 1 2) (price 1 2))\n(list (a"
	var covered []string
	for _, p := range problemsOf(text, "price") {
		covered = append(covered, text[p.Start:p.End])
		assert.Equal(t, covered[len(covered)-1] == "spare", p.Unused)
	}
	assert.Equal(t, []string{"spare", "missing", "(car 1 2)", "("}, covered)
}
