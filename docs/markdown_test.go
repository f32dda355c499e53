package docs_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// block is a fenced block of a page.
type block struct {
	language string
	words    []string // what else the fence says
	file     string
	line     int // of the first of lines
	lines    []string
}

func parseBlocks(page string) (blocks []block) {
	var open *block
	var indent string
	for i, line := range strings.Split(strings.ReplaceAll(page, "\r\n", "\n"), "\n") {
		info, isFence := strings.CutPrefix(strings.TrimLeft(line, " "), "```")
		switch {
		case isFence && open == nil:
			open, indent = newBlock(info, i+2), line[:strings.Index(line, "`")]
		case isFence:
			blocks, open = append(blocks, *open), nil
		case open != nil:
			open.lines = append(open.lines, strings.TrimPrefix(line, indent))
		}
	}
	return blocks
}

func newBlock(info string, line int) *block {
	language, rest, _ := strings.Cut(info, " ")
	b := &block{language: language, words: strings.Fields(rest), line: line}
	for _, word := range b.words {
		if name, ok := strings.CutPrefix(word, "file="); ok {
			b.file = name
		}
	}
	return b
}

// example is a piece of code with what the comments after it claim.
type example struct {
	line                                int
	code, value, failure, stdin, stdout string
}

var claim = regexp.MustCompile(`(?:^|\s)# (=>|!!|stdout\||stdin\|) ?(.*)$`)

func parseExamples(b block) []example {
	examples := []example{{line: b.line}}
	claimed := false
	for i, line := range b.lines {
		found := claim.FindStringSubmatch(line)
		if claimed && (found == nil || strings.TrimSpace(strings.TrimSuffix(line, found[0])) != "") {
			examples = append(examples, example{line: b.line + i})
		}
		e := &examples[len(examples)-1]
		e.code += line + "\n"
		if claimed = found != nil; claimed {
			e.note(found[1], found[2])
		}
	}
	return examples
}

func (e *example) note(mark, text string) {
	switch mark {
	case "=>":
		e.value = strings.TrimSpace(text)
	case "!!":
		e.failure = strings.TrimSpace(text)
	case "stdin|":
		e.stdin += text + "\n"
	default:
		e.stdout += text + "\n"
	}
}

// trimLines drops what a page cannot show: spaces at the end of a line, and the last line end.
func trimLines(text string) string {
	lines := strings.Split(strings.TrimSuffix(text, "\n"), "\n")
	for i, line := range lines {
		lines[i] = strings.TrimRight(line, " ")
	}
	return strings.Join(lines, "\n")
}

func TestClaimsBelongToTheCodeBeforeThem(t *testing.T) {
	blocks := parseBlocks("text\n```lisp strict\n(a)  # => 1\n(b\n c)\n# stdout| x\n# !! type: y\n(d)\n```\n")
	assert.Equal(t, []string{"strict"}, blocks[0].words)
	assert.Equal(t, []example{
		{line: 3, code: "(a)  # => 1\n", value: "1"},
		{line: 4, code: "(b\n c)\n# stdout| x\n# !! type: y\n", stdout: "x\n", failure: "type: y"},
		{line: 8, code: "(d)\n"},
	}, parseExamples(blocks[0]))
}
