package repl

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// editLine is a line as liner holds it, on either side of the cursor.
type editLine struct{ head, tail string }

// Liner cannot hold control characters, so visible ones take their place: ↵ for
// a line end, an em space for a tab, and Unicode's picture for any other. When
// the text itself has one of those characters, literalMark follows it.
const (
	shownLineEnd  = '↵'
	shownTab      = '\u2003'
	firstPicture  = '␀'
	deletePicture = '␡'
	literalMark   = '\uFE0E' // a variation selector, which has no width
)

func shownAs(c rune) rune {
	switch {
	case c == '\n':
		return shownLineEnd
	case c == '\t':
		return shownTab
	case c < ' ':
		return firstPicture + c
	case c == unicode.MaxASCII:
		return deletePicture
	}
	return c
}

func meaningOf(c rune) rune {
	switch {
	case c == shownLineEnd:
		return '\n'
	case c == shownTab:
		return '\t'
	case c >= firstPicture && c < firstPicture+' ':
		return c - firstPicture
	case c == deletePicture:
		return unicode.MaxASCII
	}
	return c
}

// toEditor returns a text as the line editor is to hold it.
func toEditor(text string) string {
	var held strings.Builder
	for _, c := range text {
		if held.WriteRune(shownAs(c)); meaningOf(c) != c || c == literalMark {
			held.WriteRune(literalMark)
		}
	}
	return held.String()
}

// fromEditor is the inverse of toEditor. That doubles each literalMark of the text
// itself, so an odd number of them says that the character before is meant as it is.
func fromEditor(line string) string {
	var text strings.Builder
	for line != "" {
		c, size := utf8.DecodeRuneInString(line)
		rest := strings.TrimLeft(line[size:], string(literalMark))
		marks := utf8.RuneCountInString(line[size : len(line)-len(rest)])
		if marks%2 == 0 {
			c = meaningOf(c)
		}
		text.WriteString(string(c) + strings.Repeat(string(literalMark), marks/2))
		line = rest
	}
	return text.String()
}

// complete applies a completer, and returns what liner expects of one.
func (line editLine) complete(complete completer) (head string, candidates []string, tail string) {
	typed := fromEditor(line.head)
	replaced, candidates := complete(typed)
	if hidden := len(candidates) - maxCandidates + 1; hidden > 1 {
		shared := commonPrefix(candidates[0], candidates[len(candidates)-1])
		candidates = append(candidates[:maxCandidates-1], fmt.Sprintf("%s…(%d more)", shared, hidden))
	}
	for i, candidate := range candidates {
		candidates[i] = toEditor(candidate)
	}
	return toEditor(typed[:len(typed)-replaced]), candidates, line.tail
}

func commonPrefix(a, b string) string {
	for i, c := range a {
		if !strings.HasPrefix(b[i:], string(c)) {
			return a[:i]
		}
	}
	return a
}
