package lsp

import (
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/mnml/mnml/internal/analysis"
	"github.com/mnml/mnml/internal/tools/format"
	"github.com/mnml/mnml/internal/tools/lsp/buffer"
)

const scratch = "untitled:scratch"

// sealed returns a running server that may read no file, with one document open.
// Its handlers are called directly, so that a fault in one is not turned into an error.
func sealed(t require.TestingT, text string, encoding protocol.PositionEncodingKind) *server {
	s := &server{workspace: workspace{encoding: encoding}, stage: running, out: io.Discard, client: abilities{true, true, true, false}}
	require.NoError(t, s.didOpen(&protocol.DidOpenTextDocumentParams{TextDocument: protocol.TextDocumentItem{URI: scratch, Text: text}}))
	return s
}

func publication(t require.TestingT, s *server) string {
	var out bytes.Buffer
	s.out = &out
	require.NoError(t, s.publish(s.documents[0]))
	return out.String()
}

// afterEdits applies edits that must not overlap.
func afterEdits(t require.TestingT, text string, encoding protocol.PositionEncodingKind, edits []protocol.TextEdit) string {
	b, limit := buffer.New(text, encoding), len(text)
	for _, edit := range lastFirst(edits) {
		start, end := b.Span(edit.Range)
		require.LessOrEqual(t, end, limit)
		text, limit = text[:start]+edit.NewText+text[end:], start
	}
	return text
}

// meanings says for each name in the document which is the first that has the same binding.
func meanings(s *server) (firsts []int) {
	v, seen := s.viewOf(s.documents[0]), map[*analysis.Binding]int{}
	for i, mention := range v.file.Mentions {
		if _, known := seen[mention.Binding]; !known {
			seen[mention.Binding] = i
		}
		firsts = append(firsts, seen[mention.Binding])
	}
	return firsts
}

// FuzzDocument changes a document, and then asks every question at the place of the change.
func FuzzDocument(f *testing.F) {
	for _, text := range []string{
		"(def f (a b) \"doc\"\r\n  (let ((c . a) ((d . e) . b))\r\n    (\\ () (<- 'c \"😀\") d)))\r\n(f 1 2)",
		"(setq é ^😀) # comment\r(let ((a 1)) (prnl a `(b) ~c\n(with '((a . 1)) (eval 'é))",
		"(def g (n . body) (fluid ((x . 1)) (cond n (nil? . x) (_ . (match n ((a _) . 1))))))",
		control + "(defn f (a &optional (b . a) &rest c) (for ((x . c)) (escape k (k (template (a ($ x) ($@ b)))))))",
		control + "(module m (f) (setq n 0) (def f () (collect ((x . n)) (ifs x (fn () n)))))\n(m:f)",
		"\uFEFF(load \"lib.l\" 'term) (while T (catch car (|> 1 (+ 1))) \"open",
	} {
		for column := range uint8(4) {
			f.Add(text, column%2, 5+3*column, column%2, 5+4*column, "", "a", column)
		}
	}
	encodings := []protocol.PositionEncodingKind{protocol.PositionEncodingKindUTF16, protocol.PositionEncodingKindUTF8, protocol.PositionEncodingKindUTF32}
	f.Fuzz(func(t *testing.T, text string, line, column, endLine, endColumn uint8, inserted, newName string, choice uint8) {
		// JSON carries nothing but UTF-8.
		text, inserted, newName = strings.ToValidUTF8(text, "?"), strings.ToValidUTF8(inserted, "?"), strings.ToValidUTF8(newName, "?")
		encoding, id := encodings[int(choice)%len(encodings)], protocol.TextDocumentIdentifier{URI: scratch}
		change := protocol.TextEdit{NewText: inserted, Range: protocol.Range{
			Start: protocol.Position{Line: uint32(line), Character: uint32(column)},
			End:   protocol.Position{Line: uint32(endLine), Character: uint32(endColumn)},
		}}
		s := sealed(t, text, encoding)
		publication(t, s)
		changed, err := protocol.Marshal(&protocol.DidChangeTextDocumentParams{
			TextDocument:   protocol.VersionedTextDocumentIdentifier{TextDocumentIdentifier: id},
			ContentChanges: []protocol.TextDocumentContentChangeEvent{&protocol.TextDocumentContentChangePartial{Range: change.Range, Text: inserted}},
		})
		require.NoError(t, err)
		require.NoError(t, act(changed, s.didChange))
		text = afterEdits(t, text, encoding, []protocol.TextEdit{change})
		require.Equal(t, text, s.documents[0].Text())

		place := protocol.TextDocumentPositionParams{TextDocument: id, Position: change.Range.Start}
		params, err := protocol.Marshal(&place)
		require.NoError(t, err)
		for _, method := range []string{"hover", "definition", "references", "documentHighlight", "documentSymbol",
			"completion", "signatureHelp", "semanticTokens/full", "codeAction"} {
			_, err := s.answer(jsonrpc2.NewCall(jsonrpc2.NewNumberID(1), "textDocument/"+method, params))
			require.NoError(t, err, method)
		}
		require.Equal(t, publication(t, sealed(t, text, encoding)), publication(t, s), "the diagnostics of a fresh document")

		edits, err := s.formatting(&protocol.DocumentFormattingParams{TextDocument: id})
		require.NoError(t, err)
		if formatted, err := format.Source([]byte(text), format.Options{}); err == nil {
			require.Equal(t, string(formatted), afterEdits(t, text, encoding, edits))
		} else {
			require.Empty(t, edits)
		}

		if edit, err := s.rename(&protocol.RenameParams{TextDocumentPositionParams: place, NewName: newName}); err == nil {
			renamed := afterEdits(t, text, encoding, edit.Changes[scratch])
			require.Equal(t, meanings(s), meanings(sealed(t, renamed, encoding)), "%q became %q", text, renamed)
		}
	})
}
