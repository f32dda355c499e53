package lsp

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.lsp.dev/protocol"
)

func TestDefinition(t *testing.T) {
	for text, want := range map[string][]string{
		"(def f (x) (let ((x . x)) ‸x))":                      {"main.l:1:19 x"},
		"(def f (x) (let ((x . ‸x)) x))":                      {"main.l:1:9 x"},
		"(let (((a . b) . ARGV)) (<- '‸b a))":                 {"main.l:1:13 b"},
		"(let ((f . (\\ () (‸g))) (g . (\\ () 1))) f)":        {"main.l:1:25 g"},
		"(g‸)\n(def g ())":                                    {"main.l:2:6 g"},
		"(‸car ARGV)":                                         nil,
		control + "(collect ((a . ARGV) ((b) . a)) ‸b)":       {"main.l:2:24 b"},
		control + "(def f (a) (template (a ($ ‸a))))":         {"main.l:2:9 a"},
		control + "(module m (f) (def f () (‸g)) (def g ()))": {"main.l:2:35 g"},
		control + "(module m (f) (def f () 1))\n(m:‸f)":       {"main.l:2:20 f"},
	} {
		assert.Equal(t, want, editing(t, text).definition(), text)
	}
}

// project has two scripts that share a file, and one that has nothing to do with them.
func project(t *testing.T) *editor {
	e := newEditor(t).write("lib/thé lib.l", "# 😀\r\n(def twice (n) (* 2 n))")
	e.write("other.l", "(load \"lib/thé lib.l\")\n(def main () (twice 2))")
	return e.write("alone.l", "(def twice () 2)\n(twice)").write(".hidden/old.l", `(load "../lib/thé lib.l") (twice 1)`)
}

func TestAcrossLoad(t *testing.T) {
	e := project(t).open("main.l", "(load \"lib/thé lib.l\")\n(def main () (‸twice 1))")
	assert.Equal(t, []string{"lib/thé lib.l:2:6 twice"}, e.definition())
	assert.ElementsMatch(t, []string{"main.l:2:15 twice", "other.l:2:15 twice"}, e.references(false))
	assert.ElementsMatch(t, []string{"lib/thé lib.l:2:6 twice", "main.l:2:15 twice", "other.l:2:15 twice"}, e.references(true))

	e.open("main.l", "(load \"lib/thé lib.l\")\n(def ‸main ())")
	assert.Equal(t, []string{"main.l:2:6 main"}, e.references(true), "the other script has a main of its own")

	e.open("main.l", `(load "lib/‸thé lib.l")`)
	assert.Equal(t, []string{"lib/thé lib.l:1:1 "}, e.definition())

	e.open("lib/thé lib.l", "(def ‸twice (n) (* 2 n))")
	assert.Equal(t, []string{"other.l:2:15 twice"}, e.references(false))
}

func TestAFileThatIsOpenThroughALink(t *testing.T) {
	e := newEditor(t).write("real/lib.l", "")
	if err := os.Symlink("real", filepath.Join(e.folder, "link")); err != nil {
		t.Skip(err)
	}
	e.open("link/lib.l", "(def f ())").open("main.l", `(load "real/lib.l") (‸f)`)
	assert.Equal(t, []string{"link/lib.l:1:6 f"}, e.definition())
}

func TestASearchThatIsCutShortSaysSo(t *testing.T) {
	e := newEditor(t).write("a.l", "").write("b.l", "").write("c.l", "")
	search := folderSearch{texts: map[string]string{}, left: 2}
	search.read(e.folder)
	assert.Len(t, search.texts, 2)
	assert.Negative(t, search.left)
}

func TestHighlights(t *testing.T) {
	e := editing(t, "(def f (n) (<- 'n (+ ‸n 1)) (\\ (n) n) 'n)")
	var shown []string
	for _, h := range ask[[]protocol.DocumentHighlight](e, protocol.MethodTextDocumentDocumentHighlight, e.cursor) {
		shown = append(shown, fmt.Sprint(e.show("main.l", h.Range), " ", h.Kind == protocol.DocumentHighlightKindWrite))
	}
	assert.ElementsMatch(t, []string{"1:9 n true", "1:17 n true", "1:22 n false"}, shown)
}

func showSymbols(symbols []protocol.DocumentSymbol) string {
	var shown []string
	for _, sym := range symbols {
		text := sym.Name
		if sym.Kind == protocol.SymbolKindFunction {
			text = *sym.Detail
		}
		if sym.Children != nil {
			text += " {" + showSymbols(sym.Children) + "}"
		}
		shown = append(shown, text)
	}
	return strings.Join(shown, ", ")
}

func TestDocumentSymbols(t *testing.T) {
	for text, want := range map[string]string{
		"(setq n 0) (setq n 1) (def f (a) (let ((b . 1) (g . (\\ (c) c))) g))":      "n, (f a) {(g c)}",
		"(def open (a\n(def closed ())":                                             "(open a), (closed)",
		control + "(defn f (&optional a) a) (module m (g) (setq n 0) (def g () n))": "(f &optional a), m {n, (g)}",
	} {
		e := editing(t, text)
		params := protocol.DocumentSymbolParams{TextDocument: e.id("main.l")}
		assert.Equal(t, want, showSymbols(ask[[]protocol.DocumentSymbol](e, protocol.MethodTextDocumentDocumentSymbol, params)), text)
	}
}

func TestFlatSymbols(t *testing.T) {
	e := newEditorWith(t, Options{}, "{}").write("lib.l", "(def read-all ()) (def other ())").open("main.l", `(load "lib.l") (setq real 1)`)
	own := ask[[]protocol.SymbolInformation](e, protocol.MethodTextDocumentDocumentSymbol, protocol.DocumentSymbolParams{TextDocument: e.id("main.l")})
	require.Len(t, own, 1)
	assert.Equal(t, "1:16 (setq real 1)", e.show("main.l", own[0].Location.Range))

	var places []protocol.Location
	for _, sym := range ask[[]protocol.SymbolInformation](e, protocol.MethodWorkspaceSymbol, protocol.WorkspaceSymbolParams{Query: "RaL"}) {
		places = append(places, sym.Location)
	}
	assert.Equal(t, []string{"main.l:1:16 (setq real 1)", "lib.l:1:1 (def read-all ())"}, e.showAll(places))
}
