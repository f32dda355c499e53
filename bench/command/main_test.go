package main

import (
	"io"
	"os/exec"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/testbin"
)

func newBench(t *testing.T) *bench {
	return &bench{out: io.Discard, rounds: 1, scratch: t.TempDir(), mnml: testbin.Path(t)}
}

func TestTheFormatterGivesTheTextThatWasFlattened(t *testing.T) {
	require.NoError(t, newBench(t).formatter(20))
}

func TestTheLineModeAndGawkGiveTheAnswers(t *testing.T) {
	if _, err := exec.LookPath("gawk"); err != nil {
		t.Skip("gawk is not installed")
	}
	require.NoError(t, newBench(t).lineMode(100))
}

func TestAWrongAnswerIsReported(t *testing.T) {
	b := newBench(t)
	one := []string{b.mnml, "-p", "1"}
	require.ErrorContains(t, b.compare("title", job{one, "1"}, job{one, "2"}), `not "2"`)
}
