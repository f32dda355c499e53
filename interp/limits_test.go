package interp_test

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/interp"
)

// recursions each define (f N), which recurses N levels deep by another route and returns N.
var recursions = map[string]string{
	"plain":   "(def f (n) (if (= n 0) 0 (+ 1 (f (- n 1)))))",
	"let":     "(def f (n) (if (= n 0) 0 (let ((r . (f (- n 1)))) (+ r 1))))",
	"cond":    "(def f (n) (cond n ((= 0) . 0) (_ . (+ 1 (f (- n 1))))))",
	"map":     "(def f (n) (if (= n 0) 0 (+ 1 (car (map f (list (- n 1)))))))",
	"foldl":   `(def f (n) (if (= n 0) 0 (foldl (\ (a x) (+ a (f x))) 1 (list (- n 1)))))`,
	"catch":   "(def f (n) (if (= n 0) 0 (catch throw (+ 1 (f (- n 1))))))",
	"finally": "(def f (n) (if (= n 0) 0 (finally 1 (fluid ((v . n)) (+ 1 (f (- n 1)))))))",
	"eval":    "(def f (n) (if (= n 0) 0 (+ 1 (eval '(f (- n 1))))))",
	"control": "(def inc X (+ 1 (eval (car X)))) (def f (n) (if (= n 0) 0 (inc (f (- n 1)))))",
}

// severalStacks is a depth that takes more than one goroutine by any route.
const severalStacks = 25_000

func TestRecursionSpansGoroutines(t *testing.T) {
	inEachMode(t, interp.Config{}, func(t *testing.T, config interp.Config) {
		for name, definition := range recursions {
			assert.Equal(t, severalStacks, as[int](t, interp.New(config), fmt.Sprintf("%s (f %d)", definition, severalStacks)), name)
		}
	})
}

func TestErrorLeavesADeepRecursionInOrder(t *testing.T) {
	inEachMode(t, interp.Config{}, func(t *testing.T, config interp.Config) {
		before := runtime.NumGoroutine()
		text := fmt.Sprintf(`(setq left 0)
			(def f (n) (if (= n 0) (throw 'out) (finally (when (= left (- n 1)) (setq left n)) (fluid ((v . n)) (f (- n 1))))))
			(prog (setq e (catch (\ (e) e) (f %d))) (list e left v))`, severalStacks)
		assert.Equal(t, fmt.Sprintf("(out %d NIL)", severalStacks), eval(t, interp.New(config), text).String())
		for ctx := guarded(t); runtime.NumGoroutine() > before; runtime.Gosched() {
			require.NoError(t, ctx.Err(), "a goroutine is left")
		}
	})
}

// The test's process leaves Go's stack limit alone, as most hosts do.
func TestEndlessRecursionIsADepthErrorPastAMillionCalls(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes over a gigabyte")
	}
	if build, ok := debug.ReadBuildInfo(); ok && slices.Contains(build.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("the race detector enlarges every frame, and the depth is promised without it")
	}
	reachesAMillion := func(t *testing.T, config interp.Config, body string) {
		t.Helper()
		in := interp.New(config)
		assert.Equal(t, "depth", eval(t, in, "(def f (n) (setq reached n) "+body+") (catch car (f 0))").String())
		assert.Greater(t, as[int](t, in, "reached"), 1_000_000, body)
		runtime.GC() // so that the next run reuses the memory
	}
	inEachMode(t, interp.Config{}, func(t *testing.T, config interp.Config) {
		reachesAMillion(t, config, "(+ 1 (f (+ n 1)))")
	})
	// Three calls wait at each level of these, and the lambda holds the caller's frame.
	reachesAMillion(t, interp.Config{}, `(car (map (\ (x) (+ 1 (f (+ x n)))) (list 1)))`)
	reachesAMillion(t, interp.Config{}, `(+ 1 (foldl (\ (a x) (+ a (f (+ n 1)))) 0 (list n)))`)
}

func TestTailCallsTakeNoMemory(t *testing.T) {
	const calls = `
		(def ping (n) (if (= n 0) 'done (let ((m . (- n 1))) (when T (pong m)))))
		(def pong (n) (cond n (num? . (match n (_ . (unless NIL (prog (|> n pang))))))))
		(def pang (n) (with '((k . 0)) (eval '(ping (+ n k)))))
		(ping 30000)`
	inEachMode(t, interp.Config{MaxMemory: smallBudget}, func(t *testing.T, config interp.Config) {
		assert.Equal(t, "done", eval(t, interp.New(config), calls).String())
	})
}

func TestNestingInSource(t *testing.T) {
	nested := func(open, middle string, levels int) string {
		return strings.Repeat(open, levels) + middle + strings.Repeat(")", levels)
	}
	inEachMode(t, interp.Config{}, func(t *testing.T, config interp.Config) {
		in := interp.New(config)
		assert.Equal(t, 100_000, as[int](t, in, nested("(+ 1 ", "0", 100_000)))
		assert.Equal(t, 1, as[int](t, in, "(len '"+nested("(", "", 99_998)+")"))
		assert.Equal(t, interp.SyntaxError, failure(t, in, nested("(+ 1 ", "0", 200_000)).Kind)
		assert.Equal(t, interp.SyntaxError, failure(t, in, strings.Repeat("'", 200_000)+"a").Kind)
	})
}

type byteCounter int

func (c *byteCounter) Write(p []byte) (int, error) {
	*c += byteCounter(len(p))
	return len(p), nil
}

// Builtins are the same code on both evaluators, so the rows about data run on one.
func TestNestingInData(t *testing.T) {
	var printed byteCounter
	in := interp.New(interp.Config{Stdout: &printed})
	eval(t, in, shapes+"(setq a (nest 1000000 1)) (setq b (nest 1000000 1)) T")
	assert.Equal(t, "(T (1))", eval(t, in, "(print a) (list (= a b) (flatten a))").String())
	assert.EqualValues(t, 2_000_001, printed)
	eval(t, in, "(setq a (nest 100000 a)) (setq b (nest 100000 b)) T")
	for _, text := range []string{"(print a)", "(= a b)", "(flatten a)"} {
		assert.Equal(t, "depth", eval(t, in, "(catch car "+text+")").String(), text)
	}
}

func TestSizeOfIntegers(t *testing.T) {
	for _, config := range []interp.Config{{}, {Crawl: true}} {
		in := interp.New(config)
		assert.Equal(t, 999, as[int](t, in, "(setq big (+ 999 (* 9 (pow 10 999999)))) (% big 1000)"))
		for _, text := range []string{"(* big big)", "(* big 100)", "(pow 10 1000001)", "(pow 2 (pow 10 30))", "(pow big big)", strings.Repeat("9", 1_000_002)} {
			assert.Equal(t, interp.ArithError, failure(t, in, text).Kind, "%.40s", text)
		}
	}
}

func TestCircularLists(t *testing.T) {
	inEachMode(t, interp.Config{}, func(t *testing.T, config interp.Config) {
		var out strings.Builder
		config.Stdout = &out
		in := interp.New(config)
		assert.True(t, as[bool](t, in, shapes+"(setq r (ring (list 1 2))) (print r) (= r (ring (list 1 2 1 2)))"))
		assert.Equal(t, "(1 2 . ...)", out.String())
		for _, text := range []string{"(len r)", "(map neg r)", "(rev r)", "(foldl + 0 r)", "(foldr + r 0)", "(sort < r)", "(flatten r)", "(append r r)"} {
			assert.Equal(t, interp.TypeError, failure(t, in, text).Kind, text)
		}
	})
}

// Steps stand in for time: they grow with the length, and not with its square.
func TestLongListsAndLines(t *testing.T) {
	const length = 200_000
	inEachMode(t, interp.Config{MaxSteps: 40 * length}, func(t *testing.T, config interp.Config) {
		config.Stdin = strings.NewReader(strings.Repeat("x", 10*length) + "\n")
		in := withGlobals(t, config, map[string]any{"n": length})
		assert.Equal(t, 10*length, as[int](t, in, "(len (readline))"))
		assert.Equal(t, length, as[int](t, in, "(len (foldr cons (rev (append (map neg (range 0 n)) NIL)) NIL))"))
		assert.Equal(t, length, as[int](t, in, "(len '("+strings.Repeat("1 ", length)+"))"))
	})
}

func TestLoopAtTheEndOfAStackStartsFewGoroutines(t *testing.T) {
	started := func() uint64 {
		sample := []metrics.Sample{{Name: "/sched/goroutines-created:goroutines"}}
		metrics.Read(sample)
		return sample[0].Value.Uint64()
	}
	const program = `
		(def leaf () 1)
		(def work (n) (when (> n 0) (leaf) (work (- n 1))))
		(def f (depth) (work 100) (if (= depth 0) 0 (+ 1 (f (- depth 1)))))`
	inEachMode(t, interp.Config{}, func(t *testing.T, config interp.Config) {
		before := started()
		assert.Equal(t, 17_000, as[int](t, interp.New(config), program+"(f 17000)"))
		assert.Less(t, started()-before, uint64(50))
	})
}
