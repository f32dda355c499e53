package lsp

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"go.lsp.dev/protocol"
)

// tokens decodes the semantic tokens of main.l, each as its text, its type and its modifiers.
func (e *editor) tokens() (shown []string) {
	data := ask[protocol.SemanticTokens](e, protocol.MethodTextDocumentSemanticTokensFull, protocol.SemanticTokensParams{TextDocument: e.id("main.l")}).Data
	var at protocol.Position
	b, legend := e.buffers["main.l"], tokenLegend()
	for token := range slices.Chunk(data, 5) {
		if token[0] > 0 {
			at.Character = 0
		}
		at = protocol.Position{Line: at.Line + token[0], Character: at.Character + token[1]}
		words := []string{b.Text()[b.Offset(at):b.Offset(protocol.Position{Line: at.Line, Character: at.Character + token[2]})], legend.TokenTypes[token[3]]}
		for bit, modifier := range legend.TokenModifiers {
			if token[4]&(1<<bit) != 0 {
				words = append(words, modifier)
			}
		}
		shown = append(shown, strings.Join(words, " "))
	}
	return shown
}

func TestSemanticTokens(t *testing.T) {
	assert.Equal(t, []string{
		"# 😀 comment",
		"setq keyword defaultLibrary", "g variable global declaration", `"a😀 string`, `b" string`,
		"def keyword defaultLibrary", "f function global declaration", "é parameter local declaration",
		"let keyword defaultLibrary", "n variable local declaration", "é parameter local",
		`\ keyword defaultLibrary`, "<- function defaultLibrary", "n variable captured modification",
		"list function defaultLibrary", "g variable global", "qqq variable", "1.5 number", "^a string", "NIL keyword",
	}, editing(t, "# 😀\r\n(setq g \"a😀\r\nb\")\r\n(def f (é) (let ((n . é))\r\n  (\\ () (<- 'n (list g qqq 'data 1.5 ^a NIL)))))").tokens())
}

func TestSemanticTokensOfControl(t *testing.T) {
	assert.Equal(t, []string{
		"load function defaultLibrary",
		"for keyword defaultLibrary", "x variable local declaration", "NIL keyword", "x variable local",
		"fn keyword defaultLibrary", "x variable captured",
	}, editing(t, control+"(for ((x . NIL)) x (fn () x))").tokens())
}
