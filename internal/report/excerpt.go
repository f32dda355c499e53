package report

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/mattn/go-runewidth"
)

// How many characters of a long line are shown, and how many of them before the caret.
const (
	excerptLength = 110
	excerptLead   = 40
	tabWidth      = 4
)

// excerpt returns a source line as it is shown, and the number of terminal cells before a column of it.
func excerpt(line string, column int) (text string, indent int) {
	first := 0
	if length := utf8.RuneCountInString(line); length > excerptLength {
		first = max(0, min(column-1-excerptLead, length-excerptLength))
	}
	var before, after strings.Builder
	if first > 0 {
		before.WriteString("...")
	}
	index := 0
	for _, c := range line {
		if index >= first+excerptLength {
			after.WriteString("...")
			break
		}
		if index >= column-1 {
			after.WriteRune(c)
		} else if index >= first {
			before.WriteRune(c)
		}
		index++
	}
	lead := visible(before.String())
	cells := runewidth.Condition{StrictEmojiNeutral: true}
	return lead + visible(after.String()), cells.StringWidth(lead)
}

// visible makes tabs spaces, and replaces what would steer a terminal in place of showing on it.
func visible(text string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsControl(c) || unicode.Is(unicode.Bidi_Control, c) {
			return utf8.RuneError
		}
		return c
	}, strings.ReplaceAll(text, "\t", strings.Repeat(" ", tabWidth)))
}
