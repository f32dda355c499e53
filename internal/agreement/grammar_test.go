package agreement

import (
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// grammar holds the sections of testdata/grammar.txt, which explains its own format.
type grammar map[string][]production

type production struct {
	weight int
	pieces []string // text, {holes} and $names
	// captures is set if the form moves the frames around it from slots to the heap. A lambda after map or iter does not.
	captures bool
}

var (
	piecePattern   = regexp.MustCompile(`\{[^}]*\}|\$[a-zA-Z]|[^{$]+`)
	capturePattern = regexp.MustCompile(`(^|[^pr] |[^ ])\(\\ |eval|\(with |closure|\{captures\}`)
)

func loadGrammar(t testing.TB) grammar {
	text, err := os.ReadFile("testdata/grammar.txt")
	require.NoError(t, err)
	g, section := grammar{}, ""
	for line := range strings.Lines(strings.ReplaceAll(strings.ReplaceAll(string(text), "\r", ""), "\n    ", " ")) {
		first, rest, _ := strings.Cut(strings.TrimSpace(line), " ")
		switch {
		case first == "##":
			section = rest
		case first != "" && first != "#" && section != "":
			weight, err := strconv.Atoi(first)
			require.NoError(t, err, line)
			for template := range strings.SplitSeq(rest, " | ") {
				g[section] = append(g[section],
					production{weight, piecePattern.FindAllString(template, -1), capturePattern.MatchString(template)})
			}
		}
	}
	return g
}
