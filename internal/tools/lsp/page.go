package lsp

import (
	"strings"

	"go.lsp.dev/protocol"
)

// page is the text of a hover, in Markdown or plain. Whatever comes from a
// program goes through one of its methods, so that it cannot act as markup.
type page struct {
	markdown   bool
	paragraphs []string
}

func (p *page) content() *protocol.MarkupContent {
	content := &protocol.MarkupContent{Kind: protocol.MarkupKindPlainText, Value: strings.Join(p.paragraphs, "\n\n")}
	if p.markdown {
		content.Kind = protocol.MarkupKindMarkdown
	}
	return content
}

// add adds a paragraph of sentences, without those that are empty.
func (p *page) add(sentences ...string) {
	var kept []string
	for _, sentence := range sentences {
		if sentence != "" {
			kept = append(kept, sentence)
		}
	}
	if kept != nil {
		p.paragraphs = append(p.paragraphs, strings.Join(kept, " "))
	}
}

// block shows code on lines of its own.
func (p *page) block(code string) string {
	if !p.markdown {
		return code
	}
	fence := strings.Repeat("`", max(3, strings.Count(code, "`")+1))
	return fence + "mnml\n" + code + "\n" + fence
}

// name shows a symbol, or other code without a backquote, inside a sentence.
func (p *page) name(symbol string) string {
	if !p.markdown {
		return symbol
	}
	return "`" + symbol + "`"
}

// text shows prose. It escapes only what can act as markup where it stands, since some editors show the backslashes.
func (p *page) text(prose string) string {
	if !p.markdown {
		return prose
	}
	var escaped strings.Builder
	for line := range strings.Lines(strings.ReplaceAll(prose, "\r", "\n")) {
		line = strings.TrimLeft(line, " \t")
		for i, c := range line {
			startsBlock := i == 0 && strings.ContainsRune("#>+-=|", c)
			startsTag := c == '<' && i+1 < len(line) && !strings.ContainsRune(" -=|", rune(line[i+1]))
			if startsBlock || startsTag || strings.ContainsRune("\\`*_[&~", c) {
				escaped.WriteByte('\\')
			}
			escaped.WriteRune(c)
		}
	}
	return escaped.String()
}
