package repl

import (
	"strings"
	"unicode"
)

// search is a Ctrl-R in progress. Liner has one too, but that takes the byte
// offset of a match for the number of a character, and fails on text that is not ASCII.
type search struct {
	entries []string // oldest first, as liner holds them
	before  editLine // the line when the search began
	query   []rune
	found   int // an index in entries, or -1
}

// press acts on a key, and reports false for one that ends the search and has its usual effect.
func (s *search) press(k key) bool {
	switch {
	case k == key{c: ctrlR}:
		s.step(s.found, -1)
	case k == key{c: ctrlS}:
		s.step(s.found, +1)
	case k == key{c: backspace}, k == key{c: ctrlH}:
		s.restart(s.query[:max(len(s.query)-1, 0)])
	case k.c != '\n' && (k.literal || !unicode.IsControl(k.c)):
		s.restart(append(s.query, k.c))
	default:
		return false
	}
	return true
}

func (s *search) restart(query []rune) {
	s.query, s.found = query, -1
	s.step(len(s.entries), -1)
}

// step goes to the next entry in a direction that holds the query, if there is one.
func (s *search) step(from, direction int) {
	query := toEditor(string(s.query))
	for i := from + direction; i >= 0 && i < len(s.entries) && query != ""; i += direction {
		if strings.Contains(s.entries[i], query) {
			s.found = i
			return
		}
	}
}

// result is the line to go on with, whose cursor is at the match.
func (s *search) result() editLine {
	switch {
	case len(s.query) == 0:
		return s.before
	case s.found < 0:
		return editLine{}
	}
	entry := s.entries[s.found]
	at := strings.Index(entry, toEditor(string(s.query)))
	return editLine{entry[:at], entry[at:]}
}

// shown is the result behind a heading with the query.
func (s *search) shown() editLine {
	line := s.result()
	line.head = "(reverse-i-search)`" + toEditor(string(s.query)) + "': " + line.head
	return line
}
