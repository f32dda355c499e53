// Package buffer holds a text as an editor sees it, and converts between byte
// offsets and the protocol's lines and columns. It touches nothing outside.
package buffer

import (
	"slices"
	"sort"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"go.lsp.dev/protocol"
)

// Buffer is a text whose lines end in LF, CRLF or CR.
type Buffer struct {
	text     string
	encoding protocol.PositionEncodingKind
	lines    []int // the offset at which each starts
	// wide is made when a position is first asked for. It spares a walk along the
	// line for each, which would be quadratic in a text that is one long line.
	wide []wideChar
}

// wideChar marks the end of a character that has more bytes than columns.
type wideChar struct {
	end    int
	excess int // of bytes over columns, from the start of the text up to end
}

// New returns a buffer whose columns count the code units of an encoding.
func New(text string, encoding protocol.PositionEncodingKind) *Buffer {
	return &Buffer{text: text, encoding: encoding, lines: appendLineStarts([]int{0}, text, 0, len(text))}
}

// appendLineStarts adds the starts of the lines that follow a line end in text[from:to].
func appendLineStarts(lines []int, text string, from, to int) []int {
	for i := from; i < to; i++ {
		if text[i] == '\n' || text[i] == '\r' && !strings.HasPrefix(text[i+1:], "\n") {
			lines = append(lines, i+1)
		}
	}
	return lines
}

// Text returns the whole text.
func (b *Buffer) Text() string { return b.text }

// Replace puts a text in the place of a range.
func (b *Buffer) Replace(r protocol.Range, text string) {
	start, end := b.Span(r)
	growth := len(text) - (end - start)
	b.text, b.wide = b.text[:start]+text+b.text[end:], nil

	// The byte before the change is read again, since it may be a CR that gains or loses its LF.
	from := max(start-1, 0)
	first, after := b.lineOf(from)+1, b.lineOf(end)+1
	for i := range b.lines[after:] {
		b.lines[after+i] += growth
	}
	b.lines = slices.Replace(b.lines, first, after, appendLineStarts(nil, b.text, from, end+growth)...)
}

func (b *Buffer) lineOf(offset int) int { return sort.SearchInts(b.lines, offset+1) - 1 }

// lineEnd returns the offset at which a line's text stops, before its line break.
func (b *Buffer) lineEnd(line int) int {
	if line+1 == len(b.lines) {
		return len(b.text)
	}
	return b.lines[line] + len(strings.TrimRight(b.text[b.lines[line]:b.lines[line+1]], "\r\n"))
}

// columns returns how many columns a character of that many bytes takes.
func (b *Buffer) columns(c rune, size int) int {
	switch b.encoding {
	case protocol.PositionEncodingKindUTF8:
		return size
	case protocol.PositionEncodingKindUTF32:
		return 1
	default:
		return utf16.RuneLen(c)
	}
}

// Offset returns the offset of a position. One past the end of its line or of
// the text means that end, and one inside a character means the character's start.
func (b *Buffer) Offset(p protocol.Position) int {
	if int64(p.Line) >= int64(len(b.lines)) {
		return len(b.text)
	}
	offset, end := b.lines[p.Line], b.lineEnd(int(p.Line))
	for left := int64(p.Character); offset < end; {
		c, size := utf8.DecodeRuneInString(b.text[offset:])
		if left -= int64(b.columns(c, size)); left < 0 {
			break
		}
		offset += size
	}
	return offset
}

// Span returns the offsets of the ends of a range, the lesser first.
func (b *Buffer) Span(r protocol.Range) (start, end int) {
	start, end = b.Offset(r.Start), b.Offset(r.End)
	return min(start, end), max(start, end)
}

// Position returns the position of an offset. One inside a CRLF means the end of its line.
func (b *Buffer) Position(offset int) protocol.Position {
	line := b.lineOf(offset)
	start := b.lines[line]
	offset = min(offset, b.lineEnd(line))
	return protocol.Position{Line: uint32(line), Character: uint32(offset - start - (b.excess(offset) - b.excess(start)))}
}

// Range returns the range between two offsets.
func (b *Buffer) Range(start, end int) protocol.Range {
	return protocol.Range{Start: b.Position(start), End: b.Position(end)}
}

// excess returns by how many the bytes before an offset outnumber their columns.
func (b *Buffer) excess(offset int) int {
	if b.wide == nil {
		b.findWideChars()
	}
	return b.wide[sort.Search(len(b.wide), func(i int) bool { return b.wide[i].end > offset })-1].excess
}

func (b *Buffer) findWideChars() {
	b.wide = []wideChar{{}}
	for offset, excess := 0, 0; offset < len(b.text); {
		c, size := utf8.DecodeRuneInString(b.text[offset:])
		if offset += size; size > 1 && size > b.columns(c, size) {
			excess += size - b.columns(c, size)
			b.wide = append(b.wide, wideChar{offset, excess})
		}
	}
}
