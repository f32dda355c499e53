package interp_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/mnml/mnml/internal/testbin"
)

// The command makes its own settings of Go's runtime, so the deepest case runs there too.
func TestCommandCatchesAnEndlessRecursion(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes a gigabyte")
	}
	const program = "(def f (n) (+ 1 (f (setq reached (+ n 1))))) (list (catch car (f 0)) (> reached 1000000))"
	assert.Equal(t, testbin.Result{Stdout: "(depth T)\n"}, testbin.Run(t, "", "-p", program))
}
