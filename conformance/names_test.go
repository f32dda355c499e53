package conformance_test

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/builtins"
	"github.com/mnml/mnml/internal/cases"
	"github.com/mnml/mnml/internal/machine/budget"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/internal/tools/conform"
)

// TestEveryNameIsHeldByACase breaks each name of the library in turn, and wants a case to notice.
func TestEveryNameIsHeldByACase(t *testing.T) {
	all := casesByLength(t)
	for name, module := range libraryNames(t) {
		// The broken name still evaluates its arguments, so their effects cannot be what a case notices.
		breakIt := "(setq " + name + " (\\ forms (`catch `car (`map eval forms)) (`quote . broken)))"
		load := regexp.MustCompile(`\(load ('` + module + `|"@lib/` + module + `.l")\)`)
		noticed := slices.ContainsFunc(all, func(c cases.Case) bool {
			if !strings.Contains(c.Source, name) {
				return false
			}
			if module == "" {
				c.Source = breakIt + " " + c.Source
			} else {
				c.Source = load.ReplaceAllStringFunc(c.Source, func(form string) string { return form + " " + breakIt })
			}
			return failsQuickly(t, c)
		})
		assert.True(t, noticed, "every case passes when %s is broken", name)
	}
}

// failsQuickly leaves out a case that runs into the limits, which it may do with nothing broken.
func failsQuickly(t *testing.T, c cases.Case) bool {
	runner := conform.Runner{Timeout: 20 * time.Second, Limits: budget.Limits{Steps: 20_000_000}}
	verdict, err := runner.Run(t.Context(), c)
	require.NoError(t, err)
	return slices.ContainsFunc(verdict.Mismatches, func(m conform.Mismatch) bool { return !strings.Contains(m.Actual, "budget") })
}

// casesByLength returns the cases for the default evaluator, the shortest first.
func casesByLength(t *testing.T) (all []cases.Case) {
	here, err := conform.Load([]string{"."})
	require.NoError(t, err)
	builtIn, err := conform.Load(nil)
	require.NoError(t, err)
	for _, rule := range append(here, builtIn...) {
		all = append(all, rule.Cases...)
	}
	all = slices.DeleteFunc(all, func(c cases.Case) bool { return c.Want == "" })
	slices.SortStableFunc(all, func(a, b cases.Case) int { return cmp.Compare(len(a.Source), len(b.Source)) })
	return all
}

// libraryNames returns every public name, with the module that has to be loaded for it, if any.
func libraryNames(t *testing.T) map[string]string {
	names := map[string]string{}
	s := session.New(session.Config{})
	for _, module := range []string{"control", "test"} {
		target, err := builtins.ResolveLoad(&s.Kit, s.Symbol(module), "")
		require.Nil(t, err)
		for _, name := range target.Names {
			names[name] = module
		}
	}
	for _, name := range builtins.Names() {
		names[name] = ""
	}
	return names
}
