package main

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/bench/internal/measure"
	"github.com/mnml/mnml/internal/testbin"
)

func TestEveryWorkloadPrintsItsAnswer(t *testing.T) {
	t.Chdir(testbin.Root())
	files, err := filepath.Glob("bench/*/*.l")
	require.NoError(t, err)
	require.Len(t, allWorkloads(), len(files), "answers.txt has a line for each")
	b := &bench{rounds: 1, mnml: testbin.Path(t)}
	for _, w := range allWorkloads() {
		_, err := b.runWorkload(w, []runner{b.ours()})
		assert.NoError(t, err)
	}
	_, err = b.runWorkload(workload{"more", "floats", "0"}, []runner{b.ours()})
	assert.ErrorContains(t, err, `not "0"`)
}

func TestGeneratedProgramsPrintTheirAnswers(t *testing.T) {
	b := &bench{out: &strings.Builder{}, rounds: 1, mnml: testbin.Path(t), scratch: t.TempDir()}
	assert.NoError(t, b.comparePrograms("sizes", capturedAt(50), manyForms(10), longList(10), manyGlobals(10)))
}

func TestTheReportGivesRatiosAndTheirMean(t *testing.T) {
	took := func(seconds float64) measure.Series {
		return measure.Series{Samples: []measure.Sample{{Seconds: seconds}}}
	}
	var out strings.Builder
	(&bench{out: &out, rounds: 1}).report(
		quantity{"Time", measure.Series.Seconds, "s", 1},
		[]runner{{name: "base"}, {name: "ours"}, {name: "peer"}},
		[]result{
			{workload{name: "a"}, []measure.Series{took(2), took(1), took(6)}},
			{workload{name: "b"}, []measure.Series{took(1), took(8), {Err: assert.AnError}}},
		})
	assert.Contains(t, strings.Join(strings.Fields(out.String()), " "),
		"| a | 2.00 | 0.50 ±0.00 | 3.00 ±0.00 | | b | 1.00 | 8.00 ±0.00 | fails | | **mean** | | 2.00 ±0.00 | - |")
}
