package interp_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/interp"
)

func TestGoFunctions(t *testing.T) {
	functions := map[string]any{
		"repeat": strings.Repeat, "cut": strings.Cut, "sprintf": fmt.Sprintf, "map-chars": strings.Map,
		"nothing": func() {},
		"adder":   func(a int) func(int) int { return func(b int) int { return a + b } },
		"sum": func(_ context.Context, terms ...float64) (sum float64, _ error) {
			for _, term := range terms {
				sum += term
			}
			return sum, nil
		},
	}
	inEachMode(t, interp.Config{}, func(t *testing.T, config interp.Config) {
		in := withGlobals(t, config, functions)
		for text, want := range map[string]string{
			`(repeat "ab" 2)`:                              `"abab"`,
			`(map (repeat "a") '(1 2))`:                    `("a" "aa")`,
			`(cut "k=v" "=")`:                              `("k" "v" T)`,
			`(sprintf "%v %v" '(1 "a") 'b)`:                `"[1 a] b"`,
			`(map-chars (+ 1) "abc")`:                      `"bcd"`,
			`(nothing)`:                                    `NIL`,
			`((adder 1) 2)`:                                `3`,
			`(list (sum) (apply sum (range 0 20)))`:        `(0.0 190.0)`,
			`(list repeat (fun? repeat) (= repeat cut))`:   `(<builtin repeat> T NIL)`,
			`(catch cdr (repeat "a" 1.5))`:                 `"argument 2 of repeat: expected an integer, got 1.5"`,
			`(catch car (map-chars (/ 1) (list (chr 0))))`: `arith`,
			`(catch car (map-chars "f" "a"))`:              `type`,
		} {
			assert.Equal(t, want, eval(t, in, text).String(), text)
		}
	})
	assert.Equal(t, interp.ArityError, failure(t, withGlobals(t, interp.Config{}, functions), "(nothing 1)").Kind)
}

func TestGoFunctionFails(t *testing.T) {
	missing := &fs.PathError{Op: "open", Path: "x", Err: fs.ErrNotExist}
	in := withGlobals(t, interp.Config{}, map[string]any{
		"fail":     func() (int, error) { return 1, missing },
		"explode":  func() { panic("boom") },
		"index":    func(list []int) int { return list[3] },
		"picky":    func() error { return &interp.Error{Kind: interp.TypeError, Message: "not that"} },
		"typednil": func() error { return (*fs.PathError)(nil) },
		"foreign": func(ctx context.Context) error {
			_, err := interp.New(interp.Config{}).Eval(ctx, "(quit 3)")
			return err
		},
	})
	for text, want := range map[string]string{
		"(fail)":     `(user . "fail: open x: file does not exist")`,
		"(explode)":  `(user . "explode: panic: boom")`,
		"(picky)":    `(type . "picky: not that")`,
		"(typednil)": `(user . "typednil: the error is a nil *fs.PathError")`,
		"(foreign)":  `(user . "foreign: eval:1:1: quit error: the program quit")`,
	} {
		assert.Equal(t, want, eval(t, in, `(catch (\ (e) e) `+text+")").String())
	}
	for _, text := range []string{"(fail)", "(catch throw (fail))", "(finally 1 (fail))"} {
		err := failure(t, in, text)
		var pathErr *fs.PathError
		require.ErrorAs(t, err, &pathErr, text)
		assert.Same(t, missing, pathErr)
		assert.ErrorIs(t, err, fs.ErrNotExist)
		assert.ErrorIs(t, err, interp.UserError)
		assert.NotErrorIs(t, err, interp.IOError)
	}
	var fault runtime.Error
	assert.ErrorAs(t, failure(t, in, "(index '(1))"), &fault)
}

func TestErrorsCarryTheirDetails(t *testing.T) {
	inEachMode(t, interp.Config{}, func(t *testing.T, config interp.Config) {
		in := interp.New(config)
		assert.EqualError(t, failure(t, in, "1\n  (é"), "eval:2:3: syntax error: the list that opens here is not closed")

		thrown := failure(t, in, "(throw '(retry 3))")
		assert.Equal(t, "(retry 3)", thrown.Thrown.String())

		quit := failure(t, in, "(catch nil? (quit 7))")
		assert.Equal(t, interp.Quit, quit.Kind)
		assert.Equal(t, 7, quit.Status)

		deep := failure(t, in, "(def f (n) (if (= n 0) (error 1) (+ 1 (f (- n 1)))))\n(f 99)")
		assert.Equal(t, "eval:1:24", deep.Position.String())
		assert.Equal(t, 102, len(deep.Backtrace)+deep.Omitted, "error, 100 calls of f, and the top level")
		assert.Equal(t, interp.Frame{Function: "f", Position: interp.Position{Name: "eval", Line: 1, Column: 39}}, deep.Backtrace[2])
		assert.Equal(t, "eval:2:1", deep.Backtrace[len(deep.Backtrace)-1].Position.String())
	})
}

func TestLispFunctionsAsGoFunctions(t *testing.T) {
	in := interp.New(interp.Config{})
	divide := as[func(context.Context, int, int) (int, int, error)](t, in, `(\ (a b) (list (/ a b) (% a b)))`)
	quotient, remainder, err := divide(guarded(t), 7, 2)
	require.NoError(t, err)
	assert.Equal(t, []int{3, 1}, []int{quotient, remainder})
	_, _, err = divide(guarded(t), 7, 0)
	assert.ErrorIs(t, err, interp.ArithError)

	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	_, _, err = divide(cancelled, 7, 2)
	assert.ErrorIs(t, err, context.Canceled)

	sum, err := as[func(int, ...int) (int, error)](t, in, "'+")(1, 2, 3)
	require.NoError(t, err)
	assert.Equal(t, 6, sum)

	first, _, err := as[func() (int, string, error)](t, in, `(\ () '(1 2))`)()
	assert.ErrorIs(t, err, interp.TypeError)
	assert.Zero(t, first)
	_, _, err = as[func() (int, int, error)](t, in, `(\ () '(1))`)()
	assert.ErrorContains(t, err, "expected a list of 2 results")

	_, err = interp.As[func(int) int](eval(t, in, "neg"))
	assert.ErrorContains(t, err, "needs an error as its last result")
}

func TestReentrantCalls(t *testing.T) {
	inEachMode(t, interp.Config{MaxSteps: 100_000}, func(t *testing.T, config interp.Config) {
		in := interp.New(config)
		require.NoError(t, in.Define("run-text", in.Eval))
		require.NoError(t, in.Define("call", func(ctx context.Context, f interp.Value, x any) (interp.Value, error) { return f.Call(ctx, x) }))
		require.NoError(t, in.Define("wrap", func(f func() error) error { return fmt.Errorf("wrapped: %w", f()) }))
		require.NoError(t, in.Define("ignore", func(f func() error) bool { return errors.Is(f(), interp.ErrSteps) }))
		eval(t, in, `(def down (n) (if (= n 0) 0 (+ 1 (call down (- n 1)))))`)
		for text, want := range map[string]string{
			`(let ((x . 1)) (run-text "(setq y 2)") (+ x y))`: "3",
			`(down 500)`:                        "500",
			`(catch car (down -1))`:             "depth",
			`(catch (\ (e) e) (call throw 5))`:  "5",
			`(catch car (wrap (\ () (/ 1 0))))`: "arith",
			`(load 'control) (list (escape out (call out 5) 6) (escape out (wrap (\ () (out 7))) 8))`: "(5 7)",
			`(catch car (run-text "("))`: "syntax",
		} {
			assert.Equal(t, want, eval(t, in, text).String(), text)
		}
		assert.Equal(t, 4, failure(t, in, `(catch nil? (wrap (\ () (quit 4))))`).Status)
		assert.ErrorIs(t, failure(t, in, `(while T (run-text "1"))`), interp.ErrSteps)
		assert.ErrorIs(t, failure(t, in, `(ignore (\ () (while T)))`), interp.ErrSteps)
	})
}

func TestGoFunctionEndsItsGoroutine(t *testing.T) {
	in := withGlobals(t, interp.Config{}, map[string]any{"exit": runtime.Goexit})
	eval(t, in, "(def f (n) (if (= n 0) (exit) (+ 1 (f (- n 1)))))")
	ended := make(chan bool)
	go func() {
		defer close(ended)
		_, err := in.Call(context.Background(), "f", 3)
		ended <- err == nil
	}()
	_, returned := <-ended
	assert.False(t, returned)
	assert.Len(t, failure(t, in, "(throw 1)").Backtrace, 2)
	assert.Equal(t, interp.InternalError, failure(t, in, "(f 50000)").Kind, "a deep call is on the interpreter's goroutine")
	assert.Equal(t, "3", eval(t, in, "(+ 1 2)").String())
}
