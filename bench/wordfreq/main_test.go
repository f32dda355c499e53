package main

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/bench/internal/measure"
	"github.com/mnml/mnml/internal/testbin"
)

func TestTheTextDependsOnItsSeedAlone(t *testing.T) {
	text := func(seed uint64) string {
		var out strings.Builder
		require.NoError(t, writeText(&out, 10_000, seed))
		return out.String()
	}
	first := text(1)
	assert.InDelta(t, 10_000, len(first), 100)
	assert.Equal(t, first, text(1))
	assert.NotEqual(t, first, text(2))
}

func TestTheTwinsAgree(t *testing.T) {
	lua, err := exec.LookPath("lua5.4")
	if err != nil {
		t.Skip("lua5.4 is not installed")
	}
	text := filepath.Join(t.TempDir(), "text")
	require.NoError(t, saveText(text, 100_000))
	series := measure.InTurns(1,
		measure.Job{Command: []string{testbin.Path(t), filepath.Join(testbin.Root(), "examples", "wordfreq.l")}, Stdin: text},
		measure.Job{Command: []string{lua, "wordfreq.lua"}, Stdin: text})
	answer := series[1].Samples[0].Output
	assert.Len(t, strings.Split(answer, "\n"), 10)
	assert.NoError(t, series[0].Check(answer))
}

func TestOnlyAnswersThatAgreeAreReported(t *testing.T) {
	ran := func(output string, seconds float64) measure.Series {
		return measure.Series{Samples: []measure.Sample{{Output: output, Seconds: seconds, Peak: 8e6 * seconds}}}
	}
	small := comparison{5e6, ran("a", 1), ran("a", 2)}
	text, err := report(small, comparison{50e6, ran("b", 9), ran("b", 20)})
	require.NoError(t, err)
	assert.Contains(t, text, "| 50 MB | 0.45 | 0.45 | 72 MB |")
	assert.Contains(t, text, "takes 9.00")

	_, err = report(small, comparison{50e6, ran("b", 9), ran("c", 20)})
	assert.ErrorContains(t, err, `printed "b", not "c"`)
}
