package conformance_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/machine/budget"
	"github.com/mnml/mnml/internal/session"
)

// A case cannot see space, so these loops run under a memory budget that 40 bytes a round would exceed.
func TestTailCallsRunInConstantSpace(t *testing.T) {
	const program = `
(def other (n) (loop n))
(def ignoring (n . forms) (loop n))
(def loop (n) (if (= n 0) 'done (let ((m . (- n 1))) %s)))
(loop 50000)`
	loop := func(call string, config session.Config) error {
		config.Limits = budget.Limits{Memory: 2 << 20}
		result, err := session.New(config).EvalText(t.Context(), "loop.l", fmt.Appendf(nil, program, call))
		if err != nil {
			return err
		}
		require.Equal(t, "done", result.Symbol().Name)
		return nil
	}
	for name, config := range map[string]session.Config{"default": {}, "crawl": {Crawl: true}, "compat": {Compat: true}} {
		t.Run(name, func(t *testing.T) {
			for _, call := range []string{
				`(loop m)`, `(other m)`, `(when T 1 (unless NIL 1 (prog 1 (other m))))`, `(with (list (cons 'k m)) (other k))`,
				`(cond m (sym? . 0) (num? . (match m (a . 0) (_ . (other m)))))`, `(|> n (+ -1) other)`, `(eval '(other m))`,
				`(eval (list 'other m) NIL)`, `((\ (k) (other k)) m)`, `(((\ (_ k) (other k)) 0) m)`, `('other m)`,
				`(let ((choose . if)) (choose T (other m)))`, `(ignoring m unevaluated)`,
			} {
				require.NoError(t, loop(call, config), call)
			}
			require.ErrorIs(t, loop(`(car (list (loop m)))`, config), budget.ErrMemory, "a call that is not a tail call")
		})
	}
}
