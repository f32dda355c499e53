//go:build linux

package repl_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/testbin"
)

var update = flag.Bool("update", false, "rewrite the answers in the transcripts")

// A transcript is a block fenced as repl, followed by the flags to start mnml with.
var (
	transcriptBlock = regexp.MustCompile("(?ms)^```repl([^\n]*)\n(.*?)^```$")
	typedLine       = regexp.MustCompile("(?m)^" + promptPattern + "(.*)$")
)

// replay types the lines of a transcript that follow a prompt, and returns the screen.
func replay(t *testing.T, flags []string, transcript string) string {
	p := start(t, setup{args: flags})
	first := p.row
	for _, typed := range typedLine.FindAllStringSubmatch(transcript, -1) {
		p.enter(typed[1])
	}
	shown := p.text(first)
	return shown[:strings.LastIndexByte(shown, '\n')+1]
}

func TestTranscripts(t *testing.T) {
	pages := []string{filepath.Join(testbin.Root(), "README.md")}
	for _, pattern := range []string{filepath.Join(testbin.Root(), "docs", "*.md"), "testdata/*.md"} {
		found, err := filepath.Glob(pattern)
		require.NoError(t, err)
		pages = append(pages, found...)
	}
	replayed := map[string]int{}
	for _, page := range pages {
		text, err := os.ReadFile(page)
		if os.IsNotExist(err) {
			continue
		}
		require.NoError(t, err)
		name := filepath.Base(page)
		rewritten := transcriptBlock.ReplaceAllStringFunc(string(text), func(block string) string {
			parts := transcriptBlock.FindStringSubmatch(block)
			flags, want := strings.Fields(parts[1]), parts[2]
			replayed[name]++
			t.Run(fmt.Sprintf("%s/%d", name, replayed[name]), func(t *testing.T) {
				if *update {
					want = replay(t, flags, want)
				}
				onBothEvaluators(t, func(t *testing.T, evaluator []string) {
					require.Equal(t, want, replay(t, append(evaluator, flags...), want))
				})
			})
			return "```repl" + parts[1] + "\n" + want + "```"
		})
		if rewritten != string(text) {
			require.NoError(t, os.WriteFile(page, []byte(rewritten), 0o644))
		}
	}
	require.NotZero(t, replayed["closures.md"])
	require.NotZero(t, replayed["repl.md"])
}
