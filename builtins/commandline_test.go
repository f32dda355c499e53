package builtins_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/value"
)

const commandLineUsage = "Usage: copy.l [OPTION...] --to TEXT FILES...\n"

// exitOn runs a script that declares its command line, and returns how args:options ends it.
func exitOn(t *testing.T, words string) (status int, stdout, stderr string) {
	var out, errOut strings.Builder
	s := session.New(session.Config{Host: host.Config{Stdout: &out, Stderr: &errOut, Args: strings.Fields("bin/copy.l " + words)}})
	_, err := s.EvalText(t.Context(), "copy.l", []byte(`(catch list (args:options '("Copies files."
		("-n --count" integer "How many." 10) ("-v --verbose" flag "Says more.") ("--to" text "Where to.")
		("--order" (name size) "How to sort." NIL) ("files..." text "What to copy."))))`))
	require.NotNil(t, err, words)
	require.Equal(t, value.Quit, err.Kind, err.Message)
	return err.Status, out.String(), errOut.String()
}

func TestHelpComesFromTheDeclaration(t *testing.T) {
	for _, words := range []string{"--help", "a -vh"} {
		status, stdout, stderr := exitOn(t, words)
		assert.Equal(t, commandLineUsage+`
Copies files.

  FILES                What to copy.
  -n, --count INTEGER  How many. Default: 10.
  -v, --verbose        Says more.
  --to TEXT            Where to.
  --order name|size    How to sort.
  -h, --help           Shows this help.
`, stdout)
		assert.Empty(t, stderr)
		assert.Zero(t, status)
	}
}

func TestMisuseNamesItsCauseAndExitsWith2(t *testing.T) {
	for words, cause := range map[string]string{
		"a":                       "--to is missing",
		"--to b":                  "FILES is missing",
		"a --to":                  "--to needs a value",
		"a --to -v":               "--to needs a value",
		"a --to b --loud":         `unknown option "--loud"`,
		"a --to b -vx":            `unknown option "-x"`,
		"a --to b --verbose=no":   "--verbose takes no value",
		"a --to b -n 1.5":         `--count must be an integer, not "1.5"`,
		"a --to b --order colour": `--order must be one of name, size, not "colour"`,
	} {
		status, stdout, stderr := exitOn(t, words)
		assert.Equal(t, "copy.l: "+cause+"\n"+commandLineUsage, stderr)
		assert.Empty(t, stdout)
		assert.Equal(t, 2, status)
	}
}
