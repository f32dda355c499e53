package interp_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/interp"
)

const smallBudget = 1 << 20

// makers are forms that each make one kind of value, given a number n.
var makers = map[string]string{
	"list":     "(range 0 50)",
	"string":   `(fmt "%1000d" n)`,
	"table":    "(table (list (cons n n)))",
	"integer":  "(+ n (pow 2 8000))",
	"symbol":   `(sym (fmt "s%d" n))`,
	"closure":  `(let ((m . n)) (\ () m))`,
	"partial":  "(+ n)",
	"code":     `(let ((f . (eval (list '\ '(x) (list '+ 'x n))))) (f 1) f)`,
	"document": `(json:parse "{\"a\": [1, 2, \"three\"]}")`,
}

func TestMemoryBudgetCountsWhatIsKept(t *testing.T) {
	inEachMode(t, interp.Config{MaxMemory: smallBudget}, func(t *testing.T, config interp.Config) {
		for name, maker := range makers {
			in := interp.New(config)
			before := liveHeap()
			err := failure(t, in, fmt.Sprintf("(def make (n) %s) (setq n 0) (while T (setq kept (cons (make (setq n (+ n 1))) kept)))", maker))
			require.ErrorIs(t, err, interp.ErrMemory, name)
			held := liveHeap() - before
			assert.Greater(t, held, int64(smallBudget/3), name)
			assert.Less(t, held, int64(3*smallBudget), name)

			assertUsable(t, in, name)
			eval(t, in, "(setq kept 0)")
			assert.Equal(t, 20000, as[int](t, in, "(len (range 0 20000))"), name)
		}
	})
}

func TestMemoryBudgetIgnoresGarbage(t *testing.T) {
	inEachMode(t, interp.Config{MaxMemory: smallBudget}, func(t *testing.T, config interp.Config) {
		for _, maker := range makers {
			eval(t, interp.New(config), fmt.Sprintf("(def make (n) %s) (setq n 0) (while (< n 12000) (make (setq n (+ n 1))))", maker))
		}
		// Each list takes two thirds of the budget, so none may linger while the next is made.
		for _, use := range []string{"(len (big))", "(car (big))", "(foldl + 0 (big))", "(let ((l . (big))) (car l))"} {
			eval(t, interp.New(config), fmt.Sprintf(
				"(def big () (range 0 22000)) (def use () (+ 1 %s)) (setq n 0) (while (< n 8) (use) (setq n (+ n 1)))", use))
		}
	})
}

func TestAnArgumentDoesNotKeepTheListThatItsFunctionWalks(t *testing.T) {
	inEachMode(t, interp.Config{MaxMemory: smallBudget}, func(t *testing.T, config interp.Config) {
		const text = "(def big () (range 0 25000)) (def walk (xs) (if xs (walk (cdr xs)) (len (big)))) (+ 1 (walk (big)))"
		assert.Equal(t, 25001, as[int](t, interp.New(config), text))
	})
}

func TestMemoryBudgetStopsOneCall(t *testing.T) {
	inEachMode(t, interp.Config{MaxMemory: smallBudget}, func(t *testing.T, config interp.Config) {
		for _, text := range []string{
			"(range 0 1000000000000)",
			"(flatten (share 60 '(1)))",
			"(error (share 60 1))",
			`(json:text (foldl (\ (x _) (list x x)) 1 (range 0 60)))`,
			`(def double (s) (double (append s s))) (double "ab")`,
			"(def fill (t n) (fill (put t n n) (+ n 1))) (fill (table) 0)",
			"(def f () (+ 1 (f))) (catch nil? (f))",
			"(def again (e) (catch again (rep 1000000000000 1))) (again 0)",
		} {
			in := interp.New(config)
			assert.ErrorIs(t, failure(t, in, shapes+text), interp.ErrMemory, text)
			assert.Equal(t, 20000, as[int](t, in, "(len (range 0 20000))"), text)
		}
	})
}

func TestMemoryBudgetStopsEndlessInput(t *testing.T) {
	for input, text := range map[endlessText]string{
		"a": "(readline)", "b": "(read)", "c": "(each-line nil?)", "(d d d d d d d d d d ": "(read)",
		"e\n": "(while T (setq kept (cons (readline) kept)))",
	} {
		in := interp.New(interp.Config{Stdin: input, MaxMemory: smallBudget})
		assert.ErrorIs(t, failure(t, in, text), interp.ErrMemory, "%s on %q", text, input)
	}
}

func TestMemoryBudgetSpansShortCalls(t *testing.T) {
	in := interp.New(interp.Config{MaxMemory: smallBudget})
	eval(t, in, "(def keep (x) (setq kept (cons x kept)) T)")
	var err error
	for calls := 0; err == nil; calls++ {
		require.Less(t, calls, 3000)
		_, err = in.Call(t.Context(), "keep", strings.Repeat("x", 1000))
	}
	assert.ErrorIs(t, err, interp.ErrMemory)
}

func TestSymbolsInUseSurviveTheBudget(t *testing.T) {
	in := interp.New(interp.Config{MaxMemory: smallBudget})
	kept := eval(t, in, `(setq bound 7) (setq index (table '((key . 8)))) 'kept`)
	eval(t, in, `(setq n 0) (while (< n 30000) (sym (fmt "s%d" (setq n (+ n 1)))))`)
	require.NoError(t, in.Define("old", kept))
	assert.Equal(t, "(7 8 T)", eval(t, in, "(list bound (get index 'key) (= old 'kept))").String())
}

func TestOthersMemoryIsNotCounted(t *testing.T) {
	hog := interp.New(interp.Config{})
	eval(t, hog, "(setq kept (range 0 1000000))")
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	eval(t, interp.New(interp.Config{MaxMemory: smallBudget}), "(setq n 0) (while (< n 2000) (range 0 1000) (setq n (+ n 1)))")
	runtime.ReadMemStats(&after)
	assert.Less(t, after.NumForcedGC-before.NumForcedGC, uint32(16), "64 budgets of garbage must not collect the host's 32 MB 64 times")
	runtime.KeepAlive(hog)
}
