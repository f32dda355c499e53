package format

import (
	"cmp"
	"strings"
	"unicode/utf8"

	"github.com/mattn/go-runewidth"

	"github.com/mnml/mnml/internal/analysis/outline"
)

// token is a piece of source as it was spelt.
type token struct {
	kind outline.Kind
	text string
	// lineEnds counts those between the token before and this one.
	lineEnds int
}

// layout writes tokens with the white space that the style puts between them.
// It keeps a stack of its own, as source may nest very deeply.
type layout struct {
	out     []byte
	line    int
	column  int    // in the cells of a terminal
	lineEnd string // the first between tokens: LF, CRLF or CR

	open []list
	last outline.Kind
	// ownForms are the functions so far that take unevaluated arguments. They are control structures, and have a body.
	ownForms map[string]bool
	// prefix is the last one before the form that is to come, or 0.
	prefix byte
	// owed counts the line ends that stood before a ), which moves up past them.
	owed     int
	trailing []trailingComment
}

func layOut(text string) []byte {
	l := &layout{out: make([]byte, 0, len(text)+len(text)/8), ownForms: map[string]bool{}}
	end := 0
	for next := range outline.Tokens(text) {
		t := token{next.Kind, text[next.Start:next.End], l.countLineEnds(text[end:next.Start])}
		if end = next.End; t.kind == outline.Comment {
			t.text = strings.TrimRight(t.text, " \t")
		}
		l.place(t, l.separate(t))
	}
	if l.countLineEnds(text[end:]); len(l.out) > 0 {
		l.endLine()
	}
	return alignComments(l.out, l.trailing)
}

// countLineEnds also notes how the first line of the text ends.
func (l *layout) countLineEnds(space string) (count int) {
	for i := 0; i < len(space); i++ {
		if space[i] != '\n' && space[i] != '\r' {
			continue
		}
		start := i
		if strings.HasPrefix(space[i:], "\r\n") {
			i++
		}
		l.lineEnd = cmp.Or(l.lineEnd, space[start:i+1])
		count++
	}
	return count
}

// separate writes the white space before a token, and reports whether the token starts a line.
func (l *layout) separate(t token) (startsLine bool) {
	lineEnds := l.lineEndsBefore(t)
	switch {
	case lineEnds > 0:
		for range lineEnds {
			l.endLine()
		}
		if len(l.open) > 0 {
			l.pad(l.innermost().indent(t.kind))
		}
	case len(l.out) == 0:
	case t.kind == outline.Comment:
		l.trailing = append(l.trailing, trailingComment{offset: len(l.out), line: l.line, column: l.column})
	case t.kind != outline.Close && l.last != outline.Open && l.last != outline.Prefix:
		l.pad(1)
	}
	return lineEnds > 0
}

// lineEndsBefore keeps the author's line ends, up to one blank line, but lets
// no parenthesis or prefix dangle unless a comment is in the way.
func (l *layout) lineEndsBefore(t token) int {
	if t.kind == outline.Close && l.last != outline.Comment {
		l.owed = min(l.owed+t.lineEnds, 1)
		return 0
	}
	owed, opens := l.owed, l.last == outline.Open || l.last == outline.Prefix
	l.owed = 0
	switch {
	case len(l.out) == 0 || opens && t.kind != outline.Comment:
		return 0
	case opens || t.kind == outline.Close:
		return min(t.lineEnds, 1)
	case t.kind == outline.Comment: // One that followed a ) stays with it.
		return min(t.lineEnds, 2)
	}
	return min(max(t.lineEnds, owed), 2)
}

// place writes a token, and keeps track of the lists that are open.
func (l *layout) place(t token, startsLine bool) {
	switch t.kind {
	case outline.Comment:
	case outline.Close:
		l.open = l.open[:max(len(l.open)-1, 0)] // The C interpreter allows one that closes nothing.
	case outline.Dot:
		l.innermost().pair = l.innermost().count == 1
		if l.innermost().names {
			l.noteOwnForm(&l.open[len(l.open)-2])
		}
	default:
		l.element(t, startsLine)
	}
	l.write(t.text)
	l.last = t.kind
}

func (l *layout) element(t token, startsLine bool) {
	outer := &list{}
	if len(l.open) > 0 {
		outer = l.innermost()
	}
	if l.prefix == 0 {
		if outer.add(t, l.column, startsLine); outer.count == 1 {
			outer.hasBody = isBodyForm(outer.head) || l.ownForms[outer.head]
		} else if t.kind == outline.Word && isSymbol(t.text) && outer.atNames() {
			l.noteOwnForm(outer)
		}
	}
	if t.kind == outline.Prefix {
		l.prefix = t.text[0]
		return
	}
	if t.kind == outline.Open {
		inner := list{column: l.column, quoted: outer.quoted, names: outer.atNames()}
		if l.prefix != 0 {
			inner.quoted = l.prefix == '\''
		}
		l.open = append(l.open, inner)
	}
	l.prefix = 0
}

func (l *layout) noteOwnForm(definition *list) {
	if definition.defines != "" {
		l.ownForms[definition.defines] = true
	}
}

func (l *layout) innermost() *list { return &l.open[len(l.open)-1] }

func (l *layout) write(text string) {
	l.out = append(l.out, text...)
	if !strings.ContainsFunc(text, func(c rune) bool { return c < ' ' || c >= utf8.RuneSelf }) {
		l.column += len(text)
		return
	}
	if i := strings.LastIndexAny(text, "\r\n"); i >= 0 {
		text, l.line, l.column = text[i+1:], l.line+1, 0
	}
	// The default condition would make the result depend on the locale.
	cells := runewidth.Condition{StrictEmojiNeutral: true}
	l.column += cells.StringWidth(text) + strings.Count(text, "\t")
}

func (l *layout) pad(spaces int) {
	l.out = appendSpaces(l.out, spaces)
	l.column += spaces
}

func (l *layout) endLine() {
	lineEnd := cmp.Or(l.lineEnd, "\n")
	if lineEnd == "\n" && l.out[len(l.out)-1] == '\r' {
		l.pad(1) // The character ^ CR would take in the LF.
	}
	l.out = append(l.out, lineEnd...)
	l.line, l.column = l.line+1, 0
}

func appendSpaces(text []byte, count int) []byte {
	for range count {
		text = append(text, ' ')
	}
	return text
}

// trailingComment is where a comment follows code, as yet with no space between.
type trailingComment struct{ offset, line, column int }

const (
	commentGap = 2
	// maxAligned is the widest code that pushes the comments of its neighbours out.
	maxAligned = 80
)

// alignComments starts the trailing comments of consecutive lines in one column.
func alignComments(text []byte, comments []trailingComment) []byte {
	if len(comments) == 0 {
		return text
	}
	aligned, copied := make([]byte, 0, len(text)+len(text)/8), 0
	for len(comments) > 0 {
		count, widest := 1, comments[0].column
		for ; count < len(comments) && widest <= maxAligned; count++ {
			next := comments[count]
			if next.line != comments[count-1].line+1 || next.column > maxAligned {
				break
			}
			widest = max(widest, next.column)
		}
		for _, c := range comments[:count] {
			aligned = appendSpaces(append(aligned, text[copied:c.offset]...), widest-c.column+commentGap)
			copied = c.offset
		}
		comments = comments[count:]
	}
	return append(aligned, text[copied:]...)
}
