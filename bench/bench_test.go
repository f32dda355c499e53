package main

import (
	"os"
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
	b := &bench{rounds: 1, mnml: testbin.Path(t)}
	for _, set := range []string{"published", "scripts", "workloads", "more", "training"} {
		files, err := filepath.Glob("bench/" + set + "/*.l")
		require.NoError(t, err)
		require.Len(t, chosen(set), len(files), "answers.txt has a line for each in %s", set)
	}
	for _, w := range allWorkloads() {
		_, err := b.runWorkload(w, []runner{b.ours()})
		assert.NoError(t, err)
	}
	_, err := b.runWorkload(workload{"more", "floats", "0"}, []runner{b.ours()})
	assert.ErrorContains(t, err, `not "0"`)
}

func TestGeneratedProgramsPrintTheirAnswers(t *testing.T) {
	b := &bench{out: &strings.Builder{}, rounds: 1, mnml: testbin.Path(t), scratch: t.TempDir()}
	assert.NoError(t, b.comparePrograms("sizes", capturedAt(50), manyForms(10), longList(10), manyGlobals(10)))
}

func TestTheReportGivesRatiosTheirMeanAndTheTargets(t *testing.T) {
	took := func(seconds, megabytes float64) measure.Series {
		return measure.Series{Samples: []measure.Sample{{Seconds: seconds, CPU: seconds, Peak: megabytes * megabyte}}}
	}
	runners := []runner{{name: "base"}, {name: "ours"}, {name: "python3"}}
	results := []result{
		{workload{set: "scripts", name: "a"}, []measure.Series{took(2, 40), took(1, 20), took(6, 1)}},
		{workload{set: "scripts", name: "b"}, []measure.Series{took(1, 10), took(8, 90), {Err: assert.AnError}}},
		{workload{set: "workloads", name: "c"}, []measure.Series{took(2, 1), took(1, 1), {Err: measure.ErrTooSlow}}},
		{workload{set: "more", name: "d"}, []measure.Series{took(1, 1), took(1, 1), {}}},
	}
	var out strings.Builder
	b := &bench{out: &out, rounds: 1}
	b.report(runners, results)
	b.reportTargets(runners, results)
	for _, want := range []string{
		"| a | 2.00 | 0.50 | 3.00 | 0.50 of 40 MB | | b | 1.00 | 8.00 | fails | | | **mean of `scripts`** | | 2.00 | - | |",
		"| c | 2.00 | 0.50 | over 20 | | | d | 1.00 | 1.00 | - | |",
		"`scripts` | 2.00 | at most 0.85 | no |",
		"worst program, b | 8.00 | at most 1.5 | no |",
		"mean of the 1 where Lua takes over 20 MB | 0.50 | at most 1.2 | yes |",
		"closest, a | 0.17 | at most 1 | yes |",
	} {
		assert.Contains(t, strings.Join(strings.Fields(out.String()), " "), want)
	}
}

func TestOperatorsBecomeCallsForOldLua(t *testing.T) {
	assert.Contains(t, forOldLua("x = f(((a + g(b)) // 2) ~= (c // d))"), "x = f(floor((a + g(b)) / 2) ~= floor(c / d))")
	assert.Contains(t, forOldLua("x = ((a // 2) ~ 5)"), "x = xor(floor(a / 2), 5)")
}

func TestTablesReplaceThoseOfThePage(t *testing.T) {
	manual, err := os.ReadFile(filepath.Join(testbin.Root(), page))
	require.NoError(t, err)
	path := filepath.Join(t.TempDir(), "page.md")
	require.NoError(t, os.WriteFile(path, manual, 0o600))
	require.NoError(t, writeTables(path, "first"))
	require.NoError(t, writeTables(path, "second"))
	written, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Contains(t, string(written), firstMark+"second"+lastMark+"\n\n## ")
	assert.Error(t, writeTables(path, ""))
}
