package repl

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/session"
)

func TestCompletionKnowsWhatIsInScope(t *testing.T) {
	l := &level{console: &console{s: session.New(session.Config{})}}
	_, err := l.s.EvalText(t.Context(), "a.l", []byte("(load 'control) (setq zone 1)"))
	require.Nil(t, err)
	for entry, want := range map[string]string{
		"(colle":                             "collect",
		"(seq:sort":                          "seq:sort-by",
		"(for (((zip-code . zoo) . ARGV)) z": "zip zip-code zone zoo",
		"(defn f (&optional zoo) (list zo":   "zone zoo",
		"(let ((zoo . 1))\n(list zo":         "zone zoo",
		"(let ((zoo . 1)) (def f () zo":      "zone",
		"(list (let ((zoo . 1)) zoo) zo":     "zone",
		"(let ((zoo . 1)) (<- 'zo":           "zone zoo",
	} {
		last := strings.LastIndex(entry, "\n") + 1
		_, candidates := l.complete(entry[:last], entry[last:])
		assert.Equal(t, want, strings.Join(candidates, " "), entry)
	}
}
