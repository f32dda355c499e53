package lsp

import (
	"cmp"
	"slices"

	"go.lsp.dev/protocol"

	"github.com/mnml/mnml/internal/analysis"
	"github.com/mnml/mnml/internal/analysis/outline"
)

// definition leads from a name to where it is bound, and from a load to what it loads.
func (s *server) definition(params *protocol.DefinitionParams) (places []protocol.Location, err error) {
	at, err := s.cursor(params.TextDocumentPositionParams)
	if err != nil {
		return nil, err
	}
	if at.mention != nil {
		for _, mention := range mentionsOf(at.mention.Binding) {
			if mention.Role == analysis.Binds {
				places = append(places, at.sourceOf(mention.File).locate(mention.Span))
			}
		}
	}
	for _, load := range at.file.Loads {
		if places == nil && load.Start <= at.offset && at.offset < load.End {
			for _, file := range load.Files {
				places = append(places, at.sourceOf(file).locate(outline.Span{}))
			}
		}
	}
	return places, nil
}

func (s *server) references(params *protocol.ReferenceParams) (places []protocol.Location, err error) {
	at, err := s.cursor(params.TextDocumentPositionParams)
	if err == nil {
		at, err = s.everywhere(at)
	}
	if err != nil || at.mention == nil {
		return nil, err
	}
	for _, mention := range mentionsOf(at.mention.Binding) {
		if mention.Role != analysis.Binds || params.Context.IncludeDeclaration {
			places = append(places, at.sourceOf(mention.File).locate(mention.Span))
		}
	}
	return places, nil
}

func (s *server) highlights(params *protocol.DocumentHighlightParams) (highlights []protocol.DocumentHighlight, err error) {
	at, err := s.cursor(params.TextDocumentPositionParams)
	if err != nil || at.mention == nil {
		return nil, err
	}
	for _, mention := range mentionsOf(at.mention.Binding) {
		kind := protocol.DocumentHighlightKindWrite
		if mention.Role == analysis.Reads {
			kind = protocol.DocumentHighlightKindRead
		}
		if mention.File == at.file {
			highlights = append(highlights, protocol.DocumentHighlight{Range: at.rangeOf(mention.Span), Kind: kind})
		}
	}
	return highlights, nil
}

// mentionsOf returns the mentions of a binding, by file and position. What a
// module exports is mentioned both as NAME inside it and as MODULE:NAME.
func mentionsOf(b *analysis.Binding) []*analysis.Mention {
	mentions := slices.Concat(b.Mentions, orZero(b.Export).Mentions)
	return slices.Compact(slices.SortedFunc(slices.Values(mentions), func(x, y *analysis.Mention) int {
		return cmp.Or(cmp.Compare(x.File.Path, y.File.Path), cmp.Compare(x.Start, y.Start))
	}))
}
