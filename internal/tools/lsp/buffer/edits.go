package buffer

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"go.lsp.dev/protocol"
)

// EditsTo returns the edits that turn the text into another. Where the two
// differ in white space alone, the edits touch nothing else, so that an editor
// keeps its cursor and marks on the words where they were.
func (b *Buffer) EditsTo(wanted string) []protocol.TextEdit {
	edits := []protocol.TextEdit{}
	for rest := b.text; rest != "" || wanted != ""; {
		old, replacement := leadingDifference(rest, wanted)
		start := len(b.text) - len(rest)
		rest, wanted = rest[len(old):], wanted[len(replacement):]
		if old != replacement {
			kept := commonLines(old, replacement)
			edits = append(edits, protocol.TextEdit{Range: b.Range(start+kept, start+len(old)), NewText: replacement[kept:]})
		}
		same := commonWord(rest, wanted)
		rest, wanted = rest[same:], wanted[same:]
	}
	return edits
}

// leadingDifference returns the starts of two texts after which they go on with
// the same character: their leading space, or else the whole of them.
func leadingDifference(a, b string) (string, string) {
	restOfA, restOfB := strings.TrimLeftFunc(a, unicode.IsSpace), strings.TrimLeftFunc(b, unicode.IsSpace)
	if commonWord(restOfA, restOfB) == 0 {
		return a, b
	}
	return a[:len(a)-len(restOfA)], b[:len(b)-len(restOfB)]
}

// commonWord returns the size of the characters that both texts start with, up to the first space.
func commonWord(a, b string) (size int) {
	for size < len(a) {
		c, width := utf8.DecodeRuneInString(a[size:])
		if unicode.IsSpace(c) || !strings.HasPrefix(b[size:], a[size:size+width]) {
			break
		}
		size += width
	}
	return size
}

// commonLines returns the size of the whole lines that both texts start with.
func commonLines(a, b string) (size int) {
	for i := 0; i < min(len(a), len(b)) && a[i] == b[i]; i++ {
		if a[i] == '\n' {
			size = i + 1
		}
	}
	return size
}
