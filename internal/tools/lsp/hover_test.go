package lsp

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestHover(t *testing.T) {
	for text, want := range map[string]string{
		"(def area (w h) \"Of a rectangle.\" (* w h))\n(ar‸ea 1 2)": "(area w h)\n\nOf a rectangle.\n\nGlobal, set on line 1.",
		"(setq n 0)\n(<- 'n 1)\n(setq n 2)\n‸n":                     "n\n\nGlobal, set on line 1 and line 3. <- changes it on line 2.",
		"(def f (a)\n  (let ((b . 1))\n    (+ ‸a b)))":              "a\n\nLocal, from the frame of f on line 1, at distance 1. It shadows nothing.",
		"(let ((‸list . 1)) list)":                                  "(list . 1)\n\nLocal, bound in the frame of the let on line 1. It shadows the library's list.",
		"(setq x 1)\n(def f (x)\n  (let ((x . 2))\n    (\\ (y) ‸x)))": "(x . 2)\n\nCaptured from the frame of the let on line 3, at distance 1. " +
			"It shadows the x of f on line 2 and the global x on line 1.",
		"(def f (a b c)\n  (‸\\ (d) (<- 'a d) (\\ () b)))": "(\\ (d) ...)\n\n" +
			"The lambda captures a of f on line 1 and b of f on line 1. It assigns a.",
		"(let ((a . 1)) ‸(\\ (a) a))": "(\\ (a) ...)\n\nThe lambda uses no local from outside itself.",
		"(let ((a . 1) (add . (\\ (b) (+ a b)))) (‸add 1))": "(add b)\n\nLocal, from the frame of the let on line 1, at distance 0. " +
			"It shadows nothing.\n\nThe lambda captures a of the let on line 1. It assigns no captured name.",
		"(setq rate (/ 3 4))\n‸rate": "(setq rate (/ 3 4))\n\nGlobal, set on line 1.",
		"‸qqq":                       "qqq\n\nNothing that can be seen here binds this name.",
		"(list ‸ 1)":                 "",
		"\"a ‸list\"":                "",
		"# a ‸list\n":                "",
		"'(some ‸list)":              "",

		control + "(for ((x . ARGV))\n  (prinl ‸x))":                   "(x . ARGV)\n\nLocal, from the frame of the for on line 2, at distance 0. It shadows nothing.",
		control + "(module m (f)\n  (def f (x) \"Doc.\" x))\n(‸m:f 1)": "(m:f x)\n\nDoc.\n\nGlobal, exported by the module on line 2.",
		control + "(escape done\n  (‸done 1))":                         "done\n\nLocal, from the frame of the escape on line 2, at distance 0. It shadows nothing.",
		control + "(defn f (a &optional (b . 1)) ‸b)":                  "(b . 1)\n\nLocal, from the frame of f on line 2, at distance 0. It shadows nothing.",
		control + "(def f (a) (‸fn (&rest more) (cons a more)))": "(fn (&rest more) ...)\n\n" +
			"The lambda captures a of f on line 2. It assigns no captured name.",
	} {
		assert.Equal(t, want, editing(t, text).hover(), text)
	}
}

func TestHoverOnTheLibrary(t *testing.T) {
	assert.Regexp(t, `^\(map F \w+\)\n\n.+\n\nFrom the library\.$`, editing(t, "(‸map car ARGV)").hover())
	assert.Regexp(t, `^\(let .+\)\n\n.+\n\nFrom the library\.$`, editing(t, "(‸let ())").hover())
	assert.Regexp(t, `^\(for .+\)\n\n.+\n\nIt is not bound without \(load 'control\)\.$`, editing(t, "(‸for ())").hover())
}

func TestHoverNamesAnotherFile(t *testing.T) {
	e := newEditor(t).write("lib.l", "\n(def f ())").open("main.l", `(load "lib.l") (‸f)`)
	assert.Equal(t, "(f)\n\nGlobal, set on line 2 of lib.l.", e.hover())
}

func TestAProgramsTextIsNotMarkup(t *testing.T) {
	e := newEditorWith(t, Options{}, `{"textDocument": {"hover": {"contentFormat": ["markdown"]}}}`)
	e.open("main.l", "(def ‸*f* () \"![a](b) <img> *c* `d` a <- b\n    # e\" 1)")
	assert.Equal(t, "```mnml\n(*f*)\n```\n\n!\\[a](b) \\<img> \\*c\\* \\`d\\` a <- b\n\\# e\n\nGlobal, set on line 1.", e.hover())
	e.open("main.l", "(‸\\ (a #```\n))")
	assert.Contains(t, e.hover(), "````mnml\n(\\ (a #```\n) ...)\n````")
}
