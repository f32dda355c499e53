package repl

import (
	"strings"
	"unicode"
)

// outline is the bracket structure of a text that may be unfinished. Unlike
// the reader it evaluates nothing, refuses nothing, and takes text piece by piece.
type outline struct {
	root  item
	open  []*item // the lists that are not closed, outermost first
	state lexState
	token []rune // the atom being read, with the quote marks before it
	marks int    // how many runes of token are such marks
}

// item is an atom or a list.
type item struct {
	text   string // an atom, or what opens a list: ( and the marks before it
	list   bool
	closed bool
	items  []*item
}

type lexState uint8

const (
	between lexState = iota
	inWord
	inString
	inEscape // after a backslash in a string
	inChar   // after ^
	inComment
)

func endsWord(c rune) bool { return unicode.IsSpace(c) || strings.ContainsRune("()\"'`~#^", c) }

// isOpen reports whether the text stops inside a form.
func (o *outline) isOpen() bool { return len(o.open) > 0 || len(o.token) > 0 }

func (o *outline) add(text string) {
	for _, c := range text {
		if o.state == inWord && endsWord(c) {
			o.endAtom()
		}
		switch o.state {
		case between:
			o.begin(c)
		case inComment:
			if c == '\n' || c == '\r' {
				o.state = between
			}
		default:
			o.extend(c)
		}
	}
}

func (o *outline) begin(c rune) {
	switch {
	case unicode.IsSpace(c):
	case c == '#':
		o.state = inComment
	case c == '(':
		list := &item{text: string(o.token) + "(", list: true}
		o.attach(list)
		o.open = append(o.open, list)
	case c == ')':
		o.token, o.marks = o.token[:0], 0
		if last := len(o.open) - 1; last >= 0 {
			o.open[last].closed, o.open = true, o.open[:last]
		}
	case strings.ContainsRune("'`~", c):
		o.token, o.marks = append(o.token, c), o.marks+1
	case c == '"':
		o.token, o.state = append(o.token, c), inString
	case c == '^':
		o.token, o.state = append(o.token, c), inChar
	default:
		o.token, o.state = append(o.token, c), inWord
	}
}

func (o *outline) extend(c rune) {
	o.token = append(o.token, c)
	switch {
	case o.state == inEscape:
		o.state = inString
	case o.state == inString && c == '\\':
		o.state = inEscape
	case o.state == inChar && c == '\\':
		o.state = inWord // takes in the rest of an escape
	case o.state == inChar, o.state == inString && c == '"':
		o.endAtom()
	}
}

func (o *outline) endAtom() {
	o.attach(&item{text: string(o.token)})
	o.state = between
}

func (o *outline) attach(it *item) {
	parent := &o.root
	if len(o.open) > 0 {
		parent = o.open[len(o.open)-1]
	}
	parent.items, o.token, o.marks = append(parent.items, it), o.token[:0], 0
}

// unfinished returns the atom in which the text stops, without its marks.
func (o *outline) unfinished() string { return string(o.token[o.marks:]) }

// at returns an item of a list, or an empty atom if there is none.
func (it *item) at(i int) *item {
	if i >= len(it.items) {
		return &item{}
	}
	return it.items[i]
}
