package lsp

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.lsp.dev/protocol"
)

func TestDiagnosticsFollowTheText(t *testing.T) {
	e := editing(t, "(def area (width)\r\n  (let ((border . 2))\r\n    (list \"😀\" widht)))\r\n")
	assert.Equal(t, []string{
		"2:10 border: warning: border is bound but never used",
		"3:16 widht: error: widht is not bound; did you mean width?",
	}, e.problems("main.l", e.version))

	e.replace("main.l", "widht", "width\rborder")
	assert.Empty(t, e.problems("main.l", e.version))

	e.version++
	tell(e, protocol.MethodTextDocumentDidChange, protocol.DidChangeTextDocumentParams{
		TextDocument:   protocol.VersionedTextDocumentIdentifier{TextDocumentIdentifier: e.id("main.l"), Version: e.version},
		ContentChanges: []protocol.TextDocumentContentChangeEvent{&protocol.TextDocumentContentChangeWholeDocument{Text: "(qqq)"}},
	})
	assert.Len(t, e.problems("main.l", e.version), 1)

	tell(e, protocol.MethodTextDocumentDidClose, protocol.DidCloseTextDocumentParams{TextDocument: e.id("main.l")})
	assert.Empty(t, e.problems("main.l", 0))
}

func TestAHalfTypedFormLeavesTheOthersChecked(t *testing.T) {
	e := editing(t, "(def half (a)\n  (+ a\n(def whole (b) (half ‸b) zzz)\n")
	problems := strings.Join(e.problems("main.l", e.version), "\n")
	assert.Contains(t, problems, "is not closed")
	assert.Contains(t, problems, "3:25 zzz: error: zzz is not bound")
	assert.NotContains(t, problems, "half is not bound")
	assert.Equal(t, []string{"main.l:3:13 b"}, e.definition())
}

func TestAByteOrderMarkShiftsNothing(t *testing.T) {
	e := editing(t, "\uFEFF(list qqq)")
	assert.Equal(t, []string{"1:8 qqq: error: qqq is not bound"}, e.problems("main.l", e.version))
}

func TestNothingIsEvaluated(t *testing.T) {
	e := newEditor(t)
	e.open("main.l", "(list `(spit \""+e.folder+"/made\" \"x\") ‸car)")
	assert.Empty(t, e.problems("main.l", e.version))
	assert.NotEmpty(t, e.hover())
	assert.NoFileExists(t, e.folder+"/made")
}

func TestCompat(t *testing.T) {
	const text = "(def show () depth)\n(let ((depth . 1)) (show))"
	assert.Len(t, editing(t, text).problems("main.l", 1), 1)
	assert.Empty(t, newEditorWith(t, Options{Compat: true}, modern).open("main.l", text).problems("main.l", 1))
}

func TestADocumentWithoutAFile(t *testing.T) {
	e := newEditor(t)
	tell(e, protocol.MethodTextDocumentDidOpen, protocol.DidOpenTextDocumentParams{
		TextDocument: protocol.TextDocumentItem{URI: "untitled:Untitled-1", Version: 1, Text: "(qqq)"},
	})
	diagnostics, err := e.Diagnostics("untitled:Untitled-1", 1)
	require.NoError(t, err)
	assert.Len(t, diagnostics, 1)
}

func TestAnUnsavedChangeReachesTheScriptsThatLoadIt(t *testing.T) {
	e := newEditor(t).write("lib.l", "(def saved () 1)").open("main.l", `(load "lib.l") (unsaved)`)
	assert.Len(t, e.problems("main.l", 1), 1)
	e.open("lib.l", "(def saved () 1)")
	assert.Len(t, e.problems("main.l", 1), 1)
	e.replace("lib.l", "saved", "unsaved")
	assert.Empty(t, e.problems("main.l", 1))
	tell(e, protocol.MethodTextDocumentDidClose, protocol.DidCloseTextDocumentParams{TextDocument: e.id("lib.l")})
	assert.Len(t, e.problems("main.l", 1), 1)
}

func TestAFileMayUseTheNamesOfTheScriptThatLoadsIt(t *testing.T) {
	e := newEditor(t).write("main.l", `(load "parts/all.l") (setq rate 3) (its own mistake)`).write("parts/all.l", `(load "cost.l")`)
	e.write("other.l", `(setq tax "cost.l")`).write("parts/cost.l", "").open("parts/cost.l", "(def cost () (* rate tax))")
	problems := e.problems("parts/cost.l", e.version)
	require.Len(t, problems, 1)
	assert.Contains(t, problems[0], "tax is not bound")
}

func TestTypingALoadReachesTheLoadedFile(t *testing.T) {
	e := newEditor(t).open("lib.l", "(def cost () rate)")
	assert.Len(t, e.problems("lib.l", 1), 1)
	e.open("main.l", "(setq rate 3) HERE")
	assert.Len(t, e.problems("lib.l", 1), 1)
	e.replace("main.l", "HERE", `(load "lib.l")`)
	assert.Empty(t, e.problems("lib.l", 1))
}

func TestAnErrorInALoadedFileShowsAtTheLoad(t *testing.T) {
	e := newEditor(t).write("lib.l", "(def f () 1)\n(f))").open("main.l", `(load "lib.l")`)
	assert.Equal(t, []string{`1:1 (load "lib.l"): error: line 2 of lib.l: this ) closes nothing`}, e.problems("main.l", e.version))
}

func TestAFileThatChangesOnTheDiskIsReadAgain(t *testing.T) {
	e := newEditor(t).write("lib.l", "(def f () 1)").open("main.l", `(load "lib.l") (‸f)`)
	assert.Equal(t, []string{"lib.l:1:6 f"}, e.definition())
	e.write("lib.l", "\n(def f () 1)")
	assert.Equal(t, []string{"lib.l:2:6 f"}, e.definition())
}

func TestQuickFixes(t *testing.T) {
	for text, want := range map[string]string{
		"(let ((‸a 1)) (+ a 1))":                        "(let ((a . 1)) (+ a 1))",
		"(let ((a (+ 1 ‸2))) (+ a 1))":                  "(let ((a . (+ 1 2))) (+ a 1))",
		"(def f (width) \"😀\" wi‸dht)":                  "(def f (width) \"😀\" width)",
		"‸(def f (width) widht)":                        "(def f (width) width)",
		"(def f (width height) widht hieght‸)":          "(def f (width height) widht height)",
		"#!/bin/mnml\r\n(‸ifs ARGV 1 2)\r\n":            "#!/bin/mnml\r\n(load 'control)\r\n(ifs ARGV 1 2)\r\n",
		"(‸for ((x . ARGV)) (prinl x))\n(ifs ARGV 1 2)": "(load 'control)\n(for ((x . ARGV)) (prinl x))\n(ifs ARGV 1 2)",
		"(def f (width) widht)\n‸":                      "",
	} {
		e := editing(t, text)
		actions := ask[[]protocol.CodeAction](e, protocol.MethodTextDocumentCodeAction, protocol.CodeActionParams{
			TextDocument: e.id("main.l"), Range: protocol.Range{Start: e.cursor.Position, End: e.cursor.Position},
		})
		fixed := ""
		if len(actions) > 0 {
			fixed = e.edited("main.l", actions[0].Edit.Changes[e.id("main.l").URI])
		}
		assert.Equal(t, want, fixed, text)
	}
}

func TestFormatting(t *testing.T) {
	format := func(e *editor) []protocol.TextEdit {
		return ask[[]protocol.TextEdit](e, protocol.MethodTextDocumentFormatting, protocol.DocumentFormattingParams{TextDocument: e.id("main.l")})
	}
	e := editing(t, "(def f (a)\r\n(list \"😀\"   a\r\n) )")
	e.apply("main.l", format(e)...)
	assert.Equal(t, "(def f (a)\r\n  (list \"😀\" a))\r\n", e.buffers["main.l"].Text())
	assert.Empty(t, format(e))

	e = editing(t, "(list   1)\n(list")
	assert.Empty(t, format(e))
	assert.Equal(t, []string{"not formatted, because of line 2: the list that opens here is not closed"}, e.Shown)
}
