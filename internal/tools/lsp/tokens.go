package lsp

import (
	"strings"

	"go.lsp.dev/protocol"

	"github.com/mnml/mnml/internal/analysis"
	"github.com/mnml/mnml/internal/analysis/outline"
	"github.com/mnml/mnml/value"
)

// tokenType is an index into the types of tokenLegend.
type tokenType uint32

const (
	variableToken tokenType = iota
	parameterToken
	functionToken
	keywordToken
	commentToken
	stringToken
	numberToken
)

// tokenModifiers has a bit for each of the modifiers of tokenLegend.
type tokenModifiers uint32

const (
	localName tokenModifiers = 1 << iota
	capturedName
	globalName
	libraryName
	declaredName
	modifiedName
)

func tokenLegend() protocol.SemanticTokensLegend {
	return protocol.SemanticTokensLegend{
		TokenTypes:     []string{"variable", "parameter", "function", "keyword", "comment", "string", "number"},
		TokenModifiers: []string{"local", "captured", "global", "defaultLibrary", "declaration", "modification"},
	}
}

// semanticTokens marks comments and literals as well as names, since no editor comes with a grammar for the language.
func (s *server) semanticTokens(params *protocol.SemanticTokensParams) (*protocol.SemanticTokens, error) {
	v, err := s.view(params.TextDocument)
	if err != nil {
		return nil, err
	}
	tokens := tokenList{source: v.source, data: []uint32{}}
	types := map[*analysis.Binding]tokenType{}
	from := 0
	for _, mention := range v.file.Mentions {
		if mention.Start < from {
			continue
		}
		b := mention.Binding
		if _, known := types[b]; !known {
			types[b] = typeOfName(b)
		}
		tokens.addLiterals(from, mention.Start)
		tokens.add(mention.Span, types[b], modifiersOf(mention))
		from = mention.End
	}
	tokens.addLiterals(from, len(v.Text()))
	return &protocol.SemanticTokens{Data: tokens.data}, nil
}

func typeOfName(b *analysis.Binding) tokenType {
	usage, _ := b.Describe()
	switch {
	case b.Kind == analysis.Library && b.IsForm():
		return keywordToken
	case usage != "":
		return functionToken
	case b.Kind == analysis.Local && b.Frame.Function != nil && b.Frame.Function.Span == b.Frame.Span:
		return parameterToken
	}
	return variableToken
}

func modifiersOf(mention *analysis.Mention) (modifiers tokenModifiers) {
	switch kind := mention.Binding.Kind; {
	case mention.Captured:
		modifiers = capturedName
	case kind == analysis.Local:
		modifiers = localName
	case kind == analysis.Global:
		modifiers = globalName
	case kind != analysis.Unbound:
		modifiers = libraryName
	}
	switch mention.Role {
	case analysis.Binds:
		return modifiers | declaredName
	case analysis.Assigns:
		return modifiers | modifiedName
	default:
		return modifiers
	}
}

// tokenList encodes tokens as the protocol wants them: five numbers each, placed from the token before.
type tokenList struct {
	source
	data []uint32
	last protocol.Position
}

// addLiterals adds the tokens between two names.
func (l *tokenList) addLiterals(from, to int) {
	text := l.Text()[from:to]
	for token := range outline.Tokens(text) {
		span, word := outline.Span{Start: from + token.Start, End: from + token.End}, text[token.Start:token.End]
		switch {
		case token.Kind == outline.Comment:
			l.add(span, commentToken, 0)
		case token.Kind == outline.String || token.Kind == outline.Char:
			l.add(span, stringToken, 0)
		case word == "NIL" || word == "T" || word == "_":
			l.add(span, keywordToken, 0)
		case token.Kind == outline.Word && value.IsNumeral(word):
			l.add(span, numberToken, 0)
		}
	}
}

// add adds a token for each line of a span, since few editors take one that spans lines.
func (l *tokenList) add(span outline.Span, kind tokenType, modifiers tokenModifiers) {
	for start := span.Start; start < span.End; {
		size := strings.IndexAny(l.Text()[start:span.End], "\r\n")
		if size < 0 {
			size = span.End - start
		}
		if r := l.Range(start, start+size); size > 0 {
			if r.Start.Line != l.last.Line {
				l.last.Character = 0
			}
			l.data = append(l.data, r.Start.Line-l.last.Line, r.Start.Character-l.last.Character,
				r.End.Character-r.Start.Character, uint32(kind), uint32(modifiers))
			l.last = r.Start
		}
		start += size + 1
	}
}
