package format

import (
	"strings"

	"github.com/mnml/mnml/internal/analysis/outline"
	"github.com/mnml/mnml/value"
)

const (
	// step is how far a body stands in from the parenthesis of its form.
	step = 2
	// maxIndent keeps the result in proportion to the text, however deep that nests.
	maxIndent = 160
)

// list is a list that is open at the point that the layout has reached.
type list struct {
	column  int    // of its parenthesis
	quoted  bool   // it is in a quotation, so a name at its start is no function
	names   bool   // it holds parameters or exports
	head    string // its first element, if that is a symbol
	hasBody bool   // the head is a form with a body
	defines string // the name that it defines, if it is a def
	count   int    // of the elements so far, which the dot is not among
	aligned int    // the column of its second element if that is on the line of the head, or else 0
	// pair is set for a list whose dot has come after just one element, such as a binding.
	pair bool
}

// indent returns the column at which a line starts inside the list.
func (l *list) indent(next outline.Kind) int {
	column := l.column + 1
	switch {
	case l.pair:
		column = l.column + step
	case l.head == "" || l.names || next == outline.Dot && l.count == 1:
	case l.hasBody:
		column = l.column + step
	case l.quoted:
	case l.aligned > 0:
		column = l.aligned
	default:
		column = l.column + step
	}
	return min(column, maxIndent)
}

// add notes that an element starts at a column.
func (l *list) add(t token, column int, startsLine bool) {
	if l.count++; l.count == 2 && l.head == "def" {
		l.defines = t.text
	}
	switch {
	case l.count == 1 && t.kind == outline.Word && isSymbol(t.text):
		l.head = t.text
	case l.count == 2 && !startsLine:
		l.aligned = column
	}
}

func isSymbol(word string) bool {
	return word != "NIL" && word != "T" && word != "_" && !value.IsNumeral(word)
}

// isBodyForm knows the library's forms whose further lines are indented by a step, and not aligned as arguments are.
func isBodyForm(head string) bool {
	switch head {
	case `\`, "def", "setq", "let", "with", "fluid", "if", "when", "unless", "while", "cond", "match",
		"catch", "finally", "in", "out", "test:run",
		"fn", "defn", "for", "collect", "escape", "module":
		return true
	}
	return strings.HasPrefix(head[strings.LastIndexByte(head, ':')+1:], "with-")
}

// atNames reports whether the latest element is the list of names of a form that has one.
func (l *list) atNames() bool {
	switch l.head {
	case `\`, "fn":
		return l.count == 2 && !l.pair
	case "def", "defn", "module":
		return l.count == 3
	}
	return false
}
