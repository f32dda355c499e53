package agreement

import (
	"math/bits"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/mnml/mnml/internal/seeded"
)

// programs draws its choices bit by bit, because rapid's integers favour small values and the grammar has its own weights.
func programs(rules grammar) *rapid.Generator[program] {
	coin := rapid.Bool()
	return rapid.Custom(func(t *rapid.T) program {
		return generate(rules, func(n int) int {
			for {
				choice := 0
				for range bits.Len(uint(n - 1)) {
					if choice *= 2; coin.Draw(t, "") {
						choice++
					}
				}
				if choice < n {
					return choice
				}
			}
		})
	})
}

func TestGeneratedPrograms(t *testing.T) {
	var failing *program
	defer func() {
		if failing != nil {
			t.Log(explain(*failing))
		}
	}()
	rules := loadGrammar(t)
	plain := &generator{grammar: rules, choose: func(int) int { return 0 }}
	fixed := len(run(program{source: plain.expand("prelude", "", 0) + plain.expand("epilogue", "", 0)}, true, stepBudget).outcomes)
	var tried, cutShort, forms, raised, warnings int
	generator := programs(rules)
	seeded.Check(t, 1500, func(t *rapid.T) {
		p := generator.Draw(t, "program")
		difference, crawled := compare(p)
		if difference != "" {
			failing = &p
			t.Fatal("the evaluators differ")
		}
		if tried++; crawled.exceeded != nil || crawled.knowsTime {
			cutShort++
			return
		}
		warnings += crawled.warnings
		forms += len(crawled.outcomes) - fixed
		for _, o := range crawled.outcomes {
			if o.kind != "" {
				raised++
			}
		}
	})
	t.Logf("%d programs, %d cut short by a budget; %d of %d generated forms raised an error", tried, cutShort, raised, forms)
	require.LessOrEqual(t, cutShort, tried/10, "too many programs exceed a budget to be compared")
	require.Greater(t, warnings, tried/10, "too few unfinished calls for their warnings to be compared")
	require.LessOrEqual(t, raised, forms/3, "too many forms end early")
}
