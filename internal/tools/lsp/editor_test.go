package lsp

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/stretchr/testify/require"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/mnml/mnml/internal/tools/lsp/buffer"
	"github.com/mnml/mnml/internal/tools/lsp/client"
)

// caret marks the cursor in the text of a test.
const caret = "‸"

const control = "(load 'control)\n"

// tester is what the tests and the properties have in common.
type tester interface {
	require.TestingT
	Helper()
	Cleanup(func())
}

// editor drives a server as an editor would, on a folder of its own.
type editor struct {
	*client.Client
	t        tester
	folder   string
	encoding protocol.PositionEncodingKind
	buffers  map[string]*buffer.Buffer // of the open files, by name
	version  int32
	cursor   protocol.TextDocumentPositionParams
}

// modern are the capabilities of a current editor that offers only UTF-16.
const modern = `{"textDocument": {"hover": {"contentFormat": ["plaintext"]},
	"documentSymbol": {"hierarchicalDocumentSymbolSupport": true}}}`

func newEditor(t tester) *editor { return newEditorWith(t, Options{}, modern) }

func newEditorWith(t tester, options Options, capabilities string) *editor {
	folder, err := os.MkdirTemp("", "my café #1 ")
	require.NoError(t, err)
	serverIn, toServer := io.Pipe()
	fromServer, serverOut := io.Pipe()
	var log strings.Builder
	status := make(chan int)
	go func() { status <- Serve(serverIn, serverOut, &log, options) }()

	e := &editor{Client: client.New(toServer, fromServer), t: t, folder: realPath(folder), buffers: map[string]*buffer.Buffer{}}
	t.Cleanup(func() {
		ask[*struct{}](e, protocol.MethodShutdown, struct{}{})
		tell(e, protocol.MethodExit, struct{}{})
		require.Equal(t, 0, <-status)
		require.Empty(t, log.String())
		require.NoError(t, toServer.Close())
		require.NoError(t, os.RemoveAll(folder))
	})
	params := protocol.InitializeParams{}
	params.WorkspaceFolders = protocol.NewNullable([]protocol.WorkspaceFolder{{URI: uri.File(e.folder)}})
	require.NoError(t, protocol.Unmarshal([]byte(capabilities), &params.Capabilities))
	e.encoding = ask[protocol.InitializeResult](e, protocol.MethodInitialize, params).Capabilities.PositionEncoding
	tell(e, protocol.MethodInitialized, struct{}{})
	return e
}

// editing returns an editor with a text open as main.l.
func editing(t tester, text string) *editor { return newEditor(t).open("main.l", text) }

func ask[Result, Params any](e *editor, method string, params Params) Result {
	e.t.Helper()
	result, err := client.Call[Result](e.Client, method, params)
	require.NoError(e.t, err, method)
	return result
}

func tell[Params any](e *editor, method string, params Params) {
	require.NoError(e.t, client.Notify(e.Client, method, params))
}

func (e *editor) id(name string) protocol.TextDocumentIdentifier {
	return protocol.TextDocumentIdentifier{URI: uri.File(filepath.Join(e.folder, name))}
}

func (e *editor) nameOf(address uri.URI) string {
	name, err := filepath.Rel(e.folder, address.FsPath())
	require.NoError(e.t, err)
	return filepath.ToSlash(name)
}

// write makes a file, without telling the server.
func (e *editor) write(name, text string) *editor {
	path := filepath.Join(e.folder, name)
	require.NoError(e.t, os.MkdirAll(filepath.Dir(path), 0o755))
	require.NoError(e.t, os.WriteFile(path, []byte(text), 0o644))
	return e
}

// open opens a text that is not saved, and puts the cursor at its caret.
func (e *editor) open(name, text string) *editor {
	before, after, _ := strings.Cut(text, caret)
	e.buffers[name] = buffer.New(before+after, e.encoding)
	e.cursor = protocol.TextDocumentPositionParams{TextDocument: e.id(name), Position: e.buffers[name].Position(len(before))}
	e.version++
	tell(e, protocol.MethodTextDocumentDidOpen, protocol.DidOpenTextDocumentParams{
		TextDocument: protocol.TextDocumentItem{URI: e.id(name).URI, Version: e.version, Text: before + after},
	})
	return e
}

// apply makes edits to an open file, and sends each as a change.
func (e *editor) apply(name string, edits ...protocol.TextEdit) {
	e.version++
	params := protocol.DidChangeTextDocumentParams{
		TextDocument: protocol.VersionedTextDocumentIdentifier{TextDocumentIdentifier: e.id(name), Version: e.version},
	}
	for _, edit := range lastFirst(edits) {
		e.buffers[name].Replace(edit.Range, edit.NewText)
		params.ContentChanges = append(params.ContentChanges, &protocol.TextDocumentContentChangePartial{Range: edit.Range, Text: edit.NewText})
	}
	tell(e, protocol.MethodTextDocumentDidChange, params)
}

func lastFirst(edits []protocol.TextEdit) []protocol.TextEdit {
	return slices.SortedFunc(slices.Values(edits), func(a, b protocol.TextEdit) int {
		return cmp.Or(cmp.Compare(b.Range.Start.Line, a.Range.Start.Line), cmp.Compare(b.Range.Start.Character, a.Range.Start.Character))
	})
}

// replace changes the first occurrence of a text in an open file.
func (e *editor) replace(name, old, text string) {
	start := strings.Index(e.buffers[name].Text(), old)
	require.GreaterOrEqual(e.t, start, 0, old)
	e.apply(name, protocol.TextEdit{Range: e.buffers[name].Range(start, start+len(old)), NewText: text})
}

// copyOf returns the text of a file as the editor sees it, open or not.
func (e *editor) copyOf(name string) *buffer.Buffer {
	if open := e.buffers[name]; open != nil {
		return buffer.New(open.Text(), e.encoding)
	}
	text, err := os.ReadFile(filepath.Join(e.folder, name))
	require.NoError(e.t, err)
	return buffer.New(string(text), e.encoding)
}

// edited returns what a file would hold after some edits.
func (e *editor) edited(name string, edits []protocol.TextEdit) string {
	b := e.copyOf(name)
	for _, edit := range lastFirst(edits) {
		b.Replace(edit.Range, edit.NewText)
	}
	return b.Text()
}

// show gives a range as LINE:COLUMN, from 1, and its text.
func (e *editor) show(name string, r protocol.Range) string {
	b := e.copyOf(name)
	start, end := b.Span(r)
	return fmt.Sprintf("%d:%d %s", r.Start.Line+1, r.Start.Character+1, b.Text()[start:end])
}

func (e *editor) showAll(places []protocol.Location) (shown []string) {
	for _, place := range places {
		name := e.nameOf(place.URI)
		shown = append(shown, name+":"+e.show(name, place.Range))
	}
	return shown
}

// problems waits for the next diagnostics of a file that are of a version or a later one.
func (e *editor) problems(name string, version int32) (shown []string) {
	diagnostics, err := e.Diagnostics(e.id(name).URI, version)
	require.NoError(e.t, err)
	for _, d := range diagnostics {
		severity := map[protocol.DiagnosticSeverity]string{protocol.DiagnosticSeverityError: "error", protocol.DiagnosticSeverityWarning: "warning"}
		shown = append(shown, fmt.Sprintf("%s: %s: %s", e.show(name, d.Range), severity[d.Severity], d.Message))
	}
	return shown
}

func (e *editor) hover() string {
	hover := ask[*protocol.Hover](e, protocol.MethodTextDocumentHover, e.cursor)
	if hover == nil {
		return ""
	}
	require.IsType(e.t, &protocol.MarkupContent{}, hover.Contents)
	return hover.Contents.(*protocol.MarkupContent).Value
}

func (e *editor) definition() []string {
	return e.showAll(ask[[]protocol.Location](e, protocol.MethodTextDocumentDefinition, e.cursor))
}

func (e *editor) references(withDeclaration bool) []string {
	return e.showAll(ask[[]protocol.Location](e, protocol.MethodTextDocumentReferences, protocol.ReferenceParams{
		TextDocumentPositionParams: e.cursor, Context: protocol.ReferenceContext{IncludeDeclaration: withDeclaration},
	}))
}

// renamed returns the texts of the files that a rename would change.
func (e *editor) renamed(to string) (map[string]string, error) {
	edit, err := client.Call[protocol.WorkspaceEdit](e.Client, protocol.MethodTextDocumentRename,
		protocol.RenameParams{TextDocumentPositionParams: e.cursor, NewName: to})
	texts := map[string]string{}
	for address, edits := range edit.Changes {
		texts[e.nameOf(address)] = e.edited(e.nameOf(address), edits)
	}
	return texts, err
}

func (e *editor) completions() []protocol.CompletionItem {
	return ask[protocol.CompletionList](e, protocol.MethodTextDocumentCompletion, e.cursor).Items
}
