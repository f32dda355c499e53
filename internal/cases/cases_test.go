package cases_test

import (
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/cases"
)

func load(text string) ([]cases.Case, error) {
	return cases.Load(fstest.MapFS{"a.txt": {Data: []byte(text)}, "README.md": {Data: []byte("## no case")}})
}

func TestEveryKindOfLine(t *testing.T) {
	all, err := load("About.\n## one\r\n--strict\nstdin| in\n(a\n b)\nstdout| out\nstdout|\n!! type: text\ncompat same\n\n## two\nc\ncompat => 1\n")
	require.NoError(t, err)
	require.Equal(t, []cases.Case{
		{
			File: "a.txt", Title: "one", Line: 2, Source: "(a\n b)\n", Want: "!! type: text", Compat: "!! type: text",
			Input: "in\n", Output: "out\n\n", HasOutput: true, Strict: true,
		},
		{File: "a.txt", Title: "two", Line: 12, Source: "c\n", Compat: "=> 1"},
	}, all)
}

func TestACaseThatWouldCheckLessThanItSaysIsRefused(t *testing.T) {
	for text, problem := range map[string]string{
		"## a\n1\n":                              "a.txt: line 1",
		"## a\n1\n=> 1\n2\n":                     "a.txt: line 4",
		"## a\n1\n=> 2\n=> 1\n":                  "a.txt: line 4",
		"## a\n1\ncompat same\n=> 1\n":           "a.txt: line 3",
		"## a\n1\ncompat => 2\ncompat !! type\n": "a.txt: line 4",
	} {
		_, err := load(text)
		require.ErrorContains(t, err, problem, text)
	}
}
