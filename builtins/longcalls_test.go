package builtins_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/machine/budget"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/value"
)

// runWithLargeData evaluates source with some large globals, which are made outside the budgets of the run.
func runWithLargeData(t *testing.T, limits budget.Limits, source string) *value.Error {
	s := session.New(session.Config{Limits: limits})
	for name, text := range map[string]string{
		"letters": strings.Repeat("a", 200_000),
		"digits":  strings.Repeat("7", 200_000),
		"array":   "[" + strings.Repeat("1,", 100_000) + "1]",
		"nested":  strings.Repeat("[", 200_000),
	} {
		symbol := s.Intern(name)
		symbol.Global, symbol.Bound = s.String(text), true
	}
	_, err := s.EvalText(t.Context(), "test", []byte(source))
	require.NotNil(t, err, source)
	return err
}

// What the step budget can stop, an interrupt and a timeout can too.
func TestOneLongCallTakesSteps(t *testing.T) {
	for _, source := range []string{
		`(range 0 1000000000000)`,
		`(range (pow 10 30) (pow 10 31))`,
		`(let ((ring . (list 1))) (nth 1000000000000 (conc ring ring)))`,
		`(let ((ring . (list 1))) (take 1000000000000 (conc ring ring)))`,
		`(sort > (range 0 8000))`,
		`(pow 7 1000000)`,
		`(num digits)`,
		`(fmt "%1000000d" 1)`,
		`(re:find "(a|aa)+b" letters)`,
		`(re:all "a" letters)`,
		`(re:all "a*b|a" (take 3000 letters))`,
		`(re:split "" letters)`,
		`(re:replace "a" letters (take 1000 letters))`,
		`(json:parse array)`,
		`(json:text (foldl (\ (x _) (list x x)) 1 (range 0 60)))`,
	} {
		assert.ErrorIs(t, runWithLargeData(t, budget.Limits{Steps: 50_000}, source), budget.ErrSteps, source)
	}
}

func TestOneLargeCallKeepsToTheMemoryBudget(t *testing.T) {
	for _, source := range []string{
		`(range 0 1000000000000)`,
		`(sort < letters)`,
		`(apply max letters)`,
		`(re:all "a" letters)`,
		`(re:replace "a" letters letters)`,
		`(re:find (re:replace "a" "\pL" (take 2000 letters)) "")`,
		`(apply fmt (cons (re:replace "a" "%1000000d" (take 100 letters)) (range 0 100)))`,
		`(json:parse nested)`,
		`(json:text (foldl (\ (x _) (list x x)) letters (range 0 60)))`,
	} {
		assert.ErrorIs(t, runWithLargeData(t, budget.Limits{Memory: 4 << 20}, source), budget.ErrMemory, source)
	}
}

func TestPowRefusesBeforeTheWork(t *testing.T) {
	err := runWithLargeData(t, budget.Limits{Steps: 100}, `(pow 3 2100000)`)
	assert.Equal(t, value.ArithError, err.Kind)
}
