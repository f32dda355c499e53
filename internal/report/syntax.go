package report

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/mnml/mnml/internal/analysis/outline"
	"github.com/mnml/mnml/internal/suggest"
	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

// This file has the hints for a text that does not read, and for a malformed form.

// malformed explains a special form that is written as another Lisp has it.
func (q *inquiry) malformed() {
	f := q.form
	for _, part := range f.Parts() {
		if strings.HasPrefix(part.Word(), "[") {
			advice, _ := suggest.Meaning(part.Text)
			q.hint(advice)
			return
		}
	}
	first := f.Item(1)
	isName, startsWithName := reader.IsSymbol(first.Word()), reader.IsSymbol(first.Head())
	switch head := f.Head(); {
	case head == "let" && isName && f.Item(2).Item(0).Item(0) != nil:
		q.hint(`there is no named let; bind a lambda, which can call itself: (let ((loop . (\ (i) ...))) (loop 0))`)
	case (head == "let" || head == "for" || head == "collect") && startsWithName:
		q.hint("each binding has parentheses of its own, and a dot: (" + head + " ((a . X) (b . Y)) ...)")
	case head == "def" && startsWithName:
		q.hint(fmt.Sprintf("the name stands before the parameters: (def %s (ARG ...) BODY)", first.Head()))
	case head == "def" && len(f.Items) == 3 && isName:
		q.hint(fmt.Sprintf("def makes functions; set a global with (setq %s %s)", first.Text, f.Item(2).Brief()))
	case head == "if" && len(f.Items) > 4:
		q.hint("a branch of several forms is written (prog FORM ...)")
	case head == "setq" && len(f.Items) > 3:
		q.hint("setq sets one global at a time")
	}
}

// unclosed looks for the place where a list or a string should have been closed.
func (q *inquiry) unclosed() {
	at, ok := q.m.Sources.Locate(q.err.Pos)
	if !ok || !errors.Is(q.err.Cause, io.ErrUnexpectedEOF) || at.Offset >= len(at.Source.Text()) {
		return
	}
	before, rest := string(at.Source.Text()[:at.Offset]), string(at.Source.Text()[at.Offset:])
	line := func(fromError int) int {
		found, _ := q.m.Sources.Locate(q.err.Pos + value.Pos(fromError))
		return found.Line
	}
	if rest[0] == '"' {
		if start := runawayString(before); start >= 0 {
			q.hint(fmt.Sprintf(`the string that opens on line %d runs over its line end; it may be the one that lacks its "`, line(start-at.Offset)))
		}
		return
	}
	for token := range outline.Tokens(rest) {
		if advice := hashHabit(rest[token.Start:token.End]); advice != "" {
			q.hint(fmt.Sprintf("on line %d, # starts a comment that hides the rest of the line; %s", line(token.Start), advice))
			return
		}
		if token.Kind == outline.Open && token.Start > 0 && hasLineEnd(rest[token.Start-1:token.Start]) {
			q.hint(fmt.Sprintf("line %d looks like a new top-level form, so a ) may be missing before it", line(token.Start)))
			return
		}
	}
}

// runawayString finds the first string of those that cover every line end up
// to the end of text, or -1. One missing quote turns all later strings inside out.
func runawayString(text string) int {
	start, end := -1, 0
	for token := range outline.Tokens(text) {
		if hasLineEnd(text[end:token.Start]) {
			start = -1
		}
		if end = token.End; start < 0 && token.Kind == outline.String && hasLineEnd(text[token.Start:end]) {
			start = token.Start
		}
	}
	if hasLineEnd(text[end:]) {
		return -1
	}
	return start
}

func hasLineEnd(text string) bool { return strings.ContainsAny(text, "\r\n") }

// hashHabit recognises a comment that other Lisps read as a token.
func hashHabit(token string) string {
	comment, ok := strings.CutPrefix(token, "#")
	if !ok || len(comment) == 0 || !strings.ContainsRune(comment, ')') {
		return ""
	}
	word := comment[:strings.IndexAny(comment, " \t()")]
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
