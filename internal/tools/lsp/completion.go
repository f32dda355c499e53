package lsp

import (
	"fmt"

	"go.lsp.dev/protocol"

	"github.com/mnml/mnml/builtins"
	"github.com/mnml/mnml/internal/analysis"
	"github.com/mnml/mnml/internal/analysis/outline"
)

// offers is a list of completions in the making. They keep the order in which they are added.
type offers struct {
	typed    string
	replaces protocol.Range
	items    []protocol.CompletionItem
	seen     map[string]bool
}

// completion offers the locals from the innermost on, then the program's globals, then the library's.
func (s *server) completion(params *protocol.CompletionParams) (*protocol.CompletionList, error) {
	at, err := s.cursor(params.TextDocumentPositionParams)
	if err != nil {
		return nil, err
	}
	start, isCode := wordBefore(at.Text(), at.offset)
	if !isCode {
		return &protocol.CompletionList{Items: []protocol.CompletionItem{}}, nil
	}
	// An editor's own idea of a word would stop at the - or : in a name.
	o := offers{
		typed: at.Text()[start:at.offset], replaces: at.Range(start, at.offset),
		items: []protocol.CompletionItem{}, seen: map[string]bool{},
	}
	if namesModule(at.file.Outline.At(max(start-1, 0))) {
		for _, entry := range builtins.Catalogue() {
			o.add(protocol.CompletionItem{Label: entry.Module, Kind: protocol.CompletionItemKindModule})
		}
		return &protocol.CompletionList{Items: o.items}, nil
	}
	var unborn *analysis.Binding // the name that is being bound here
	if at.mention != nil && at.mention.Role == analysis.Binds && len(at.mention.Binding.Mentions) == 1 {
		unborn = at.mention.Binding
	}
	for _, local := range at.file.ScopeAt(start).Locals() {
		if local.Binding != unborn {
			o.addBinding(local.Binding, fmt.Sprintf("local, at distance %d", local.Distance))
		}
	}
	globals := at.Globals()
	for _, b := range globals {
		if b.Kind == analysis.Global && b != unborn {
			o.addBinding(b, "global")
		}
	}
	for _, b := range globals {
		if b.Kind != analysis.Global {
			o.addBinding(b, "library")
		}
	}
	o.add(protocol.CompletionItem{Label: "NIL", Kind: protocol.CompletionItemKindConstant})
	return &protocol.CompletionList{Items: o.items}, nil
}

// namesModule reports whether an item is the quote in (load 'MODULE).
func namesModule(item *outline.Item) bool {
	return item.Head() == "'" && item.Parent.Head() == "load"
}

// wordBefore returns where the word that reaches an offset starts, or the offset if
// there is none. It reports false inside a comment, a string or a character.
func wordBefore(text string, offset int) (start int, isCode bool) {
	var last outline.Token
	for last = range outline.Tokens(text[:offset]) {
	}
	switch {
	case last.End < offset || offset == 0:
		return offset, true
	case last.Kind == outline.Word:
		return last.Start, true
	}
	return offset, !last.Unfinished && last.Kind != outline.Comment && last.Kind != outline.Char
}

func (o *offers) addBinding(b *analysis.Binding, origin string) {
	if !matches(o.typed, b.Name) {
		return
	}
	item := protocol.CompletionItem{Label: b.Name, Kind: protocol.CompletionItemKindVariable, Detail: protocol.NewOptional(origin)}
	usage, doc := b.Describe()
	if usage != "" {
		item.Kind, item.Detail = protocol.CompletionItemKindFunction, protocol.NewOptional(usage)
	}
	if doc != "" {
		item.Documentation = plainText(doc)
	}
	o.add(item)
}

func (o *offers) add(item protocol.CompletionItem) {
	if o.seen[item.Label] || !matches(o.typed, item.Label) {
		return
	}
	item.SortText = protocol.NewOptional(fmt.Sprintf("%07d", len(o.items)))
	item.TextEdit = &protocol.TextEdit{Range: o.replaces, NewText: item.Label}
	o.seen[item.Label], o.items = true, append(o.items, item)
}

func plainText(text string) *protocol.MarkupContent {
	return &protocol.MarkupContent{Kind: protocol.MarkupKindPlainText, Value: text}
}
