package interp_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/interp"
)

// evaluateManyTexts has the interpreter forget every text that nothing refers to.
func evaluateManyTexts(t *testing.T, in *interp.Interp) {
	padding := strings.Repeat("-", 128<<10)
	for i := range 40 {
		eval(t, in, fmt.Sprintf("(+ 1 %d) #%s", i, padding))
		if i%4 == 0 {
			runtime.GC()
		}
	}
}

// In each row a later text makes a function, or keeps a form, and then drops what the first text defined.
func TestCodeKeepsItsPositionsHoweverItIsKept(t *testing.T) {
	rows := []struct{ name, first, later, use string }{
		{"curried", "(def a (x y)\n (/ x y))", "(setq a (a 1))", "(a 0)"},
		{"closure", "(def b () (\\ ()\n (/ 1 0)))", "(setq b (b))", "(b)"},
		{"quoted", "(setq c '(prog\n (/ 1 0)))", "(setq c (cadr c))", "(eval c)"},
		{"operands", "(def keep X (setq d (car X))) (keep\n (/ 1 0))", "(setq keep 0)", "(eval d)"},
		{"view", "(def e ()\n (/ 1 0))", "(setq e (list NIL NIL (car (cddr e))))", "(e)"},
		{"built", "(setq f '(\n (/ 1 0)))", "(eval (cons 'def (cons 'f (cons NIL f))))", "(f)"},
		{"read-time", "(setq g '`'(prog\n (/ 1 0)))", "", "(eval g)"},
		{"bare-name", "(def h ()\n unbound)", "", "(h)"},
		{"loaded-too", "(def i ()\n (/ 1 0))", `(load "loaded-too")`, "(i)"},
	}
	inEachMode(t, interp.Config{Strict: true}, func(t *testing.T, config interp.Config) {
		config.FS = fstest.MapFS{"loaded-too": {Data: []byte(rows[len(rows)-1].first)}}
		in := interp.New(config)
		for _, row := range rows {
			_, err := in.EvalNamed(guarded(t), row.name, row.first)
			require.NoError(t, err, row.name)
			eval(t, in, row.later)
		}
		evaluateManyTexts(t, in)
		for _, row := range rows {
			assert.Equal(t, row.name+":2:2", failure(t, in, row.use).Position.String())
		}
	})
}
