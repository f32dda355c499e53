package examples_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/mnml/mnml/internal/testbin"
)

func TestClosuresExample(t *testing.T) {
	const want = `A closure is shielded from its caller
  (fn0 10)               11
  with a bound to 100    11
  fn0 itself             ((x) (((a . 1))) (+ x a))

Adders: each call pushes a frame of its own
  (add2 1)               3
  (add10 1)              11
  (closure add2)         (((n . 2)))
  (closure add10)        (((n . 10)))

A bank account: state that only its function can reach
  (account 100)          100
  (account -30)          70
  (account -500)         "Ada has only 70"
  (closure account)      (((balance . 70)) ((owner . "Ada")))

A shared counter: two functions on one frame
  (total) after 3 ticks  3
  (closure tick)         (((count . 3)))
  (closure total)        (((count . 3)))
`
	for _, args := range [][]string{{"closures.l"}, {"--crawl", "closures.l"}, {"--strict", "closures.l"}} {
		assert.Equal(t, testbin.Result{Stdout: want}, testbin.Run(t, "", args...), args)
	}
}
