package repl

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// The line editor holds one line without control characters. In it a line end
// is shown as ↵, a tab as an em space, and any other control character as its
// picture. Where the text itself has one of those, literalMark follows it.
const (
	lineEndStandIn = '↵'
	tabStandIn     = '\u2003'
	firstPicture   = '␀'
	deletePicture  = '␡'
	literalMark    = '\uFE0E' // a variation selector, which takes no room
)

func standInFor(c rune) rune {
	switch {
	case c == '\n':
		return lineEndStandIn
	case c == '\t':
		return tabStandIn
	case c < ' ':
		return firstPicture + c
	case c == unicode.MaxASCII:
		return deletePicture
	}
	return c
}

func meaningOf(c rune) rune {
	switch {
	case c == lineEndStandIn:
		return '\n'
	case c == tabStandIn:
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
		if held.WriteRune(standInFor(c)); meaningOf(c) != c || c == literalMark {
			held.WriteRune(literalMark)
		}
	}
	return held.String()
}

// fromEditor is the inverse of toEditor. The text's own marks are doubled, so an odd one is the editor's.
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
