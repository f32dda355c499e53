package scopes

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/mattn/go-runewidth"
)

// This file fits text to a terminal: its colours, its width, and what must not reach it.

// DefaultWidth is the width of a page that is no terminal.
const DefaultWidth = 80

// Style is how text is laid out.
type Style struct {
	Width  int
	Colour bool
}

// Ink is a parameter of the terminal's "select graphic rendition" sequence.
type Ink string

// The inks.
const (
	Plain  Ink = ""
	Bold   Ink = "1"
	Faint  Ink = "2"
	Green  Ink = "32"
	Yellow Ink = "33"
	Cyan   Ink = "36"
)

// Paint colours a text, if the style has colour.
func (s Style) Paint(ink Ink, text string) string {
	if !s.Colour || ink == Plain || text == "" {
		return text
	}
	return "\x1b[" + string(ink) + "m" + text + "\x1b[0m"
}

// Visible replaces what would control the terminal, and bytes that are not UTF-8.
func Visible(text string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsControl(c) {
			return unicode.ReplacementChar
		}
		return c
	}, text)
}

// Columns returns how wide a text is on a terminal.
func Columns(text string) int { return widthRules().StringWidth(text) }

// Clip cuts a text to a width, and marks the cut.
func Clip(text string, width int) string { return widthRules().Truncate(Visible(text), width, "…") }

// widthRules ignores the locale, in some of which the lines of a table would count double.
func widthRules() *runewidth.Condition { return &runewidth.Condition{StrictEmojiNeutral: true} }

// Count writes a number of things, as in "1 frame" and "2 frames".
func Count(n int, thing string) string {
	if n != 1 {
		thing += "s"
	}
	return fmt.Sprintf("%d %s", n, thing)
}

// inWords joins words as "a, b and c".
func inWords(words []string) string {
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + " and " + words[last]
}
