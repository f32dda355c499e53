package interp_test

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/cases"
	"github.com/mnml/mnml/interp"
)

func compile(t testing.TB, text string) *interp.Program {
	t.Helper()
	program, err := interp.Compile("rules.l", text)
	require.NoError(t, err, "%.200s", text)
	return program
}

func run(t testing.TB, in *interp.Interp, program *interp.Program) string {
	t.Helper()
	v, err := in.Run(guarded(t), program)
	require.NoError(t, err)
	return v.String()
}

func TestCompileReportsSyntaxErrorsAndEvaluatesNothing(t *testing.T) {
	_, err := interp.Compile("rules.l", "(def f () 1)\n  (f")
	assert.EqualError(t, err, "rules.l:2:3: syntax error: the list that opens here is not closed")
	assert.ErrorIs(t, err, interp.SyntaxError)

	program := compile(t, "(def twice (n) (* 2 n)) '(`(twice rate) ~(range 0 rate) . end)")
	for rate, want := range map[int]string{1: "(2 0 . end)", 2: "(4 0 1 . end)"} {
		assert.Equal(t, want, run(t, withGlobals(t, interp.Config{}, map[string]any{"rate": rate}), program))
	}
	compile(t, "`(while T)")

	for _, program := range []*interp.Program{nil, {}} {
		_, err = interp.New(interp.Config{}).Run(guarded(t), program)
		assert.ErrorContains(t, err, "not made by Compile")
	}
}

// transcript returns all that can be seen of some texts that are evaluated in order.
func transcript(t *testing.T, config interp.Config, compiled bool, texts ...string) string {
	var seen strings.Builder
	config.Stdout, config.Stderr = &seen, &seen
	in := interp.New(config)
	for _, text := range texts {
		var v interp.Value
		var err error
		if compiled {
			v, err = in.Run(guarded(t), compile(t, text))
		} else {
			v, err = in.EvalNamed(guarded(t), "rules.l", text)
		}
		fmt.Fprintln(&seen, v, err)
	}
	return seen.String()
}

// A def waits until its name is used, which no order of definitions and uses may show.
func TestRunDoesWhatEvalDoes(t *testing.T) {
	many := make([]string, 20)
	for i := range many {
		many[i] = fmt.Sprintf("(def f%d () %d) (def shared () %d) 0", i, i, i)
	}
	inEachMode(t, interp.Config{}, func(t *testing.T, config interp.Config) {
		for _, texts := range [][]string{
			{""},
			{"(def f () 1)", "(f)"},
			{`(def f (x) "doc" (g x)) (def g (x) (/ x 0)) 0`, "(list f (doc f))", "(f 1)"},
			{"(print f) (def f () 1) (print (f)) (def f () 2) (def f () 3) 0", "(f)"},
			{"(def f () 1) (def f () 2) 0", "(f)"},
			{"(def f () 1) (setq f 2) 0", "f"},
			{"(setq f 2)", "(def f () 1) 0", "f"},
			{"(def f () 1) (error 1) (def g () 2) 0", "(list f g)"},
			{"(def f () 1) (def g (1) 2) (def h) 0", "(list f g h)"},
			{"(def f () 1) (setq def list) (def g () 2) 0", "(list f g)"},
			{"(def f () 1) (def def X 7) (def g () 2) 0", "(list f g)"},
			{"(def map (f l) 1) (def x () 2) 0", `(list (map neg '(1)) (term:left 1 "ab") (x))`, "(load 'iterators) (map neg '(1))"},
			{"(def f () 1) (def g () 2) 0", `(list (eval (sym "f")) (fluid ((g . 3)) g) g)`},
			{"(def + (a b) 0) 0", "(+ 1 2)"},
			{"(def f () (g)) 0", "(def g () 1) 0", "(def g () 2) 0", "(f)"},
			{"(def f () 1) (def g () 2) (break)"},
			{`'(1 2.5 ^a "" "é" T _ NIL 100000000000000000000 'a (b . c))`},
			{"\ufeff(def f ()\r\n (car 1 2)) 0", "(f)"},
			append(many, "(list (f0) (f10) (f19) (shared))"),
		} {
			assert.Equal(t, transcript(t, config, false, texts...), transcript(t, config, true, texts...), texts)
		}
	})
}

func TestRunDoesWhatEvalDoesWithTheConformanceCases(t *testing.T) {
	all, err := cases.Load(os.DirFS("../conformance"))
	require.NoError(t, err)
	compared := 0
	for _, c := range all {
		config := interp.Config{Strict: c.Strict, MaxSteps: 100_000}
		if _, err := interp.Compile("", c.Source); err != nil {
			continue // Eval would run the forms before the error.
		}
		// Some cases are long, and some depend on chance or on the clock.
		if want := transcript(t, config, false, c.Source); !strings.Contains(want, "budget") && !changeable.MatchString(c.Source) {
			assert.Equal(t, want, transcript(t, config, true, c.Source), c.Title)
			compared++
		}
	}
	assert.Greater(t, compared, len(all)/2)
}

var changeable = regexp.MustCompile(`rand:|time`)

func TestInterpretersShareNothingThroughAProgram(t *testing.T) {
	program := compile(t, `
		(def letters () "ab")
		(def numbers () '(1 2))
		(def code () (+ 1 2))
		(setq count (+ 1 (<|> count 0)))
		(conc (letters) (list id))
		(conc (numbers) (list id))
		(conc (car (cddr code)) (list id))
		(when (= id 0) (def numbers () 'changed))
		(list count (letters) (numbers) (code))`)
	var group sync.WaitGroup
	for id := range 16 {
		group.Go(func() {
			want := fmt.Sprintf("(1 (^a ^b %d) (1 2 %d) %d)", id, id, 3+id)
			if id == 0 {
				want = "(1 (^a ^b 0) changed 3)"
			}
			in := interp.New(interp.Config{Crawl: id%2 == 1})
			assert.NoError(t, in.Define("id", id))
			v, err := in.Run(t.Context(), program)
			assert.NoError(t, err)
			assert.Equal(t, want, v.String())
		})
	}
	group.Wait()
}

func TestProgramRunsInsideAnother(t *testing.T) {
	inner, in := compile(t, "(def a () 'inner) (def b () 'inner) 0"), interp.New(interp.Config{})
	require.NoError(t, in.Define("run-inner", func() (interp.Value, error) { return in.Run(t.Context(), inner) }))
	run(t, in, compile(t, "(def a () 'outer) (run-inner) (def b () 'outer) 0"))
	assert.Equal(t, "(inner outer)", eval(t, in, "(list (a) (b))").String())
}

func TestLargePrograms(t *testing.T) {
	const size = 50_000
	var chain strings.Builder
	for i := range size {
		fmt.Fprintf(&chain, "(def f%d () (f%d))\n", i, i+1)
	}
	fmt.Fprintf(&chain, "(def f%d () 'end) (f0)", size)
	assert.Equal(t, "end", run(t, interp.New(interp.Config{}), compile(t, chain.String())))
	assert.Equal(t, "1", run(t, interp.New(interp.Config{}), compile(t, "(len '"+strings.Repeat("(", 2*size)+strings.Repeat(")", 2*size+1))))

	for _, config := range []interp.Config{{MaxSteps: 1000}, {MaxMemory: smallBudget}} {
		_, err := interp.New(config).Run(guarded(t), compile(t, "'("+strings.Repeat("1 ", size)+")"))
		assert.ErrorIs(t, err, interp.Budget)
	}
}

func TestProgramKeepsItsPositions(t *testing.T) {
	in := interp.New(interp.Config{})
	run(t, in, compile(t, "(def waits ()\n (/ 1 0))\n(setq form\n'(/ 1 0))"))
	evaluateManyTexts(t, in)
	assert.Equal(t, "rules.l:2:2", failure(t, in, "(waits)").Position.String())
	assert.Equal(t, "rules.l:4:2", failure(t, in, "(eval form)").Position.String())
}

func TestModulesOfTheHost(t *testing.T) {
	stock := map[string]int{"tea": 3}
	modules := map[string]map[string]any{
		"shop":   {"shop:stock": interp.Ref{To: stock, ReadOnly: true}, "shout": strings.ToUpper, "sizes": []int{1}},
		"json":   {"json:mine": 1},
		"empty":  nil,
		"broken": {"x": make(chan int)},
		"odd":    {"a b": 1},
	}
	inEachMode(t, interp.Config{Modules: modules}, func(t *testing.T, config interp.Config) {
		for text, want := range map[string]string{
			`(list shout shop:stock)`: `(NIL NIL)`,
			`(load 'shop)`:            `(shop:stock shout sizes)`,
			`(load 'shop) (list (shout "a") (get shop:stock "tea"))`:    `("A" 3)`,
			`(load '(shop shout)) (list (fun? shout) sizes)`:            `(T NIL)`,
			`(load 'shop) (conc sizes 2) (load '(shop . T)) sizes`:      `(1)`,
			`(list (load 'json) (load 'empty))`:                         `((json:mine) NIL)`,
			`(list (catch car (load 'broken)) (catch car (load 'odd)))`: `(type syntax)`,
		} {
			in := interp.New(config)
			assert.Equal(t, want, eval(t, in, text).String(), text)
		}
	})
	assert.Contains(t, failure(t, interp.New(interp.Config{Modules: modules}), "(load '(shop none))").Message, "has no symbol none")
	assert.Contains(t, failure(t, interp.New(interp.Config{}), "(load 'shop)").Message, "there is no module shop")
}
