package lsp

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.lsp.dev/protocol"
	"pgregory.net/rapid"

	"github.com/mnml/mnml/internal/seeded"
	"github.com/mnml/mnml/interp"
)

// names are few, so that they clash often.
func names() *rapid.Generator[string] { return rapid.SampledFrom([]string{"a", "b", "c", "d"}) }

// expression draws a form that ends, and whose value shows which binding each name had.
// In a shape, N stands for a name and E for another such form.
func expression(t *rapid.T, depth int) string {
	shapes := []string{
		"N", "N", "(list E E)", "(let ((N . E)) E)", "(let ((N . E) (N . E)) E)", "(let (((N . N) . (cons E E))) E)",
		`((\ (N) E) E)`, `(let ((f . (\ () E)) (N . E)) (list (f) E))`, "(<- 'N E)", "(setq N E)", "(fluid ((N . E)) E)",
		"(prog (def g (N) E) (g 0))", "(eval 'N)", "(with '((N . 7)) E)", "(unevaluated E)",
		"(collect ((N . (list E))) E)", "(escape N 1)", "((fn (N &optional (N . E)) E) E)", "(template (N ($ E)))",
	}
	if depth == 0 {
		shapes = []string{"N", "N", fmt.Sprint(rapid.IntRange(10, 99).Draw(t, "number"))}
	}
	var text strings.Builder
	for _, c := range rapid.SampledFrom(shapes).Draw(t, "shape") {
		switch c {
		case 'N':
			text.WriteString(names().Draw(t, "name"))
		case 'E':
			text.WriteString(expression(t, depth-1))
		default:
			text.WriteRune(c)
		}
	}
	return text.String()
}

func outcome(t *rapid.T, program string) string {
	result, err := interp.New(interp.Config{}).Eval(t.Context(), program)
	require.NoError(t, err, program)
	return result.String()
}

func TestARenameKeepsWhatAProgramDoes(t *testing.T) {
	granted, refused := 0, 0
	seeded.Check(t, 300, func(t *rapid.T) {
		text := control + "(def unevaluated forms (eval (car forms)))\n(setq a 1) (setq b 2)\n(catch car " + expression(t, 3) + ")"
		s, want := sealed(t, text, protocol.PositionEncodingKindUTF16), outcome(t, text)
		v := s.viewOf(s.documents[0])
		for _, mention := range v.file.Mentions {
			if !strings.Contains("abcd", mention.Binding.Name) || mention != mention.Binding.Mentions[0] {
				continue
			}
			edit, err := s.rename(&protocol.RenameParams{NewName: names().Draw(t, "new name"), TextDocumentPositionParams: protocol.TextDocumentPositionParams{
				TextDocument: protocol.TextDocumentIdentifier{URI: scratch}, Position: v.Position(mention.Start),
			}})
			if err != nil {
				refused++
			} else if renamed := afterEdits(t, text, s.encoding, edit.Changes[scratch]); renamed != text {
				granted++
				require.Equal(t, want, outcome(t, renamed), "%s\nbecame\n%s", text, renamed)
			}
		}
	})
	assert.Greater(t, granted, 100)
	assert.Greater(t, refused, 100)
}
