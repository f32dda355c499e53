package interp_test

import (
	"context"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/interp"
)

// guarded returns a context that only ends a test which would otherwise hang.
func guarded(t testing.TB) context.Context {
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	t.Cleanup(cancel)
	return ctx
}

func eval(t testing.TB, in *interp.Interp, text string) interp.Value {
	t.Helper()
	v, err := in.Eval(guarded(t), text)
	require.NoError(t, err, "%.200s", text)
	return v
}

func failure(t testing.TB, in *interp.Interp, text string) *interp.Error {
	t.Helper()
	v, err := in.Eval(guarded(t), text)
	var lispErr *interp.Error
	require.ErrorAs(t, err, &lispErr, "%.200s gave %.200s", text, v)
	return lispErr
}

// withGlobals returns an interpreter in which the given Go values are defined.
func withGlobals(t testing.TB, config interp.Config, globals map[string]any) *interp.Interp {
	t.Helper()
	in := interp.New(config)
	for name, v := range globals {
		require.NoError(t, in.Define(name, v))
	}
	return in
}

// inEachMode runs a test on both evaluators and under --compat.
func inEachMode(t *testing.T, config interp.Config, test func(t *testing.T, config interp.Config)) {
	crawl, compat := config, config
	crawl.Crawl, compat.Compat = true, true
	t.Run("default", func(t *testing.T) { test(t, config) })
	t.Run("crawl", func(t *testing.T) { test(t, crawl) })
	t.Run("compat", func(t *testing.T) { test(t, compat) })
}

// shapes defines makers of the values that are hard to walk.
const shapes = `
(def nest (n x) (if (= n 0) x (nest (- n 1) (list x))))
(def share (n x) (if (= n 0) x (share (- n 1) (cons x x))))
(def ring (l) (conc l l))
`
