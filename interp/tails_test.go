package interp_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/mnml/mnml/interp"
)

// Each round puts the last round's list in front of a new one, and keeps only the tail.
func TestATailDoesNotKeepItsHeadAlive(t *testing.T) {
	for _, round := range []string{
		"(cdr (list s 1))",
		"(cddr (list 1 s 1))",
		`(drop 40 (map (\ (x) (if (= x 38) s x)) (range 0 41)))`,
		"(cddr (cons 1 (cons s (upto 30 NIL))))",
	} {
		text := `(def upto (n l) (if (= n 0) l (upto (- n 1) (cons n l))))
			(def go (s n) (if (= n 0) n (go ` + round + ` (- n 1)))) (go 0 60000)`
		assert.Equal(t, 0, as[int](t, interp.New(interp.Config{MaxMemory: smallBudget}), text), round)
	}
}
