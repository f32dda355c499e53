package lsp

import (
	"fmt"
	"maps"
	"path/filepath"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/mnml/mnml/internal/analysis"
	"github.com/mnml/mnml/internal/analysis/outline"
	"github.com/mnml/mnml/reader"
)

// renaming is a binding that may get another name, in a program that has all its mentions.
type renaming struct {
	cursor
	binding *analysis.Binding // for MODULE:NAME, the member of the module
}

// renaming finds the binding at a place, or says why no other name would do for it.
func (s *server) renaming(place protocol.TextDocumentPositionParams) (r renaming, err error) {
	if r.cursor, err = s.cursor(place); err == nil {
		r.cursor, err = s.everywhere(r.cursor)
	}
	if err != nil {
		return r, err
	}
	if r.mention == nil {
		return r, refusal("there is no name here to rename")
	}
	if r.binding = r.mention.Binding; r.binding.Kind != analysis.Local && r.binding.Export != nil {
		r.binding = r.binding.Export
	}
	var reason string
	switch kind := r.binding.Kind; {
	case len(r.Unreadable) > 0:
		reason = r.Unreadable[0].Message
	case kind == analysis.Library || kind == analysis.Host:
		reason = "it belongs to the library"
	case kind == analysis.Unbound:
		reason = "nothing that can be seen here binds it"
	case len(r.binding.Definitions()) == 0:
		reason = "it is defined only in code that is quoted or unfinished"
	default:
		reason = exposure(r.binding)
	}
	if reason != "" {
		return r, refusal(fmt.Sprintf("cannot rename %s: %s", r.binding.Name, reason))
	}
	return r, nil
}

// exposure says why a binding may be used where no mention shows it, or returns "".
func exposure(b *analysis.Binding) string {
	if reason := b.Exposed(); reason != "" || b.Export == nil {
		return reason
	}
	return b.Export.Exposed()
}

// prepareRename lets an editor refuse before it asks for the name, and tells it how far a symbol reaches.
func (s *server) prepareRename(params *protocol.PrepareRenameParams) (*protocol.PrepareRenamePlaceholder, error) {
	r, err := s.renaming(params.TextDocumentPositionParams)
	if err != nil {
		return nil, err
	}
	return &protocol.PrepareRenamePlaceholder{Range: r.rangeOf(r.mention.Span), Placeholder: r.mention.Binding.Name}, nil
}

func (s *server) rename(params *protocol.RenameParams) (*protocol.WorkspaceEdit, error) {
	r, err := s.renaming(params.TextDocumentPositionParams)
	if err != nil {
		return nil, err
	}
	// The cursor may be on MODULE:NAME, and then the new name may come with the module's or without.
	module := strings.TrimSuffix(r.mention.Binding.Name, r.binding.Name)
	old, name := r.binding.Name, strings.TrimPrefix(params.NewName, module)
	changes := map[uri.URI][]protocol.TextEdit{}
	switch {
	case name == old:
		return &protocol.WorkspaceEdit{Changes: changes}, nil
	case !reader.IsSymbol(name):
		return nil, refusal(fmt.Sprintf("cannot rename %s to %q, which does not read as a symbol", old, name))
	case module != "" && strings.Contains(name, ":"):
		return nil, refusal(fmt.Sprintf("cannot rename %s%s to %s: only the part after %[1]s can change", module, old, name))
	}
	if reason := r.conflict(name); reason != "" {
		return nil, refusal(fmt.Sprintf("cannot rename %s to %s: %s", old, name, reason))
	}
	for file, spans := range spellings(r.binding) {
		in := r.sourceOf(file)
		for _, span := range spans {
			changes[in.uri] = append(changes[in.uri], protocol.TextEdit{Range: in.rangeOf(span), NewText: name})
		}
	}
	return &protocol.WorkspaceEdit{Changes: changes}, nil
}

// conflict says why a new name would change what the program means, or returns "".
func (r renaming) conflict(name string) string {
	if reason := r.binding.Conflict(name); reason != "" {
		return reason
	}
	if exported := r.binding.Export; exported != nil {
		taken := r.mention.Scope.Lookup(strings.TrimSuffix(exported.Name, r.binding.Name) + name)
		if taken.Kind != analysis.Unbound {
			return taken.Name + " is bound already"
		}
	}
	return r.tryName(r.binding, name)
}

// spellings returns where the name of a binding is written in each file, in order.
func spellings(b *analysis.Binding) map[*analysis.File][]outline.Span {
	spans := map[*analysis.File][]outline.Span{}
	for _, mention := range mentionsOf(b) {
		spans[mention.File] = append(spans[mention.File], outline.Span{Start: mention.End - len(b.Name), End: mention.End})
	}
	return spans
}

// tryName analyses the program as it would be after a rename, and says what
// would go wrong, or returns "". It finds what only the changed text shows, such
// as that the name is quoted somewhere, or is a word that some form treats apart.
func (p *program) tryName(b *analysis.Binding, name string) string {
	options := p.Options
	options.Texts = maps.Clone(options.Texts)
	for file, spans := range spellings(b) {
		var text []byte
		from := 0
		for _, span := range spans {
			text, from = append(append(text, file.Text[from:span.Start]...), name...), span.End
		}
		options.Texts[p.paths[file]] = append(text, file.Text[from:]...)
	}
	after := analysis.Of(p.given, options)

	became, was := map[*analysis.Binding]*analysis.Binding{}, map[*analysis.Binding]*analysis.Binding{}
	for _, file := range p.Files {
		changed := after.File(p.paths[file])
		if changed == nil || len(changed.Mentions) != len(file.Mentions) {
			return fmt.Sprintf("with that name some form in %s would mean something else", filepath.Base(file.Path))
		}
		for i, mention := range file.Mentions {
			before, now := mention.Binding, changed.Mentions[i].Binding
			if became[before] == nil && was[now] == nil {
				became[before], was[now] = now, before
			}
			if became[before] != now || before.Kind != now.Kind {
				return fmt.Sprintf("the %s on %s would mean something else", before.Name, file.LineFor(mention.Start, b.Mentions[0].File))
			}
		}
	}
	return exposure(became[b])
}
