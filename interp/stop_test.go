package interp_test

import (
	"bytes"
	"context"
	"errors"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/interp"
)

// endless are programs that only a budget or a context ends.
var endless = []string{
	"(while T)",
	"(def f () (f)) (f)",
	"(def f (n) (g n)) (def g (n) (f (+ n 1))) (f 0)",
	"(setq code '(eval code)) (eval code)",
	"'`(while T)",
	"(range 0 1000000000000)",
	"(rep 1000000000000 1)",
	"(print (share 60 1))",
	"(prin (share 60 1))",
	"(flatten (share 60 NIL))",
	"(error (share 60 1))",
	"(get (table '((1 . 2))) (share 60 1))",
	"(while T (= (share 60 1) (share 60 1)))",
	`(eval (foldl (\ (x _) (list 'prog x x)) 1 (range 0 60)))`,
	`(sort (\ (a b) (while T)) '(1 2))`,
	"(def again (e) (catch again (while T))) (again 0)",
	"(finally (while T) (while T))",
	"(finally (while T) (quit))",
	"(while T (catch nil? (finally (throw 1) (while T))))",
	"(fluid ((mark . 1)) (out 2 (while T)))",
}

func assertUsable(t *testing.T, in *interp.Interp, after string) {
	t.Helper()
	assert.Equal(t, "(6)", eval(t, in, "(cons (foldl + 0 (range 0 4)) mark)").String(), after)
}

func TestStepBudgetStopsAnyProgram(t *testing.T) {
	inEachMode(t, interp.Config{MaxSteps: 50_000}, func(t *testing.T, config interp.Config) {
		in := interp.New(config)
		for _, text := range endless {
			err := failure(t, in, shapes+text)
			assert.ErrorIs(t, err, interp.ErrSteps, text)
			assert.ErrorIs(t, err, interp.Budget, text)
			assertUsable(t, in, text)
		}
	})
}

func TestContextStopsAnyProgram(t *testing.T) {
	inEachMode(t, interp.Config{}, func(t *testing.T, config interp.Config) {
		for _, text := range endless {
			ctx, cancel := context.WithCancel(t.Context())
			in := withGlobals(t, config, map[string]any{"cancel-soon": func() { time.AfterFunc(2*time.Millisecond, cancel) }})
			_, err := in.Eval(ctx, shapes+"(cancel-soon)"+text)
			assert.ErrorIs(t, err, context.Canceled, text)
			assertUsable(t, in, text)
		}
	})
}

func TestStepsAreCountedForEachCall(t *testing.T) {
	inEachMode(t, interp.Config{MaxSteps: 1000}, func(t *testing.T, config interp.Config) {
		in := interp.New(config)
		for range 10 {
			eval(t, in, "(range 0 400)")
		}
		assert.ErrorIs(t, failure(t, in, "(range 0 1001)"), interp.ErrSteps)
		stop := func() string {
			assert.ErrorIs(t, failure(t, in, "(setq n 0) (while T (setq n (+ n 1)))"), interp.ErrSteps)
			return eval(t, in, "n").String()
		}
		assert.Equal(t, stop(), stop())
	})
}

func TestStopSkipsHandlersAndCleanups(t *testing.T) {
	var out bytes.Buffer
	in := interp.New(interp.Config{Stdout: &out, MaxSteps: 1000})
	assert.ErrorIs(t, failure(t, in, `(prin "before") (finally (prin "cleanup") (catch prin (while T)))`), interp.ErrSteps)
	assert.Equal(t, "before", out.String())
}

func TestEndedContextRunsNothing(t *testing.T) {
	ctx, cancel := context.WithDeadline(t.Context(), time.Time{})
	defer cancel()
	in := interp.New(interp.Config{})
	_, err := in.Eval(ctx, "(setq mark 1)")
	assert.ErrorIs(t, err, context.DeadlineExceeded)
	assertUsable(t, in, "setq")
}

// waitingReader reports its first Read, and gives one line when it is released.
type waitingReader struct {
	waiting, release chan struct{}
	once             sync.Once
}

func (r *waitingReader) Read(p []byte) (int, error) {
	r.once.Do(func() { close(r.waiting) })
	<-r.release
	return copy(p, "late\n"), nil
}

func TestContextStopsBlockedInput(t *testing.T) {
	for _, text := range []string{"(readline)", "(read)", "(each-line prin)", "(select '(0) list list)", "(catch nil? (readline))"} {
		input := &waitingReader{waiting: make(chan struct{}), release: make(chan struct{})}
		in := interp.New(interp.Config{Stdin: input})
		ctx, cancel := context.WithCancel(t.Context())
		go func() {
			<-input.waiting
			cancel()
		}()
		_, err := in.Eval(ctx, text)
		require.ErrorIs(t, err, context.Canceled, text)
		close(input.release)
		assert.Equal(t, "late", as[string](t, in, "(readline)"), "no input is lost")
	}
}

func TestContextStopsAWaitingDescriptor(t *testing.T) {
	in := interp.New(interp.Config{Network: true, Processes: true})
	for _, text := range []string{"(accept (listen 0))", "(in (car (pipe)) (readline))", "(http/serve 0 list)"} {
		ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
		_, err := in.Eval(ctx, text)
		cancel()
		assert.ErrorIs(t, err, context.DeadlineExceeded, text)
		assertUsable(t, in, text)
	}
	assert.NoError(t, in.Close())
}

func TestGoFunctionGetsTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	in := withGlobals(t, interp.Config{}, map[string]any{"wait-for": func(ctx context.Context, what string) error {
		cancel()
		<-ctx.Done()
		return errors.New("no " + what)
	}})
	_, err := in.Eval(ctx, `(catch (\ (e) (setq mark e)) (wait-for "mail"))`)
	assert.ErrorIs(t, err, context.Canceled)
	assertUsable(t, in, "wait-for")
}

func TestOuterContextStopsANestedCall(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	in := withGlobals(t, interp.Config{}, map[string]any{"detached": func(f func()) {
		time.AfterFunc(time.Millisecond, cancel)
		f()
	}})
	_, err := in.Eval(ctx, `(detached (\ () (while T)))`)
	assert.ErrorIs(t, err, context.Canceled)
}

// endlessText repeats a text for ever.
type endlessText string

func (text endlessText) Read(p []byte) (int, error) {
	return copy(p, strings.Repeat(string(text), len(p)/len(text))), nil
}

func TestStepBudgetStopsEndlessInput(t *testing.T) {
	for input, text := range map[endlessText]string{"a": "(readline)", "b": "(read)", " ": "(read)", "#": "(read)", "\n": "(each-line nil?)"} {
		in := interp.New(interp.Config{Stdin: input, MaxSteps: 50_000})
		assert.ErrorIs(t, failure(t, in, text), interp.ErrSteps, "%s on %q", text, input)
	}
}
