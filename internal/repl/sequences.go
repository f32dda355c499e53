package repl

import (
	"bytes"
	"strings"
	"unicode/utf8"
)

// A terminal sends most keys that are not characters as sequences that start
// with ESC. Liner types out the ones that it does not know, so this file finds
// the end of every sequence, and lets only known keys through.

// sequenceLength returns the length of the escape sequence that starts some bytes, or 0 if more of it has to come.
func sequenceLength(b []byte) int {
	if !utf8.FullRune(b[1:]) {
		return 0
	}
	switch c, size := utf8.DecodeRune(b[1:]); {
	case c == '[' || c == 'O':
		return controlLength(b)
	case c == ']' || c == 'P' || c == '_': // Either a terminal's answer to a program, or Alt with that key.
		if end := bytes.IndexFunc(b[2:], func(c rune) bool { return c < ' ' }) + 2; end > 2 && b[end] == '\a' {
			return end + 1
		} else if end > 2 && bytes.HasPrefix(b[end:], []byte("\x1b\\")) {
			return end + 2
		}
		return 2
	case c < ' ' && c != ctrlH: // Enter and Ctrl-C always count.
		return 1
	default:
		return 1 + size
	}
}

// controlLength measures ESC [ or ESC O, numbers and punctuation, and a final character.
func controlLength(b []byte) int {
	const longest = 64
	for i := 2; i < len(b); i++ {
		switch c := b[i]; {
		case c < ' ' || c > '~' || i == longest: // It was cut short.
			return i
		case c == '[' && i == 2: // Linux's console sends F1 as ESC [ [ A.
		case c >= '@', c == '$' && i == 3: // rxvt ends its keys with Shift in a $.
			return i + 1
		}
	}
	return 0
}

// keyFor returns the key that a whole sequence stands for, if the editor has a use for it.
func keyFor(sequence string) (key, bool) {
	name := sequence[1:]
	if rest, found := strings.CutPrefix(name, "O"); found && rest != "" {
		name = "[" + rest
	}
	switch name {
	case "[A":
		return key{c: ctrlP}, true
	case "[B":
		return key{c: ctrlN}, true
	case "[C":
		return key{c: ctrlF}, true
	case "[D":
		return key{c: ctrlB}, true
	case "[H", "[1~", "[7~":
		return key{c: ctrlA}, true
	case "[F", "[4~", "[8~":
		return key{c: ctrlE}, true
	case "f", "[1;5C", "[1;3C", "[5C", "[c": // Alt-F, and Right with Ctrl or Alt.
		return key{c: escape, sequence: "\x1bf"}, true
	case "b", "[1;5D", "[1;3D", "[5D", "[d":
		return key{c: escape, sequence: "\x1bb"}, true
	case "\x7f", "\b":
		return key{c: escape, sequence: "\x1b\x7f"}, true
	case "d", "y", "[3~":
		return key{c: escape, sequence: "\x1b" + name}, true
	}
	return key{}, false
}
