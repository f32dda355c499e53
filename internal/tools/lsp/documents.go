package lsp

import (
	"errors"
	"fmt"
	"slices"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/mnml/mnml/internal/analysis/outline"
	"github.com/mnml/mnml/internal/tools/format"
	"github.com/mnml/mnml/internal/tools/lsp/buffer"
	"github.com/mnml/mnml/value"
)

// source is a text under the name by which the editor knows it.
type source struct {
	*buffer.Buffer
	uri uri.URI
}

func (s source) rangeOf(span outline.Span) protocol.Range { return s.Range(span.Start, span.End) }

func (s source) locate(span outline.Span) protocol.Location {
	return protocol.Location{URI: s.uri, Range: s.rangeOf(span)}
}

// document is a text that is open in the editor, and may differ from its file.
type document struct {
	source
	version int32
	path    string // without links; for a text that has no file, its URI

	program   *program // nil until it is needed, and after a change to any of its files
	published bool     // the editor has the problems of that program
	loaders   []string // the scripts that load it; nil until they have been searched for
	loads     []string // what it loaded when it was last analysed
}

func (doc *document) forgetProgram() { doc.program, doc.published = nil, false }

func pathOf(address uri.URI) string {
	if !address.IsFile() {
		return string(address)
	}
	return realPath(address.FsPath())
}

// document returns the open document that a message names.
func (w *workspace) document(id protocol.TextDocumentIdentifier) (*document, error) {
	for _, doc := range w.documents {
		if doc.uri == id.URI {
			return doc, nil
		}
	}
	return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "the document %q is not open", string(id.URI))
}

// remove takes a document off the list of those that are open.
func (w *workspace) remove(address uri.URI) {
	w.documents = slices.DeleteFunc(w.documents, func(doc *document) bool { return doc.uri == address })
}

func (s *server) didOpen(params *protocol.DidOpenTextDocumentParams) error {
	item := params.TextDocument
	if item.URI == "" {
		return errors.New("the document has no URI")
	}
	s.remove(item.URI)
	doc := &document{source: source{buffer.New(item.Text, s.encoding), item.URI}, version: item.Version, path: pathOf(item.URI)}
	s.documents = append(s.documents, doc)
	s.forgetFiles()
	return nil
}

// changeParams stands for protocol.DidChangeTextDocumentParams, which takes a change with a bad range for a whole new text.
type changeParams struct {
	TextDocument   protocol.VersionedTextDocumentIdentifier `json:"textDocument"`
	ContentChanges []protocol.LSPAny                        `json:"contentChanges"`
}

type change struct {
	Range *protocol.Range `json:"range"` // nil for the whole text
	Text  *string         `json:"text"`
}

func (s *server) didChange(params *changeParams) error {
	doc, err := s.document(params.TextDocument.TextDocumentIdentifier)
	if err != nil {
		return err
	}
	for _, encoded := range params.ContentChanges {
		var c change
		switch {
		case decode(encoded, &c) != nil || c.Text == nil:
			// The editor's text is unknown from here on, and an edit that was made for another would damage it.
			return errors.Join(s.close(doc), s.warn("the editor sent a change that cannot be read; open "+doc.path+" again"))
		case c.Range == nil:
			doc.Buffer = buffer.New(*c.Text, s.encoding)
		default:
			doc.Replace(*c.Range, *c.Text)
		}
	}
	doc.version = params.TextDocument.Version
	s.remove(doc.uri)
	s.documents = append(s.documents, doc)
	doc.forgetProgram()
	for _, other := range s.documents {
		if other.program != nil && other.program.has(doc.path) {
			other.forgetProgram()
		}
	}
	return nil
}

func (s *server) didClose(params *protocol.DidCloseTextDocumentParams) error {
	doc, err := s.document(params.TextDocument)
	if err != nil {
		return err
	}
	return s.close(doc)
}

func (s *server) close(doc *document) error {
	s.remove(doc.uri)
	s.forgetFiles()
	return notify(s, protocol.MethodTextDocumentPublishDiagnostics,
		&protocol.PublishDiagnosticsParams{URI: doc.uri, Diagnostics: []protocol.Diagnostic{}})
}

// formatting leaves alone a text that does not read. That is no error to show,
// since it has a diagnostic and an editor may format at every save.
func (s *server) formatting(params *protocol.DocumentFormattingParams) ([]protocol.TextEdit, error) {
	doc, err := s.document(params.TextDocument)
	if err != nil {
		return nil, err
	}
	formatted, err := format.Source([]byte(doc.Text()), format.Options{Compat: s.Compat})
	if unreadable, ok := errors.AsType[*value.Error](err); ok {
		line := doc.Position(int(unreadable.Pos)-1).Line + 1
		return nil, s.warn(fmt.Sprintf("not formatted, because of line %d: %s", line, unreadable.Message))
	} else if err != nil {
		return nil, refusal(err.Error())
	}
	return doc.EditsTo(string(formatted)), nil
}

// warn shows the user a message.
func (s *server) warn(message string) error {
	return notify(s, protocol.MethodWindowShowMessage, &protocol.ShowMessageParams{Type: protocol.MessageTypeWarning, Message: message})
}
