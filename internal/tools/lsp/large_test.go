package lsp

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.lsp.dev/protocol"
)

// Each request must come through a document that is far longer, wider or deeper than people write.
func TestLargeDocuments(t *testing.T) {
	const n = 5_000
	numbered := func(piece string) string {
		var text strings.Builder
		for i := range n {
			text.WriteString(strings.ReplaceAll(piece, "@", fmt.Sprint(i)))
		}
		return text.String()
	}
	for name, text := range map[string]string{
		"one line of emoji":  `(\ (x) ` + numbered(`(list "😀" x) `) + "‸x)",
		"definitions":        numbered("(def f@ (x) x)\n") + `(\ (x) ‸x)`,
		"nested definitions": numbered("(def f@ (x) ") + "‸x" + strings.Repeat(")", n),
		"nested lambdas":     `(\ (x) ` + numbered(`(\ (y@) x `) + "‸x" + strings.Repeat(")", n+1),
		"nested shadows":     numbered("(let ((x . 1)) ") + "‸x" + strings.Repeat(")", n),
		"one wide let":       "(let (" + numbered("(y@ . 1) ") + "(x . 1)) ‸x)",
	} {
		t.Run(name, func(t *testing.T) {
			e := editing(t, text)
			_, err := e.Diagnostics(e.id("main.l").URI, 1)
			require.NoError(t, err)
			assert.Contains(t, e.hover(), "at distance")
			assert.Contains(t, labels(e.completions()), "car")
			assert.Greater(t, len(ask[protocol.SemanticTokens](e, protocol.MethodTextDocumentSemanticTokensFull, e.cursor).Data), n)
			symbols := ask[[]protocol.DocumentSymbol](e, protocol.MethodTextDocumentDocumentSymbol, e.cursor)
			assert.Equal(t, strings.Count(text, "(def"), strings.Count(showSymbols(symbols), "(f"))
			edit := ask[protocol.WorkspaceEdit](e, protocol.MethodTextDocumentRename, protocol.RenameParams{TextDocumentPositionParams: e.cursor, NewName: "z"})
			assert.GreaterOrEqual(t, len(edit.Changes[e.id("main.l").URI]), 2)
		})
	}
}
