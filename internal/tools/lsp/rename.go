package lsp

import (
	"fmt"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/mnml/mnml/internal/analysis"
	"github.com/mnml/mnml/reader"
)

// renamable returns a cursor that knows all the mentions of the name at a place, or why no other name would do.
func (s *server) renamable(place protocol.TextDocumentPositionParams) (cursor, error) {
	at, err := s.cursor(place)
	if err == nil {
		at, err = s.everywhere(at)
	}
	if err != nil {
		return at, err
	}
	if at.mention == nil {
		return at, refusal("there is no name here to rename")
	}
	b, reason := at.mention.Binding, ""
	switch b.Kind {
	case analysis.Library, analysis.Host:
		reason = "it belongs to the library"
	case analysis.Unbound:
		reason = "nothing that can be seen here binds it"
	default:
		reason = b.Exposed()
	}
	if reason != "" {
		return at, refusal(fmt.Sprintf("cannot rename %s: %s", b.Name, reason))
	}
	return at, nil
}

// prepareRename lets an editor refuse before it asks for the name, and tells it how far a symbol reaches.
func (s *server) prepareRename(params *protocol.PrepareRenameParams) (*protocol.PrepareRenamePlaceholder, error) {
	at, err := s.renamable(params.TextDocumentPositionParams)
	if err != nil {
		return nil, err
	}
	return &protocol.PrepareRenamePlaceholder{Range: at.rangeOf(at.mention.Span), Placeholder: at.mention.Binding.Name}, nil
}

func (s *server) rename(params *protocol.RenameParams) (*protocol.WorkspaceEdit, error) {
	at, err := s.renamable(params.TextDocumentPositionParams)
	if err != nil {
		return nil, err
	}
	b, name := at.mention.Binding, params.NewName
	changes := map[uri.URI][]protocol.TextEdit{}
	switch {
	case name == b.Name:
		return &protocol.WorkspaceEdit{Changes: changes}, nil
	case !reader.IsSymbol(name):
		return nil, refusal(fmt.Sprintf("cannot rename %s to %q, which does not read as a symbol", b.Name, name))
	}
	if reason := b.Conflict(name); reason != "" {
		return nil, refusal(fmt.Sprintf("cannot rename %s to %s: %s", b.Name, name, reason))
	}
	for _, mention := range b.Mentions {
		in := at.sourceOf(mention.File)
		changes[in.uri] = append(changes[in.uri], protocol.TextEdit{Range: in.rangeOf(mention.Span), NewText: name})
	}
	return &protocol.WorkspaceEdit{Changes: changes}, nil
}
