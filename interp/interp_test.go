package interp_test

import (
	"bytes"
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"
	"testing"
	"weak"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/interp"
)

func TestStreamsAndArguments(t *testing.T) {
	var out, errs bytes.Buffer
	in := interp.New(interp.Config{Stdin: strings.NewReader("one\ntwo\n"), Stdout: &out, Stderr: &errs, Args: []string{"s", "x"}})
	assert.Equal(t, `("s" "x")`, eval(t, in, `(prin (readline)) (out 2 (prin "oops")) ARGV`).String())
	assert.Equal(t, "one", out.String())
	assert.Equal(t, "oops", errs.String())
	assert.ErrorIs(t, failure(t, in, `(prin (readline)) (error "late")`), interp.UserError)
	assert.Equal(t, "onetwo", out.String(), "output is flushed after an error too")
}

func TestZeroConfigHasEmptyStreams(t *testing.T) {
	assert.Equal(t, "EOF", eval(t, interp.New(interp.Config{}), `(prinl "lost") (readline)`).String())
}

func TestOutputKeepsItsOrderAroundAGoFunction(t *testing.T) {
	var out bytes.Buffer
	in := withGlobals(t, interp.Config{Stdout: &out}, map[string]any{"note": func() { out.WriteString("b") }})
	eval(t, in, `(prin "a") (note) (prin "c")`)
	assert.Equal(t, "abc", out.String())
}

func TestDialects(t *testing.T) {
	assert.Equal(t, interp.UnboundError, failure(t, interp.New(interp.Config{Strict: true}), "nothing").Kind)
	const dynamic = "(def peek () x) (let ((x . 1)) (peek))"
	assert.Equal(t, "1", eval(t, interp.New(interp.Config{Compat: true}), dynamic).String())
	assert.Equal(t, "NIL", eval(t, interp.New(interp.Config{}), dynamic).String())
}

func TestGlobalsAndCalls(t *testing.T) {
	inEachMode(t, interp.Config{}, func(t *testing.T, config interp.Config) {
		in := withGlobals(t, config, map[string]any{"rate": 2})
		eval(t, in, "(def scale (x) (* rate x)) (def forms X (eval (car X))) (setq total (scale 4))")
		total, err := in.Global("total")
		require.NoError(t, err)
		assert.Equal(t, "8", total.String())

		require.NoError(t, in.Define("*", func(a, b int) int { return a - b }))
		for _, c := range []struct {
			name string
			args []any
			want string
		}{
			{"scale", []any{5}, "-3"},
			{"cons", []any{1, total}, "(1 . 8)"},
			{"if", []any{false, 1, interp.Symbol("no")}, "no"},
			{"forms", []any{[]any{interp.Symbol("quit")}}, "(quit)"},
		} {
			v, err := in.Call(guarded(t), c.name, c.args...)
			require.NoError(t, err)
			assert.Equal(t, c.want, v.String())
		}

		_, err = in.Global("nothing")
		assert.ErrorIs(t, err, interp.UnboundError)
		_, err = in.Call(guarded(t), "nothing")
		assert.ErrorIs(t, err, interp.UnboundError)
		_, err = in.Call(guarded(t), "total")
		assert.ErrorIs(t, err, interp.TypeError)
	})
}

func TestDefineRefusesWhatIsNoName(t *testing.T) {
	for _, name := range []string{"", "NIL", "T", "_", ".", "12", "a b", "(a", "a[", "'a", ";a"} {
		assert.ErrorIs(t, interp.New(interp.Config{}).Define(name, strings.ToUpper), interp.SyntaxError, name)
	}
}

func TestKeptClosure(t *testing.T) {
	inEachMode(t, interp.Config{}, func(t *testing.T, config interp.Config) {
		in := interp.New(config)
		add := eval(t, in, `(let ((n . 0)) (\ (a b) (<- 'n (+ n a b)) n))`)
		partial, err := add.Call(guarded(t), 1)
		require.NoError(t, err)
		runtime.GC()
		for _, want := range []string{"3", "6"} {
			v, err := partial.Call(guarded(t), 2)
			require.NoError(t, err)
			assert.Equal(t, want, v.String())
		}
	})
}

func TestZeroValueIsNil(t *testing.T) {
	var zero interp.Value
	assert.True(t, zero.IsNil())
	assert.Equal(t, "NIL", zero.String())
	list, err := interp.As[[]int](zero)
	require.NoError(t, err)
	assert.Nil(t, list)
	_, err = zero.Call(guarded(t))
	assert.ErrorIs(t, err, interp.TypeError)
	assert.Equal(t, "NIL", eval(t, withGlobals(t, interp.Config{}, map[string]any{"x": zero}), "x").String())
}

func TestStringIsBounded(t *testing.T) {
	text := eval(t, interp.New(interp.Config{}), shapes+"(share 60 1)").String()
	assert.Len(t, text, 1_000_000+len("…"))
}

func TestInterpretersRunInParallel(t *testing.T) {
	ctx := guarded(t)
	var group sync.WaitGroup
	for i := range 12 {
		group.Go(func() {
			var out bytes.Buffer
			in := interp.New(interp.Config{Stdout: &out, Crawl: i%3 == 1, Compat: i%3 == 2, MaxMemory: 1 << 20})
			assert.NoError(t, in.Define("id", i))
			_, err := in.Eval(ctx, `
				(load "@lib/test.l")
				(setq car (\ (x) id))
				(def deep (n) (if (= n 0) 0 (+ 1 (deep (- n 1)))))
				(iter (\ (n) (json:parse (json:text (sort > (range 0 n))))) (range 1 100))
				(prin (car '(x)) (re:replace "a+" "b" "caat") (term:left 2 "xyz") (deep 200) (catch cadr (conc (list 1) (/ 1 0))))`)
			assert.NoError(t, err)
			assert.Equal(t, fmt.Sprint(i, "cbtxy200d"), out.String())
		})
	}
	group.Wait()
}

func TestValueStaysWithItsInterpreter(t *testing.T) {
	v := eval(t, interp.New(interp.Config{}), "(list 'a)")
	assert.ErrorContains(t, interp.New(interp.Config{}).Define("x", v), "another interpreter")
}

func TestOverlappingCallIsBusy(t *testing.T) {
	input := &waitingReader{waiting: make(chan struct{}), release: make(chan struct{})}
	in := interp.New(interp.Config{Stdin: input})
	var group sync.WaitGroup
	group.Go(func() {
		<-input.waiting
		_, err := in.Eval(context.Background(), "(setq x 1)")
		assert.ErrorIs(t, err, interp.ErrBusy)
		assert.ErrorIs(t, in.Define("x", 2), interp.ErrBusy)
		close(input.release)
	})
	assert.Equal(t, "NIL", eval(t, in, "(readline) x").String())
	group.Wait()
}

func TestSharingOneInterpreterLosesNothing(t *testing.T) {
	in := withGlobals(t, interp.Config{}, map[string]any{"yield": runtime.Gosched})
	eval(t, in, "(setq count 0) (def bump () (yield) (setq count (+ count 1)) (yield))")
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			for done := 0; done < 200; runtime.Gosched() {
				if _, err := in.Call(context.Background(), "bump"); err == nil {
					done++
				} else if !assert.ErrorIs(t, err, interp.ErrBusy) {
					return
				}
			}
		})
	}
	group.Wait()
	assert.Equal(t, "800", eval(t, in, "count").String())
}

func TestDroppedInterpreterIsCollected(t *testing.T) {
	ctx := guarded(t) // it outlives the interpreter, and must not hold it
	inEachMode(t, interp.Config{MaxMemory: 64 << 20}, func(t *testing.T, config interp.Config) {
		witness := new([64]byte)
		held := weak.Make(witness)
		in := withGlobals(t, config, map[string]any{"touch": witnessed(witness)})
		_, err := in.Eval(ctx, `(def deep (n) (if (= n 0) (touch) (+ 1 (deep (- n 1)))))
			(load "@lib/test.l") (readline) (re:find "a" "a") (deep 30000) (error "last")`)
		require.ErrorIs(t, err, interp.UserError)
		runtime.GC()
		require.NotNil(t, held.Value(), "only a symbol of the interpreter holds it")
		runtime.KeepAlive(in)
		for held.Value() != nil {
			require.NoError(t, ctx.Err())
			runtime.GC()
		}
	})
}

func witnessed(witness *[64]byte) func() byte { return func() byte { return witness[0] } }

func TestManyTextsDoNotPileUp(t *testing.T) {
	inEachMode(t, interp.Config{}, func(t *testing.T, config interp.Config) {
		in, padding := interp.New(config), strings.Repeat("-", 8<<10)
		_, err := in.EvalNamed(guarded(t), "first.l", "\n(def fail () (/ 1 0))")
		require.NoError(t, err)
		_, err = in.EvalNamed(guarded(t), "second.l", "(eval (list 'def 'built NIL 1 '(/ 1 0)))")
		require.NoError(t, err)
		before := liveHeap()
		for i := range 2000 {
			_, err := in.Eval(t.Context(), fmt.Sprintf(`((\ (x) x) %d) #%s`, i, padding))
			require.NoError(t, err)
			if i%100 == 0 {
				runtime.GC()
			}
		}
		assert.Less(t, liveHeap()-before, int64(8<<20), "16 MB of text was evaluated")
		assert.Equal(t, "first.l:2:14", failure(t, in, "(fail)").Position.String())
		assert.Equal(t, "second.l:1:32", failure(t, in, "(built)").Position.String())
	})
}

func TestDroppedFunctionsOfOneTextDoNotPileUp(t *testing.T) {
	inEachMode(t, interp.Config{}, func(t *testing.T, config interp.Config) {
		in, before := interp.New(config), liveHeap()
		eval(t, in, `(setq i 0) (while (< i 100000) (eval (list '\ NIL '(+ i 1))) (setq i (+ i 1)))`)
		assert.Less(t, liveHeap()-before, int64(2<<20))
		runtime.KeepAlive(in)
	})
}

func liveHeap() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func TestProcessSettingsStay(t *testing.T) {
	settings := func() [3]int64 {
		percent, stack := debug.SetGCPercent(100), debug.SetMaxStack(1<<30)
		debug.SetGCPercent(percent)
		debug.SetMaxStack(stack)
		return [3]int64{int64(percent), int64(stack), debug.SetMemoryLimit(-1)}
	}
	before := settings()
	in := interp.New(interp.Config{MaxMemory: 20 << 20})
	assert.ErrorIs(t, failure(t, in, "(def f () (+ 1 (f))) (f)"), interp.ErrMemory)
	assert.Equal(t, before, settings())
}
