package cases_test

import (
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/cases"
)

func load(text string) ([]cases.Case, error) {
	return cases.Load(fstest.MapFS{"a.txt": {Data: []byte(text)}, "README.md": {Data: []byte("## no case")}})
}

func TestEveryKindOfLine(t *testing.T) {
	all, err := load("A description.\n## one\r\n--strict\nstdin| in\n(a\n b)\nstdout| out\nstdout|\n!! type: text\ncompat same\n\n" +
		"## two\n--warnings=on\nc\nwarning| first\nwarning| second\ncompat => 1\n")
	require.NoError(t, err)
	require.Equal(t, []cases.Case{
		{
			File: "a.txt", Title: "one", Line: 2, Source: "(a\n b)\n", Want: "!! type: text", Compat: "!! type: text",
			Input: "in\n", Output: "out\n\n", HasOutput: true, Strict: true,
		},
		{
			File: "a.txt", Title: "two", Line: 12, Source: "c\n", Compat: "=> 1",
			WarningMode: "on", Warnings: []string{"first", "second"},
		},
	}, all)
}

func TestAFileReadsTheSameHoweverItWasSaved(t *testing.T) {
	const text = "## a\n1\n=> 1\n"
	want, err := load(text)
	require.NoError(t, err)
	require.Len(t, want, 1)
	for _, saved := range []string{
		"\uFEFF" + text, strings.ReplaceAll(text, "\n", "\r\n"), strings.ReplaceAll(text, "\n", "\r"), strings.TrimSpace(text),
		"## a \n1\n=> 1 \t\n",
		"\xFF\xFE" + strings.Join(strings.Split(text, ""), "\x00") + "\x00",
	} {
		got, err := load(saved)
		require.NoError(t, err, "%q", saved)
		require.Equal(t, want, got, "%q", saved)
	}
}

func TestACaseThatWouldCheckLessThanItSaysIsRefused(t *testing.T) {
	for text, problem := range map[string]string{
		"## a\n1\n":                                   "a.txt:1: the case has no result",
		"## a\n=> NIL\n":                              "a.txt:1: the case has no source",
		"##a\n1\n=> 1\n":                              "a.txt:3: this result belongs to no case",
		"## a\n1\n=> 1\n2\n":                          `a.txt:4: "2" follows the result`,
		"## a\n1\n=> 2\n=> 1\n":                       "a.txt:4: a case has one result",
		"## a\n1\n=>\n":                               "a.txt:3: nothing follows =>",
		"## a\n1\n!! typo\n":                          `a.txt:3: "typo" is no kind of error`,
		"## a\n1\n!! budget\n":                        `a.txt:3: "budget" is no kind of error`,
		"## a\n1\ncompat same\n=> 1\n":                "a.txt:3: compat same must follow",
		"## a\n1\ncompat => 2\ncompat !! type\n":      "a.txt:4: a case has one result",
		"## a\n--stirct\n1\n=> 1\n":                   "a.txt:2: a case takes the flags",
		"## a\nstdout|x\n1\n=> 1\n":                   "a.txt:2: stdin|, stdout| and warning| stand",
		"## a\n--warnings=off\n1\nwarning| x\n=> 1\n": "a.txt:1: the case wants a warning",
		"#\x00#\x00 \x00a\x00":                        "a.txt:1: a NUL byte",
	} {
		_, err := load(text)
		require.ErrorContains(t, err, problem, text)
	}
}
