//go:build unix

package conform_test

import (
	"os"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/cases"
	"github.com/mnml/mnml/internal/testbin"
	"github.com/mnml/mnml/internal/tools/conform"
)

const hangGuard = 3 * time.Minute

// actual runs one case, and returns what it gave in place of what it should have, or nothing if it passed.
func actual(t *testing.T, runner conform.Runner, text string) string {
	t.Helper()
	all, err := cases.Parse("## title\n" + text)
	require.NoError(t, err)
	if runner.Timeout == 0 {
		runner.Timeout = hangGuard
	}
	v, err := runner.Run(t.Context(), all[0])
	require.NoError(t, err)
	if len(v.Mismatches) > 0 {
		return v.Mismatches[0].Actual
	}
	return v.Skipped
}

func TestAnotherImplementation(t *testing.T) {
	runner := conform.Runner{Command: "'" + testbin.Path(t) + "'", Prelude: "(setq given 5) # no line end"}
	for text, want := range map[string]string{
		"(setq a 1) 'b # last\n=> b":                  "",
		"(list \")\" ^) given)\n=> (\")\" ^) 5)":      "",
		"# nothing\n=> NIL":                           "",
		"stdin| 20\n(+ (read) 1)\n=> 21":              "",
		"(prinl 1) 2\n=> 2":                           "",
		"(prinl 1) 2\nstdout| 1\n=> 2":                "",
		"(prinl 1) (car 1 2)\nstdout| 1\n!! arity":    "",
		"(list 1\n!! syntax":                          "",
		"'\n!! syntax":                                "",
		"~'(1)\n!! syntax":                            "",
		"(quit)\n!! quit":                             "a status does not tell quit from an end or an error",
		"1)\n!! syntax":                               "",
		"13\n=> 3":                                    "=> 13",
		"1\n!! type":                                  "=> 1",
		"(prinl 0) 2\nstdout| 1\n=> 2":                `the output "0\n2\n"`,
		"(prinl 1) (prinl 1) 2\nstdout| 1\n=> 2":      "=> 1\n2",
		"(prinl 1) (out 2 (prinl 'x)) (quit 3)\n=> 1": "exit status 3: x",
		"(quit)\n=> NIL":                              "no output",
		"--strict\na\n!! unbound":                     "it needs a flag of mnml",
	} {
		require.Equal(t, want, actual(t, runner, text), text)
	}
}

func TestALastValueOfNilIsNoFailureUnderCompat(t *testing.T) {
	runner := conform.Runner{Command: "'" + testbin.Path(t) + "' --compat", Compat: true}
	require.Empty(t, actual(t, runner, "NIL)\ncompat => NIL"))
	require.Equal(t, "=> NIL", actual(t, runner, "NIL\ncompat !! type"))
}

func TestACrashOrAHangIsNoExpectedError(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("crashes", []byte("#!/bin/sh\nkill -SEGV $$\n"), 0o700))
	require.NoError(t, os.WriteFile("it hangs.sh", []byte("sleep 600\n"), 0o600))
	const text = "1\n!! type"
	require.Contains(t, actual(t, conform.Runner{Command: "./crashes"}, text), "a crash")
	require.Contains(t, actual(t, conform.Runner{Command: "true; ./crashes"}, text), "a crash")
	hangs := conform.Runner{Command: `sh "it hangs.sh"`, Timeout: 100 * time.Millisecond}
	require.Equal(t, "no result within 100ms", actual(t, hangs, text))
}

func TestACommandThatCannotStartIsAnError(t *testing.T) {
	runner := conform.Runner{Command: "./no-such-lisp", Timeout: hangGuard}
	_, err := runner.Run(t.Context(), cases.Case{Source: "1", Want: "!! type"})
	require.ErrorContains(t, err, "no-such-lisp")
}

func TestEachCaseHasAnEmptyFolder(t *testing.T) {
	for _, runner := range []conform.Runner{{}, {Command: "'" + testbin.Path(t) + "'"}} {
		for range 2 {
			require.Empty(t, actual(t, runner, `(let ((before . (dir "."))) (spit "a" "b") before)`+"\n=> NIL"))
		}
	}
}
