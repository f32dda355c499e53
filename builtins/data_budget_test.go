package builtins_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/mnml/mnml/internal/machine/budget"
)

// Each of these makes its input within the budget, and must be stopped in its last call.
func TestTheDataModulesTakeSteps(t *testing.T) {
	for _, source := range []string{
		`(vec:make 1000000 0)`, `(vec:of letters)`, `(vec:list (vec:make 100000 0))`, `(seq:sum (vec:make 100000 0))`,
		`(let ((v . (vec:of '(1)))) (iter (vec:push v) v))`, `(seq:count nil? letters)`, `(seq:index nil? letters)`,
		`(seq:less? (vec:make 60000 0) (vec:make 60000 0))`, `(seq:sort-by (\ (n) (% (* n 7919) 5003)) (range 0 5000))`,
		`(seq:max-by abs letters)`, `(seq:group-by nil? letters)`, `(seq:tally letters)`, `(seq:uniq letters)`,
		`(seq:slice 1 -1 letters)`, `(seq:chunks 2 letters)`, `(seq:numbered letters)`, `(seq:flat-map (\ (_) letters) '(1))`,
		`(let ((ring . (list 1))) (seq:dig '(1000000000000) (conc ring ring)))`, `(rand:shuffle (vec:make 100000 0))`,
		`(text:split "a" letters)`, `(text:replace "a" "b" letters)`, `(bytes:list letters)`, `(bytes:string (vec:make 100000 0))`,
		`(hex:decode letters)`, `(base64:decode letters)`, `(rand:token 1000000)`, `(bit:shift (bit:shift 1 2000000) 1)`,
		`(math:gcd (bit:shift 1 100000) (pow 3 63000))`, `(csv:rows array)`, `(csv:text (list (vec:make 100000 1)))`,
	} {
		assert.ErrorIs(t, runWithLargeData(t, budget.Limits{Steps: 50_000}, source), budget.ErrSteps, source)
	}
}

func TestTheDataModulesKeepToTheMemoryBudget(t *testing.T) {
	for _, source := range []string{
		`(vec:make 200000000 0)`, `(let ((v . (vec:of '(1)))) (iter (vec:push v) v))`,
		`(let ((h . (heap:make <))) (while T (heap:push h 1)))`, `(seq:sort-by abs letters)`, `(seq:numbered letters)`,
		`(text:replace "a" letters letters)`, `(text:split "a" letters)`, `(apply text:of (rep 100 letters))`, `(bytes:list letters)`,
		`(foldl (\ (s _) (hex:encode s)) letters (range 0 20))`, `(csv:rows array)`, `(csv:text (rep 100 (list letters)))`,
		`(csv:records (text:replace "a" "a\n" letters))`,
	} {
		assert.ErrorIs(t, runWithLargeData(t, budget.Limits{Memory: 4 << 20}, source), budget.ErrMemory, source)
	}
}
