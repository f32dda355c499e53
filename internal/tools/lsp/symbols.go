package lsp

import (
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/mnml/mnml/internal/analysis"
	"github.com/mnml/mnml/internal/analysis/outline"
)

// maxSymbolDepth bounds the nesting of symbols, since editors limit that of JSON.
const maxSymbolDepth = 16

// symbol is a definition that is worth a line in an editor's table of contents.
type symbol struct {
	name  *outline.Item // its parent is the whole definition
	kind  protocol.SymbolKind
	usage string
}

// symbolsOf returns the first definition in a file of each global, module, member of a module and local function.
func symbolsOf(file *analysis.File) (symbols []symbol) {
	seen := map[*analysis.Binding]bool{}
	for _, mention := range file.Mentions {
		b, item := mention.Binding, file.ItemAt(mention.Start)
		if item == nil {
			continue
		}
		if name := item.Parent.Item(1); b.Name == "module" && b.IsForm() && mention.Called && name.Word() != "" {
			symbols = append(symbols, symbol{name: name, kind: protocol.SymbolKindModule})
		}
		if mention.Role != analysis.Binds || seen[b] {
			continue
		}
		seen[b] = true
		if usage, _ := b.Describe(); usage != "" {
			symbols = append(symbols, symbol{item, protocol.SymbolKindFunction, usage})
		} else if b.Kind != analysis.Local || b.Frame.Form == "module" {
			symbols = append(symbols, symbol{name: item, kind: protocol.SymbolKindVariable})
		}
	}
	return symbols
}

func (s *server) documentSymbols(params *protocol.DocumentSymbolParams) (protocol.DocumentSymbolResult, error) {
	v, err := s.view(params.TextDocument)
	if err != nil {
		return nil, err
	}
	if !s.client.nestedSymbols {
		return v.flatSymbols(v.file, ""), nil
	}
	return v.nestedSymbols(symbolsOf(v.file), 1), nil
}

func (v view) nestedSymbols(symbols []symbol, depth int) protocol.DocumentSymbolSlice {
	nested := protocol.DocumentSymbolSlice{}
	for len(symbols) > 0 {
		sym, end := symbols[0], 1
		entry := protocol.DocumentSymbol{
			Name: sym.name.Text, Detail: &sym.usage, Kind: sym.kind,
			Range: v.rangeOf(sym.name.Parent.Span), SelectionRange: v.rangeOf(sym.name.Span),
		}
		for depth < maxSymbolDepth && end < len(symbols) && symbols[end].name.End <= sym.name.Parent.End {
			end++
		}
		if end > 1 {
			entry.Children = v.nestedSymbols(symbols[1:end], depth+1)
		}
		nested, symbols = append(nested, entry), symbols[end:]
	}
	return nested
}

func (p *program) flatSymbols(file *analysis.File, query string) protocol.SymbolInformationSlice {
	flat := protocol.SymbolInformationSlice{}
	for _, sym := range symbolsOf(file) {
		if matches(query, sym.name.Text) {
			flat = append(flat, protocol.SymbolInformation{
				BaseSymbolInformation: protocol.BaseSymbolInformation{Name: sym.name.Text, Kind: sym.kind},
				Location:              p.sourceOf(file).locate(sym.name.Parent.Span),
			})
		}
	}
	return flat
}

// workspaceSymbols searches the programs that the open documents are parts of.
func (s *server) workspaceSymbols(params *protocol.WorkspaceSymbolParams) (protocol.SymbolInformationSlice, error) {
	found, seen := protocol.SymbolInformationSlice{}, map[string]bool{}
	for _, doc := range slices.Backward(s.documents) {
		v := s.viewOf(doc)
		for _, file := range v.Files {
			if path := v.paths[file]; !seen[path] {
				seen[path], found = true, append(found, v.flatSymbols(file, params.Query)...)
			}
		}
	}
	return found, nil
}

// matches reports whether a name has the typed characters in their order. That is
// all that an editor's own filter may accept, and it is left to rank them.
func matches(typed, name string) bool {
	name = strings.ToLower(name)
	for _, c := range strings.ToLower(typed) {
		var found bool
		if _, name, found = strings.Cut(name, string(c)); !found {
			return false
		}
	}
	return true
}
