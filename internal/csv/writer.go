package csv

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Writer writes rows with LF line ends, and quotes only the fields that need it.
type Writer struct {
	Separator string
	Raw       bool         // leave formulas as they are
	Add       func(string) // receives the text, piece by piece

	fields int // in the row so far
	size   int // of those fields
}

// Field adds a field to the row.
func (w *Writer) Field(s string) {
	if w.fields++; w.fields > 1 {
		w.Add(w.Separator)
	}
	if w.size += len(s); !w.Raw && isFormula(s) {
		s = "'" + s
	}
	if !w.needsQuotes(s) {
		w.Add(s)
		return
	}
	w.Add(`"`)
	for part := range strings.SplitAfterSeq(s, `"`) {
		if w.Add(part); strings.HasSuffix(part, `"`) {
			w.Add(`"`)
		}
	}
	w.Add(`"`)
}

// EndRow ends the row.
func (w *Writer) EndRow() {
	if w.fields == 1 && w.size == 0 { // An empty line would be read as no row at all.
		w.Add(`""`)
	}
	w.Add("\n")
	w.fields, w.size = 0, 0
}

func (w *Writer) needsQuotes(s string) bool {
	switch {
	case strings.ContainsAny(s, "\"\r\n") || strings.Contains(s, w.Separator):
		return true
	case w.Separator == "," && strings.ContainsAny(s, ";\t"):
		return true // A reader that is not told the separator could take these for it.
	case w.fields > 1 || s == "":
		return false
	}
	// At the start of a line, these would be read as a blank row, a byte-order mark or a line for Excel.
	return !isFilled(s) || strings.HasPrefix(s, "\uFEFF") || strings.EqualFold(s[:min(len(s), 4)], "sep=")
}

// isFormula reports whether a spreadsheet could run s. Some drop the white space
// before a formula, and some take the full-width forms of its first character.
func isFormula(s string) bool {
	first, _ := utf8.DecodeRuneInString(strings.TrimLeftFunc(s, unicode.IsSpace))
	return strings.HasPrefix(s, "\t") || strings.HasPrefix(s, "\r") || strings.ContainsRune("=+-@＝＋－＠", first) && !isNumeral(s)
}
