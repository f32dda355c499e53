package interp_test

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/interp"
)

func problems(t *testing.T, in *interp.Interp, text string) string {
	t.Helper()
	found, err := in.Check(compile(t, text))
	require.NoError(t, err)
	return fmt.Sprint(found)
}

func TestCheckKnowsWhatTheInterpreterHas(t *testing.T) {
	config := interp.Config{
		Modules: map[string]map[string]any{"shop": {"shop:price": 1}},
		FS:      fstest.MapFS{"tax.l": {Data: []byte("(def tax (n) n)")}},
	}
	in := withGlobals(t, config, map[string]any{"rate": 2, "range": strings.ToUpper})
	run(t, in, compile(t, "(def earlier () 1) 0"))
	const text = `(load 'shop "tax.l") (prinl (range "a") (tax rate) shop:price (earlier))`
	assert.Equal(t, "[]", problems(t, in, text))
	assert.Contains(t, problems(t, in, "\n(prinl 'é rat)"), "rules.l:2:11: ")
	assert.Contains(t, problems(t, in, "(prinl rat)"), "did you mean rate")
	assert.Contains(t, problems(t, in, `(load "tax.l") (tax 1 2)`), "error: tax takes 1 argument")
	assert.Contains(t, problems(t, interp.New(interp.Config{}), "(load 'shop)"), "there is no module shop")
	assert.Contains(t, problems(t, interp.New(interp.Config{}), `(load "tax.l")`), "the sandbox does not allow files")
}

func TestCheckFindsTheFilesThatRunLoads(t *testing.T) {
	for _, name := range []string{"", "tax.l", "rules/a.l"} {
		program, err := interp.Compile(name, `(load "tax.l") (tax)`)
		require.NoError(t, err)
		in := interp.New(interp.Config{FS: fstest.MapFS{"tax.l": {Data: []byte("(def tax () 7)")}}})
		found, err := in.Check(program)
		require.NoError(t, err)
		assert.Empty(t, found, name)
		assert.Equal(t, "7", run(t, in, program))
	}
}

func TestCheckRunsNothing(t *testing.T) {
	var out strings.Builder
	in := interp.New(interp.Config{Stdout: &out})
	found, err := in.Check(compile(t, "(setq t (table)) (prinl `(prin 1))\n(put t 1) (car 1 2)"))
	require.NoError(t, err)
	require.Len(t, found, 2)
	assert.Equal(t, interp.Position{Name: "rules.l", Line: 2, Column: 1}, found[0].Position)
	assert.Equal(t, []bool{false, true}, []bool{found[0].IsError, found[1].IsError})
	assert.Empty(t, out.String())
	assert.Equal(t, "NIL", eval(t, in, "t").String())
}

func TestWarningsGoToTheHostsFunction(t *testing.T) {
	const text = "(def note (n) (add n) n)\n(note 1) (note 2) (note 3) (add 1) (def last () 0) (add 2)"
	inEachMode(t, interp.Config{}, func(t *testing.T, config interp.Config) {
		var warned []string
		var stderr strings.Builder
		config.Stderr = &stderr
		globals := map[string]any{"add": func(a, b int) int { return a + b }}
		eval(t, withGlobals(t, config, globals), text)

		config.Warn = func(p interp.Problem) { warned = append(warned, p.String()) }
		_, err := withGlobals(t, config, globals).EvalNamed(guarded(t), "rules.l", text)
		require.NoError(t, err)
		run(t, withGlobals(t, config, globals), compile(t, text))
		const message = ": warning: this call of add is missing X2, so it does nothing; the signature is (add X1 X2)"
		assert.Equal(t, []string{"rules.l:1:15" + message, "rules.l:2:28" + message, "rules.l:1:15" + message, "rules.l:2:28" + message}, warned)
		assert.Empty(t, stderr.String())
	})
}

func TestWarnThatPanics(t *testing.T) {
	in := interp.New(interp.Config{Warn: func(interp.Problem) { panic("boom") }})
	assert.EqualError(t, failure(t, in, "(prog (+ 1) 2)"), "eval:1:7: user error: Config.Warn: panic: boom")
}
