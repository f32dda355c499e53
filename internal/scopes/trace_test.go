package scopes_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/scopes"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/value"
)

// run returns the last value of a program, and its two outputs as one.
func run(t *testing.T, config session.Config, program string) (*session.Session, value.Value, string) {
	var output strings.Builder
	config.Host = host.Config{Stdout: &output, Stderr: &output}
	s := session.New(config)
	v, err := s.EvalText(t.Context(), "t", []byte(program))
	require.Nil(t, err)
	return s, v, output.String()
}

func TestTrace(t *testing.T) {
	_, _, trace := run(t, session.Config{Tracer: scopes.NewTracer},
		`(let ((f . (\ () g)) (g . 1)) (prinl (f)) (with '((w . 2)) nope))`)
	assert.Equal(t, `find let, t:1:2: <builtin let> in the globals
  find \, t:1:13: <builtin \> in the globals
push let, t:1:1: f = (\ () g), g = 1
  find prinl, t:1:32: <builtin prinl> in the globals
  find f, t:1:39: (\ () g) in #0 let, t:1:1
  push call of a lambda, t:1:12: no names
  find g, t:1:18: 1 later in #0 let, t:1:1
1
  find with, t:1:44: <builtin with> in the globals
  find quote, t:1:49: <builtin quote> in the globals
  push with, t:1:43: w = 2
    find nope, t:1:60: unbound
`, trace)
}

func TestShowEndsOnCodeThatContainsItself(t *testing.T) {
	for program, want := range map[string]string{
		`(let ((body . (list 'a))) (setq f (eval (list '\ NIL body))) (conc body body) f)`: `(\ () (a a a a a a …`,
		`(let ((q . (list 'quote))) (setq f (eval (list '\ NIL q))) (conc q q) f)`:         `(\ () '''''''''''''…`,
	} {
		s, v, _ := run(t, session.Config{}, program)
		assert.Equal(t, want, scopes.Show(s.Machine, v, 20))
	}
}

func TestPicturesAreTheSameOnBothEvaluators(t *testing.T) {
	for _, program := range []string{
		`(def f (g a) (let ((b . 2)) (let ((c . (g)) (d . 4)) (g)))) (f break 1)`,
		`(def f (g (a . b) _ . rest) (g)) (f break '(1 . 2) 3 x y)`,
		`(def twice body (eval (car body)) (eval (car body))) (def f (m n) (m (let ((k . n)) (break)))) (f twice 1)`,
		`(def f (g n) (if (= n 0) (g) (f g (- n 1)))) (f break 3) ((f break) 1)`,
		`(def f (a) (with '((w . 1)) (let ((b . a)) (eval '(let ((c . 3)) (break)))))) (f 1) (f 2)`,
		`(def f (g a b c d e h i j k l m n) (let ((o . 1)) (g))) (f break 1 2 3 4 5 6 7 8 9 10 11 12)`,
		`(def f (g i) (while (< i 2) (let ((j . i)) (g) (<- 'i (+ j 1))))) (f break 0)`,
		`(def f (a) (let ((x . 1)) (later) x)) (def later ()) (f 1) (setq later break) (f 2)`,
		`(eval '(break) '(((a . 1)) ((a . 2)))) (let ((a . 1)) (apply break NIL))`,
	} {
		_, _, compiled := run(t, session.Config{}, program)
		_, _, crawled := run(t, session.Config{Crawl: true}, program)
		assert.Contains(t, crawled, "┌─ #0 ", program)
		assert.Equal(t, crawled, compiled, program)
	}
}

func TestShowWritesARewrittenFunctionWithNames(t *testing.T) {
	s, v, _ := run(t, session.Config{}, `(load 'control) (fn (a &optional b) a)`)
	assert.Equal(t, `(\ (a &optional b) (let ((b . (car &optional))) a))`, scopes.ShowFunction(s.Machine, v, 80))
}
