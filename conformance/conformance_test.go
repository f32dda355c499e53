package conformance_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/cases"
	"github.com/mnml/mnml/internal/tools/conform"
)

// hangGuard only ends a case that would otherwise never end.
const hangGuard = 3 * time.Minute

// TestCases runs the files of this folder, and the suite that is built into mnml --conform.
func TestCases(t *testing.T) {
	here, err := conform.Load([]string{"."})
	require.NoError(t, err)
	builtIn, err := conform.Load(nil)
	require.NoError(t, err)
	for _, rule := range append(here, builtIn...) {
		for _, c := range rule.Cases {
			t.Run(fmt.Sprintf("%s:%d %s", c.File, c.Line, c.Title), func(t *testing.T) {
				if c.Want != "" {
					t.Run("default", func(t *testing.T) { check(t, c, conform.Runner{}) })
					t.Run("crawl", func(t *testing.T) { check(t, c, conform.Runner{Crawl: true}) })
				}
				if c.Compat != "" {
					t.Run("compat", func(t *testing.T) { check(t, c, conform.Runner{Compat: true}) })
				}
			})
		}
	}
}

func check(t *testing.T, c cases.Case, runner conform.Runner) {
	runner.Timeout = hangGuard
	verdict, err := runner.Run(t.Context(), c)
	require.NoError(t, err)
	require.Empty(t, verdict.Skipped)
	for _, m := range verdict.Mismatches {
		t.Errorf("\nwanted: %s\nactual: %s", m.Wanted, m.Actual)
	}
	if !c.HasOutput && !leavesOutputOpen(c) {
		assert.Empty(t, verdict.Output, "the project's own cases list all that they write, in stdout| lines")
	}
	if !c.ListsWarnings() && !runner.Compat {
		assert.Equal(t, dropsAnUnfinishedCall(c), len(verdict.Warnings) > 0, "warnings that are not listed: %q", verdict.Warnings)
	}
}

// leavesOutputOpen names the cases that write a test suite's report, and say nothing about it.
func leavesOutputOpen(c cases.Case) bool {
	return c.Title == "tests see the names where the suite stands" ||
		c.Title == "assertions outside a suite give their verdict, and fail no later test"
}

// dropsAnUnfinishedCall names the case that rightly warns, and says nothing about it.
func dropsAnUnfinishedCall(c cases.Case) bool {
	return c.Title == "conc adds an argument to a call that has been compiled"
}
