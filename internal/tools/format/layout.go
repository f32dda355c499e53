package format

import (
	"bytes"
	"cmp"
	"slices"
	"unicode/utf8"

	"github.com/mattn/go-runewidth"
)

// layout writes tokens with the white space that the style puts between them.
// It keeps a stack of its own, as source may nest very deeply.
type layout struct {
	scanner
	out    []byte
	line   int
	column int // in the cells of a terminal

	open []list
	last kind
	// marks are the prefixes that wait for their form.
	marks []byte
	// owed counts the line ends that stood before closers, which move up past them.
	owed     int
	trailing []trailingComment
}

func layOut(text []byte) []byte {
	l := &layout{scanner: scanner{rest: text}, out: make([]byte, 0, len(text)+len(text)/8)}
	for t := l.next(); t.kind != edge; t = l.next() {
		l.place(t, l.separate(t))
	}
	if len(l.out) > 0 {
		l.endLine()
	}
	return alignComments(l.out, l.trailing)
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
	case l.last == edge:
	case t.kind == comment:
		l.trailing = append(l.trailing, trailingComment{offset: len(l.out), line: l.line, column: l.column})
	case t.kind != closer && l.last != opener && l.last != prefix:
		l.pad(1)
	}
	return lineEnds > 0
}

// lineEndsBefore keeps the author's line ends, up to one blank line, but lets
// no parenthesis or prefix dangle unless a comment is in the way.
func (l *layout) lineEndsBefore(t token) int {
	if t.kind == closer && l.last != comment {
		l.owed = min(l.owed+t.lineEnds, 1)
		return 0
	}
	owed, opens := l.owed, l.last == opener || l.last == prefix
	l.owed = 0
	switch {
	case l.last == edge || opens && t.kind != comment:
		return 0
	case opens || t.kind == closer:
		return min(t.lineEnds, 1)
	case t.kind == comment: // One that followed a closer stays with it.
		return min(t.lineEnds, 2)
	}
	return min(max(t.lineEnds, owed), 2)
}

// place writes a token, and keeps track of the lists that are open.
func (l *layout) place(t token, startsLine bool) {
	switch t.kind {
	case comment, edge:
	case closer:
		l.open = l.open[:max(len(l.open)-1, 0)] // The C interpreter allows one that closes nothing.
	case dot:
		l.innermost().pair = l.innermost().count == 1
	case opener, prefix, word, literal:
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
	if len(l.marks) == 0 {
		outer.add(t, l.column, startsLine)
	}
	if t.kind == prefix {
		l.marks = append(l.marks, t.text[0])
		return
	}
	if t.kind == opener {
		inner := list{column: l.column, quoted: outer.quoted, names: outer.atNames()}
		if len(l.marks) > 0 {
			inner.quoted = l.marks[len(l.marks)-1] == '\''
		}
		l.open = append(l.open, inner)
	}
	l.marks = l.marks[:0]
}

func (l *layout) innermost() *list { return &l.open[len(l.open)-1] }

func (l *layout) write(text []byte) {
	l.out = append(l.out, text...)
	if !slices.ContainsFunc(text, func(b byte) bool { return b < ' ' || b >= utf8.RuneSelf }) {
		l.column += len(text)
		return
	}
	if i := bytes.LastIndexAny(text, "\r\n"); i >= 0 {
		text, l.line, l.column = text[i+1:], l.line+1, 0
	}
	// The default condition would make the result depend on the locale.
	cells := runewidth.Condition{StrictEmojiNeutral: true}
	l.column += cells.StringWidth(string(text)) + bytes.Count(text, []byte("\t"))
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
