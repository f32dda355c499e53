package builtins_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/mnml/mnml/internal/session"
)

func TestASuiteSaysWhyEachTestFailed(t *testing.T) {
	const suite = `(load "@lib/test.l")
(test:run "suite"
  ("equal" . (assert:equal 1 (+ 1 1)))
  ("predicate" . (prog (assert:predicate num? 'a) T))
  ("error" . (+ 1 (/ 1 0)))
  ("value" . 1)
  ("fine" . T))`
	inEachMode(t, func(t *testing.T, config session.Config) {
		l := newLisp(t, config)
		want := "user error: suite: 4 of 5 tests failed"
		if config.Compat {
			want = "NIL"
		}
		assert.Equal(t, want, l.outcome(suite))
		assert.Equal(t, "! equal: failed\n! predicate: failed\n! error: failed\n! value: failed\n✓ fine: passed\n", l.stdout.String())
		assert.Equal(t, `test.l:3:14: expected 1, got 2
test.l:4:24: num? does not accept a
test.l:5:19: arith error: division by zero: 1 by 0
value: returned 1, not T
`, l.stderr.String())
	})
}

func TestASuiteWarnsOfAnUnknownTestName(t *testing.T) {
	inEachMode(t, func(t *testing.T, config session.Config) {
		config.Host.Args = []string{"test.l", "-t", "a,typo"}
		l := newLisp(t, config)
		assert.Equal(t, "T", l.outcome(`(load 'test) (test:run "suite" ("a" . T) ("b" . NIL))`))
		assert.Equal(t, "suite: no test is named typo\n", l.stderr.String())
	})
}
