package report_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/machine/budget"
	"github.com/mnml/mnml/internal/report"
	"github.com/mnml/mnml/internal/session"
)

// mistakes are programs that fail, each with a part of its only hint, or "" where any hint would mislead.
var mistakes = []struct{ program, hint string }{
	// Misspelt names.
	{`(prnil 1)`, "did you mean prinl?"},
	{`(def greet () 1) (Greet)`, "did you mean greet?"},
	{`(let ((helper . (\ (x) x))) (hepler 1))`, "did you mean helper?"},
	{`(def f ((key . visit)) (vist key)) (f '(1 . 2))`, "did you mean visit?"},
	{`(let ((a . (\ () (secnd))) (second . (\ () 1))) (a))`, "did you mean second?"},
	{`(let ((prin1 . 1)) (prin2 1))`, "did you mean prin1?"},
	{`(let ((count . 1)) (<- 'cuont 5))`, "did you mean count?"},
	{`(map 'carr '((1)))`, "did you mean car?"},
	{`(let ((helper . 1)) 1) (hepler)`, ""},
	{`(frobnicate 1)`, ""},

	// Names that read as NIL.
	{`(let ((count . 1)) (+ cuont 1))`, "cuont is not bound, so it reads as NIL; did you mean count?"},
	{`(let ((items . '(1))) (/ 10 (len itmes)))`, "did you mean items?"},
	{`(let ((width . 1) (w . widht)) (* w 2))`, "did you mean width?"},
	{`(def f (x) (+ x 1)) (let ((total . 1)) (prinl (f totla)))`, "did you mean total?"},
	{`(def twice FORMS (eval (car FORMS))) (let ((total . 1)) (twice (+ totla 1)))`, "did you mean total?"},
	{`(+ zzz 1)`, "zzz is not bound, so it reads as NIL; --strict"},
	{`(let ((x . NIL)) (+ x 1))`, ""},
	{`(+ (car NIL) (len '(cuont)))`, ""},
	{`(with '((zzz . 1)) (+ zzz NIL))`, ""},
	{`(fluid ((zzz . 1)) (+ zzz NIL))`, ""},

	// Scope.
	{`(let ((n . 1)) (def f () (+ n 1))) (f)`, "def captures nothing"},
	{`(def f () (+ n 1)) (let ((n . 1)) (f))`, "n is bound only by a caller, on line 1"},
	{`(let ((a . (+ b 1)) (b . 1)) a)`, "b is read before it is bound, on line 1"},
	{`(<- 'x 5)`, "bind it first, with let or setq"},
	{`(let ((x . 1)) (<- x 5))`, "(<- 'x VALUE)"},
	{`(def f (list) (list 1 2)) (f '(3))`, "the local list hides the function list"},
	{`(setq list 5) (list 1)`, "setq has replaced the function list"},
	{`(test:run "x")`, `(load "@lib/test.l")`},

	{`(for ((x . '(1))) x)`, "it comes with (load 'control)"},
	{`(map (fn (x) x) '(1))`, "it comes with (load 'control)"},
	{`(defn f (x) x)`, "it comes with (load 'control)"},
	{`(load 'control) (for ((item . '(1))) (+ itme 1))`, "did you mean item?"},
	{`(load 'control) (module m (f) (setq count 1) (def f () (+ cuont 1))) (m:f)`, "did you mean count?"},
	{`(load 'control) (colect ((x . '(1))) x)`, "did you mean collect?"},
	{`(load 'control) (for ((x (range 0 3))) x)`, "write (x . (range 0 3))"},
	{`(load 'control) (for (x '(1)) x)`, "each binding has parentheses of its own"},

	// Habits: names.
	{`(lambda (x) x)`, `lambda is written \ here`},
	{`(map (lambda (x) x) '(1))`, `lambda is written \ here`},
	{`(define (f x) x)`, "(def NAME (ARG ...) BODY)"},
	{`(defun f (x) x)`, "defun is written def"},
	{`(let ((x . 1)) (set! x 2))`, "(<- 'NAME VALUE)"},
	{`(+ nil 1)`, "nil is written NIL"},
	{`(cond 1 (else . 2))`, "(_ . EXPR)"},
	{"(+ 1 x;c\n)", "comments start with #"},
	{`(+ 1, 2)`, "separate with spaces"},
	{"(setq b 1) `(a ,b)", "there is no quasiquote"},

	{`(sum '(1 2))`, "sum is written seq:sum here"},
	{`(sin 1)`, "sin is written math:sin here"},
	{`(string.upper "a")`, "string.upper is written upper here"},
	{`(eval '(let ((total . 1)) (+ totla 1)))`, "did you mean total?"},

	// Habits: forms.
	{`(let ((a 1)) (+ a 1))`, "write (a . 1), not (a 1)"},
	{`(let ((a 1)) (let ((b . a)) (+ b 1)))`, "write (a . 1)"},
	{`(let ((s "hi")) (upper s))`, `write (s . "hi")`},
	{`(let ((a (+ 1 2))) a)`, "write (a . (+ 1 2))"},
	{`(let ((xs '(1 2))) xs)`, "write (xs . '(1 2))"},
	{`(let ((colour 'red)) colour)`, "write (colour . 'red)"},
	{`(match 1 (1 'one))`, "write (1 . 'one)"},
	{`(setq b 1) (let ((a b)) a)`, "write (a . b)"},
	{`(def f (x) (+ x 1)) (let ((a 1)) (f a))`, "write (a . 1)"},
	{`(fluid ((a (+ 1 2))) a)`, "write (a . (+ 1 2))"},
	{`(match 1 (1 (+ 1 2)))`, "a clause is a dotted pair"},
	{`(+ 1 (match 1 (1 5)))`, "write (1 . 5)"},
	{`(let ((a . (1))) (+ a 1))`, ""},
	{`(let ((a . '(1))) (+ a 1))`, ""},
	{`(let ((a . ((+ 1 2)))) a)`, ""},
	{`(let (a 1) a)`, "each binding has parentheses of its own"},
	{`(let [a 1] a)`, "every list is written with ( )"},
	{`(let loop ((i 0)) i)`, "there is no named let"},
	{`(setq x 1) (cond ((< x 1) 'a) (else 'b))`, "cond tests one value"},
	{`(def (f x) x)`, "(def f (ARG ...) BODY)"},
	{`(def x 5)`, "(setq x 5)"},
	{`(setq a 1 b 2)`, "one global at a time"},
	{`(if 1 2 3 4)`, "(prog FORM ...)"},
	{`(if T ((prinl 1) (prinl 2)))`, "(prog FORM ...)"},
	{`(+ 1 (quote a))`, "write 'a"},
	{`(+ 1 (or NIL 3))`, "(<|> X DEFAULT)"},
	{`(+ 1 (and T 3))`, "(when C X)"},

	{`(cond 1 (T . 2))`, "(_ . EXPR)"},

	// Calls.
	{`(sort < '("b" "a"))`, "(sort strlt LST)"},
	{`(+ "a" "b")`, "append joins strings"},
	{`(+ 1 (- 5))`, "negate with neg"},
	{`(def add (a b) (+ a b)) (* 2 (add 1))`, "add was given 1 of its 2 arguments"},
	{`(+ "a" (len (map (+ 1) '(1))))`, "append joins strings"},
	{`(car 1 2)`, "the call is (car "},
	{`(map '(1 2) car)`, "the call is (map F "},
	{`(throw '(type . "NIL"))`, ""},

	// Text that is not closed.
	{"(if #t 1 2)", "true is T"},
	{`(prinl #\a)`, "^a"},
	{"(map #'car '((1)))", "bare name"},
	{"(def f (x)\n  (+ x 1)\n(def g (x) x)", "line 3 looks like a new top-level form"},
	{"(prinl \"(\" ^# \"a\n(b\" # (\n", ""},
	{"(prinl \"a\nb\")\n(prinl \"a)\n(prinl 1)\n(prinl \"b\")", "the string that opens on line 3"},
	{"(prinl \"a\nb\")\n(prinl \"a)", ""},
}

func reportOn(t *testing.T, config session.Config, program string) string {
	t.Helper()
	s := session.New(config)
	_, err := s.EvalText(t.Context(), "a.l", []byte(program))
	require.NotNil(t, err, program)
	return report.Format(s.Machine, err, false)
}

func hintsIn(text string) (hints []string) {
	for line := range strings.Lines(text) {
		if hint, ok := strings.CutPrefix(line, "  hint: "); ok {
			hints = append(hints, strings.TrimSpace(hint))
		}
	}
	return hints
}

func TestHints(t *testing.T) {
	for _, m := range mistakes {
		text := reportOn(t, session.Config{}, m.program)
		assert.Equal(t, hintsIn(text), hintsIn(reportOn(t, session.Config{Crawl: true}, m.program)), m.program)
		if hints := hintsIn(text); m.hint == "" {
			assert.Empty(t, hints, text)
		} else if assert.Len(t, hints, 1, text) {
			assert.Contains(t, hints[0], m.hint, text)
		}
	}
}

func TestHintsInOtherModes(t *testing.T) {
	strict, compat := session.Config{Strict: true}, session.Config{Compat: true}
	assert.Equal(t, []string{"did you mean total?"}, hintsIn(reportOn(t, strict, `(def f (total) totla) (f 1)`)))
	assert.Equal(t, []string{"nil is written NIL here"}, hintsIn(reportOn(t, strict, `(list nil)`)))
	assert.Contains(t, reportOn(t, compat, `(+ 1 (lambda (x) x))`), `lambda is written \ here`)
	assert.Empty(t, hintsIn(reportOn(t, compat, `(def f () (/ n 0)) (let ((n . 1)) (f))`)))
}

func TestAnUnknownRestMarkerIsExplained(t *testing.T) {
	assert.Equal(t, []string{
		"the call is (f a &rest b)",
		`&rest is a name like any other to def and \; defn and fn know it, after (load 'control)`,
	}, hintsIn(reportOn(t, session.Config{}, `(def f (a &rest b) a) (f 1 2 3 4)`)))
}

func TestHintsFarIntoAFile(t *testing.T) {
	program := strings.Repeat("# a comment\n", 50_000) + "(let ((count . 1))\n  (+ cuont 1))"
	assert.Contains(t, reportOn(t, session.Config{}, program), "did you mean count?")
}

func TestHintsEvaluateNothing(t *testing.T) {
	var output strings.Builder
	config := session.Config{}
	config.Host.Stdout = &output
	s := session.New(config)
	_, err := s.EvalText(t.Context(), "a.l", []byte("(let ((count . `(prin 1))) (+ cuont 1))"))
	require.NotNil(t, err)
	assert.Contains(t, report.Format(s.Machine, err, false), "did you mean count?")
	s.Host.Flush()
	assert.Equal(t, "1", output.String())
}

func FuzzFormat(f *testing.F) {
	for _, m := range mistakes {
		f.Add(m.program, false)
	}
	f.Add("(+ cuont "+strings.Repeat("(+ x ", 3000)+strings.Repeat(")", 3001), true)
	f.Fuzz(func(t *testing.T, program string, compat bool) {
		s := session.New(session.Config{Compat: compat, Limits: budget.Limits{Steps: 50_000}})
		_, err := s.EvalText(t.Context(), "a.l", []byte(program))
		if err != nil && err.Kind.Catchable() {
			assert.Contains(t, report.Format(s.Machine, err, false), " "+string(err.Kind)+" error: ")
		}
	})
}
