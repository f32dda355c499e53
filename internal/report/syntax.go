package report

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

// malformed explains a special form that has the shape it has in another Lisp.
func (q *inquiry) malformed() {
	f := q.form
	for _, part := range f.operands() {
		if name := part.name(); strings.HasPrefix(name, "[") {
			q.hint(Habit(name))
			return
		}
	}
	switch head := f.head(); {
	case head == "let" && f.item(1).name() != "" && f.item(2).item(0).item(0) != nil:
		q.hint(`there is no named let; bind a lambda, which can call itself: (let ((loop . (\ (i) ...))) (loop 0))`)
	case head == "let" && f.item(1).head() != "":
		q.hint("each binding has parentheses of its own, and a dot: (let ((a . 1) (b . 2)) ...)")
	case head == "def" && f.item(1).head() != "":
		q.hint(fmt.Sprintf("the name stands before the parameters: (def %s (ARG ...) BODY)", f.item(1).head()))
	case head == "def" && len(f.items) == 3 && f.item(1).name() != "":
		q.hint(fmt.Sprintf("def makes functions; set a global with (setq %s %s)", f.item(1).name(), q.written(f.item(2))))
	case head == "if" && len(f.items) > 4:
		q.hint("a branch of several forms is written (prog FORM ...)")
	case head == "setq" && len(f.items) > 3:
		q.hint("setq sets one global at a time")
	}
}

// quasiquote explains a backquote that was meant as a template, and reports whether there is one.
func (q *inquiry) quasiquote() bool {
	isUnquote := func(n *node) bool { return strings.HasPrefix(n.name(), ",") }
	for n := q.form; n != nil; n = n.parent {
		if n.head() == "`" && slices.ContainsFunc(n.symbols(nil), isUnquote) {
			q.hint("there is no quasiquote: ` evaluates a form while it is read; build code with list and cons")
			return true
		}
	}
	return false
}

// unclosed looks for the place where a list or a string should have been closed.
func (q *inquiry) unclosed() {
	at, ok := q.m.Sources.Locate(q.err.Pos)
	if !ok || !errors.Is(q.err.Cause, io.ErrUnexpectedEOF) || at.Offset >= len(at.Source.Text()) {
		return
	}
	text := at.Source.Text()
	line := func(offset int) int {
		found, _ := q.m.Sources.Locate(q.err.Pos + value.Pos(offset-at.Offset))
		return found.Line
	}
	if text[at.Offset] == '"' {
		if start := runawayString(text[:at.Offset]); start >= 0 {
			q.hint(fmt.Sprintf(`the string that opens on line %d runs over its line end; it may be the one that lacks its "`, line(start)))
		}
		return
	}
	for offset, piece := range pieces(text, at.Offset) {
		if advice := hashHabit(piece); advice != "" {
			q.hint(fmt.Sprintf("on line %d, # starts a comment that hides the rest of the line; %s", line(offset), advice))
			return
		}
		if piece[0] == '(' && offset > at.Offset && isLineEnd(text[offset-1]) {
			q.hint(fmt.Sprintf("line %d looks like a new top-level form, so a ) may be missing before it", line(offset)))
			return
		}
	}
}

// runawayString finds the first string of those that cover every line end up
// to the end of text, or -1. One missing quote turns all later strings inside out.
func runawayString(text []byte) int {
	start := -1
	for offset, piece := range pieces(text, 0) {
		if isLineEnd(piece[0]) {
			start = -1
		} else if start < 0 && piece[0] == '"' && bytes.ContainsAny(piece, "\r\n") {
			start = offset
		}
	}
	return start
}

func isLineEnd(c byte) bool { return c == '\n' || c == '\r' }

// pieces cuts text into strings, comments, characters and other single bytes.
func pieces(text []byte, from int) iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		for start := from; start < len(text); {
			end := min(pieceEnd(text, start), len(text))
			if !yield(start, text[start:end]) {
				return
			}
			start = end
		}
	}
}

func pieceEnd(text []byte, start int) int {
	end := start + 1
	switch text[start] {
	case '^':
		return end + 1
	case '#':
		for end < len(text) && !isLineEnd(text[end]) {
			end++
		}
	case '"':
		for ; end < len(text) && text[end] != '"'; end++ {
			if text[end] == '\\' {
				end++
			}
		}
		return end + 1
	}
	return end
}

// hashHabit recognises a comment that other Lisps read as a token.
func hashHabit(piece []byte) string {
	comment, ok := bytes.CutPrefix(piece, []byte("#"))
	if !ok || len(comment) == 0 || !bytes.ContainsRune(comment, ')') {
		return ""
	}
	word := string(comment[:bytes.IndexAny(comment, " \t()")])
	switch {
	case word == "t" || word == "true" || word == "f" || word == "false":
		return "true is T, and false is NIL"
	case comment[0] == '\\':
		return "a character is written ^a"
	case comment[0] == '\'' && (word == "'" || reader.IsSymbol(word[1:])):
		return "a function is passed by its bare name"
	case comment[0] == '(':
		return `a list is written '(1 2), and a function (\ (x) x)`
	case comment[0] == '|':
		return "there are no block comments"
	}
	return ""
}
