package lsp

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.lsp.dev/protocol"

	"github.com/mnml/mnml/internal/tools/lsp/client"
)

func TestRenameFollowsTheBinding(t *testing.T) {
	// A $ stands for the name, which is a before and z after.
	for _, text := range []string{
		"(def f (‸$) (<- '$ (+ $ 1)) (\\ (a) a) '(a) \"a\" # a\n $)",
		"(def f ($) (let ((a . ‸$)) a))",
		"(let (((_ . $) . ARGV)) \"😀\" (\\ () (<- '‸$ 1))\r\n$)",
		"(let ((f . (\\ () ($))) (‸$ . (\\ () (f)))) $)",
		"(setq $ 1) (def f (a) a) (fluid (($ . 2)) (<- '$ ‸$))",
		"(def f (‸$) $) (def g (z) z) (def h (a) (eval a))",
		"(def f (‸$) (\\ (z) z) $)",
		"(def half (b\n(def f (‸$) $)",
		control + "(for (($ . ARGV) (b . ‸$)) (collect ((a . $)) a))",
		control + "(escape $ (‸$ 1))",
		control + "(defn f ($ &optional (b . ‸$)) (fn (&rest a) a) (ifs $ $ b))",
		control + "(defn f (&optional (‸$ . 1)) $)",
		control + "(defn ‸$ (&rest b) ($ b))",
		control + "(module m (f) (setq $ 0) (def f () (<- '$ ‸$)))\n(setq a 1)",
		control + "(module m ($) (def ‸$ () ($)))\n(m:$)",
		control + "(module m ($) (def $ () ($)))\n(m:‸$)",
	} {
		texts, err := editing(t, strings.ReplaceAll(text, "$", "a")).renamed("z")
		if assert.NoError(t, err, text) {
			assert.Equal(t, map[string]string{"main.l": strings.NewReplacer("$", "z", caret, "").Replace(text)}, texts)
		}
	}
}

func TestRenameOfAnExport(t *testing.T) {
	e := newEditor(t).write("lib.l", control+"(module m (a) (def a ()))").open("main.l", `(load "lib.l") (m:‸a)`)
	texts, err := e.renamed("m:z")
	require.NoError(t, err)
	assert.Equal(t, map[string]string{"lib.l": control + "(module m (z) (def z ()))", "main.l": `(load "lib.l") (m:z)`}, texts)

	_, err = e.renamed("other:z")
	assert.ErrorContains(t, err, "only the part after m: can change")
}

func TestRenameInATemplate(t *testing.T) {
	texts, err := editing(t, control+"(def f (‸a) (template (a ($ a) ($@ a))))").renamed("z")
	require.NoError(t, err)
	assert.Equal(t, control+"(def f (z) (template (a ($ z) ($@ z))))", texts["main.l"])
}

func TestRenameRefusesWithAReason(t *testing.T) {
	for _, test := range []struct{ text, to, reason string }{
		{"(def f (‸a) (let ((b . 1)) (+ a b)))", "b", "cannot rename a to b: "},
		{"(def f (b) (let ((‸a . 1)) (+ a b)))", "b", "cannot rename a to b: "},
		{"(def f (‸a b) a)", "b", "cannot rename a to b: "},
		{"(def f (‸a) (list a))", "list", "cannot rename a to list: "},
		{"(def f (‸a) (if a 1))", "if", "cannot rename a to if: "},
		{"(def f (‸a) (list a 'b))", "quote", "cannot rename a to quote: "},
		{"(def f (‸a) (list a unbound))", "unbound", "cannot rename a to unbound: "},
		{"(let ((f . (\\ () (b))) (‸a . 1)) f)", "b", "cannot rename a to b: "},
		{"(setq ‸a 1) (def f (b) a)", "b", "cannot rename a to b: "},
		{"(setq ‸a 1) (setq b 2)", "b", "cannot rename a to b: "},
		{"(setq ‸a 1) (list unbound)", "unbound", "cannot rename a to unbound: "},
		{"(setq ‸a 1) (eval 'b)", "b", "b is also quoted"},
		{"(def ‸a ()) (car ARGV)", "car", "cannot rename a to car: "},
		{"(def f (‸a) (eval 'a))", "z", "eval"},
		{"(setq ‸a 1) (eval '(+ a 1))", "z", "cannot rename a: "},
		{"(def ‸a (x) x) (map 'a ARGV)", "z", "cannot rename a: "},
		{"(def f (‸a fields) (with fields a))", "z", "with"},
		{"(def f (‸a name) (<- name 1) a)", "z", "<-"},
		{"(def times (n . body) (iter eval body))\n(let ((‸a . 1)) (times 2 (prinl a)))", "z", "cannot rename a: "},
		{"(‸car ARGV)", "z", "it belongs to the library"},
		{"(‸qqq)", "z", "nothing that can be seen here binds it"},
		{"\"‸a\"", "z", "there is no name here"},
		{"(\\ (‸a) a)", "two words", "does not read as a symbol"},
		{"(\\ (‸a) a)", "NIL", "does not read as a symbol"},
		{"(\\ (‸a) a)", "12", "does not read as a symbol"},
		{"(\\ (‸a) a)", "", "does not read as a symbol"},
		{control + "(def f (‸a) (for ((b . ARGV)) (list a b)))", "b", "cannot rename a to b: "},
		{control + "(module m (a) (def ‸a ()))\n(map 'm:a ARGV)", "z", "m:a is also quoted"},
		{control + "(fn (‸a b) b)", "&rest", "cannot rename a to &rest: "},
		{control + "(module m (a) (def ‸a ()))\n(setq m:b 1)", "b", "cannot rename a to b: "},
	} {
		_, err := editing(t, test.text).renamed(test.to)
		assert.ErrorContains(t, err, test.reason, "%s to %s", test.text, test.to)
	}
}

func TestRenameAcrossLoad(t *testing.T) {
	e := project(t).open("main.l", `(load "lib/thé lib.l") (‸twice 1)`)
	texts, err := e.renamed("double")
	require.NoError(t, err)
	assert.Equal(t, map[string]string{
		"main.l":        `(load "lib/thé lib.l") (double 1)`,
		"lib/thé lib.l": "# 😀\r\n(def double (n) (* 2 n))",
		"other.l":       "(load \"lib/thé lib.l\")\n(def main () (double 2))",
	}, texts)

	_, err = e.renamed("main")
	assert.ErrorContains(t, err, "main is a global already")
}

func TestRenameOfWhatALoadedFileExpects(t *testing.T) {
	e := newEditor(t).write("lib.l", "(def cost () rate)").write("other.l", `(load "lib.l") (setq rate 2)`)
	texts, err := e.open("main.l", `(load "lib.l") (setq ‸rate 1)`).renamed("price")
	require.NoError(t, err)
	assert.Equal(t, `(load "lib.l") (setq price 2)`, texts["other.l"])
}

func TestPrepareRename(t *testing.T) {
	e := editing(t, "(\\ (a-b?) \"😀\" a-‸b?)")
	prepared := ask[protocol.PrepareRenamePlaceholder](e, protocol.MethodTextDocumentPrepareRename, e.cursor)
	assert.Equal(t, "1:16 a-b?", e.show("main.l", prepared.Range))
	assert.Equal(t, "a-b?", prepared.Placeholder)

	e.open("main.l", "(\\ (‸a) (eval 'a))")
	_, err := client.Call[protocol.PrepareRenamePlaceholder](e.Client, protocol.MethodTextDocumentPrepareRename, e.cursor)
	assert.ErrorContains(t, err, "eval")
}
