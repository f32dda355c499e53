package lsp

import (
	"cmp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.lsp.dev/protocol"
)

// labels returns the completions in the order in which an editor sorts them.
func labels(items []protocol.CompletionItem) (all []string) {
	slices.SortStableFunc(items, func(a, b protocol.CompletionItem) int {
		first, _ := a.SortText.Get()
		second, _ := b.SortText.Get()
		return cmp.Or(cmp.Compare(first, second), cmp.Compare(a.Label, b.Label))
	})
	for _, item := range items {
		all = append(all, item.Label)
	}
	return all
}

func TestCompletionIsInnermostFirst(t *testing.T) {
	for text, want := range map[string]string{
		"(setq zq-a 1) (def f (zq-b) (let ((zq-c . 1)) (+ zq‸)))":          "zq-c zq-b zq-a",
		"(def f (zq-b)\n  (let ((zq-c . 1))\n    (+ (zq‸\n(def zq-a ())":   "zq-c zq-b zq-a",
		"(def f (zq-b) (let ((zq-c . 1) (zq-d . zq‸":                       "zq-c zq-b",
		"(def f (zq) (let ((zq . 1)) (<- 'zq‸":                             "zq",
		"(let ((zq-a . 1)) zq-a)\n(list zq‸)":                              "",
		"(let ((zq-a . 1)) (def f () zq‸))":                                "",
		"(load 'itera‸":                                                    "iterators",
		"(def zq‸ ())":                                                     "",
		"(setq zq 1) \"zq‸\"":                                              "",
		"(setq zq 1) # zq‸":                                                "",
		"(setq zq 1) # ‸":                                                  "",
		control + "(for ((zq-a . ARGV) ((zq-b) . zq-a)) (escape zq-c (zq‸": "zq-c zq-b zq-a",
		control + "(defn f (zq-a &optional (zq-b . zq‸) zq-c))":            "zq-a",
		control + "(module m (zq) (def zq ()))\n(zq‸":                      "m:zq",
	} {
		assert.Equal(t, want, strings.Join(labels(editing(t, text).completions()), " "), text)
	}
}

func TestCompletionWhereNothingIsTyped(t *testing.T) {
	all := labels(editing(t, "(def zzz (b)\n  (let ((c . 1))\n    (list ‸").completions())
	require.Greater(t, len(all), 100)
	assert.Equal(t, []string{"c", "b", "zzz"}, all[:3])
	assert.Subset(t, all, []string{"car", "let", "NIL"})
}

func TestACompletionReplacesTheWholeName(t *testing.T) {
	e := editing(t, "(def zq:a-b (x) \"Its doc.\" x)\n\"😀\" (zq:a-‸")
	items := e.completions()
	require.Len(t, items, 1)
	assert.Equal(t, protocol.NewOptional("(zq:a-b x)"), items[0].Detail)
	assert.Equal(t, plainText("Its doc."), items[0].Documentation)
	require.IsType(t, &protocol.TextEdit{}, items[0].TextEdit)
	assert.Equal(t, "2:7 zq:a-", e.show("main.l", items[0].TextEdit.(*protocol.TextEdit).Range))
}

func TestSignatureHelp(t *testing.T) {
	const capabilities = `{"textDocument": {"signatureHelp": {"signatureInformation": {"parameterInformation": {"labelOffsetSupport": true}}}}}`
	const f = "(def f (a (b . c) . body))\n"
	for text, want := range map[string]string{
		f + "(f ‸":                         "(f «a» (b . c) . body)",
		f + "(f 1‸":                        "(f «a» (b . c) . body)",
		f + "(f 1 ‸)":                      "(f a «(b . c)» . body)",
		f + "(f (+ 1 2)\n  \"a ‸":          "(f a «(b . c)» . body)",
		f + "(f 1 2 3 4 ‸\n(def g ())":     "(f a (b . c) . «body»)",
		f + "(f '(car ‸":                   "(f «a» (b . c) . body)",
		f + "(f 1 2)‸":                     "",
		f + "‸(f 1 2)":                     "",
		"(list (+ 1 2 3 ‸":                 "(+ A «B» ...)",
		"(let ((car . ‸":                   "(let «((PATTERN . EXPR) ...)» . BODY)",
		"(let ((g . (\\ (x é) x))) (g 1 ‸": "(g x «é»)",
		"(table:of 1 2 3 4 ‸":              "(table:of «[KEY» VALUE ...])",
		control + "(defn g (a &optional b &rest more))\n(g 1 2 3 4 ‸": "(g a &optional b &rest «more»)",
	} {
		e, shown := newEditorWith(t, Options{}, capabilities).open("main.l", text), ""
		if help := ask[*protocol.SignatureHelp](e, protocol.MethodTextDocumentSignatureHelp, e.cursor); help != nil {
			active, _ := help.ActiveParameter.Get()
			usage := help.Signatures[0].Label
			switch label := help.Signatures[0].Parameters[active].Label.(type) {
			case protocol.String:
				shown = strings.Replace(usage, string(label), "«"+string(label)+"»", 1)
			case protocol.ParameterInformationLabelTuple:
				shown = usage[:label[0]] + "«" + usage[label[0]:label[1]] + "»" + usage[label[1]:]
			}
		}
		assert.Equal(t, want, shown, text)
	}
}
