package csv

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// Encoding is a way to hold text in bytes. Without a table or an order it is UTF-8.
type Encoding struct {
	name  string
	table *charmap.Charmap // for one byte a character
	order binary.ByteOrder // for UTF-16
}

// EncodingNamed returns the encoding with a name such as utf-16le, latin-1 or windows-1252, or nil.
func EncodingNamed(name string) *Encoding {
	key := encodingKey(name)
	switch key {
	case "utf8":
		return &Encoding{name: name}
	case "utf16", "utf16le":
		return &Encoding{name: name, order: binary.LittleEndian}
	case "utf16be":
		return &Encoding{name: name, order: binary.BigEndian}
	}
	for _, known := range charmap.All {
		if table, ok := known.(*charmap.Charmap); ok && encodingKey(table.String()) == key {
			return &Encoding{name: name, table: table}
		}
	}
	return nil
}

// encodingKey makes the usual spellings of a name equal.
func encodingKey(name string) string {
	key := strings.NewReplacer("-", "", "_", "", " ", "").Replace(strings.ToLower(name))
	return strings.NewReplacer(
		"ibmcodepage", "cp", "windowscodepage", "cp", "windows", "cp", "macroman", "macintosh",
		"latin1", "iso88591", "latin2", "iso88592", "latin9", "iso885915",
	).Replace(key)
}

// decoded returns a source as UTF-8 without a byte-order mark. A mark overrules the encoding that is given.
func decoded(source Source, given *Encoding) Source {
	little, big := &Encoding{name: "UTF-16", order: binary.LittleEndian}, &Encoding{name: "UTF-16", order: binary.BigEndian}
	head := source.Peek(4)
	for _, marked := range []struct {
		mark     string
		encoding *Encoding
	}{{"\xEF\xBB\xBF", nil}, {"\xFF\xFE", little}, {"\xFE\xFF", big}} {
		if bytes.HasPrefix(head, []byte(marked.mark)) {
			if source.Skip(len(marked.mark)); marked.encoding == nil {
				return source
			}
			return &decoder{source: source, encoding: marked.encoding}
		}
	}
	switch {
	case given == nil && len(head) >= 4 && head[0] != 0 && head[1] == 0 && head[2] != 0 && head[3] == 0:
		given = little
	case given == nil && len(head) >= 4 && head[0] == 0 && head[1] != 0 && head[2] == 0 && head[3] != 0:
		given = big
	case given == nil || given.table == nil && (given.order == nil || isDecodedAlready(source)):
		return source
	}
	return &decoder{source: source, encoding: given}
}

// isDecodedAlready reports whether what is said to be UTF-16 has been turned into UTF-8 on its way
// here, as a file with a byte-order mark is. In UTF-16, each separator and line end has a zero byte.
func isDecodedAlready(source Source) bool {
	const enough = 4096
	head := source.Peek(enough)
	return bytes.IndexByte(head[:min(len(head), enough)], 0) < 0
}

// decoder is a Source that turns another into UTF-8.
type decoder struct {
	source   Source
	encoding *Encoding
	buffer   []byte
}

// notUTF8 stands in for what cannot be decoded, so that the reader finds it and knows its line.
const notUTF8 = 0xFF

func (d *decoder) Skip(n int) { d.buffer = d.buffer[n:] }

func (d *decoder) Peek(n int) []byte {
	const piece = 32 << 10
	for wanted := 1; len(d.buffer) < n; {
		raw := d.source.Peek(wanted)
		if len(raw) == 0 {
			break
		}
		used := d.decode(raw[:min(len(raw), piece)])
		switch {
		case used > 0:
			wanted = 1
		case len(raw) >= wanted:
			wanted = len(raw) + 1
		default: // The input ends within a character.
			d.buffer, used = append(d.buffer, notUTF8), len(raw)
		}
		d.source.Skip(used)
	}
	return d.buffer
}

// decode appends the whole characters of raw to the buffer, and returns their size.
func (d *decoder) decode(raw []byte) (used int) {
	for used < len(raw) {
		c, size := d.encoding.first(raw[used:])
		switch {
		case size == 0:
			return used
		case c < 0:
			d.buffer = append(d.buffer, notUTF8)
		default:
			d.buffer = utf8.AppendRune(d.buffer, c)
		}
		used += size
	}
	return used
}

// first returns the first character of raw, or -1 for bytes that stand for none. The size is 0 if raw ends within it.
func (e *Encoding) first(raw []byte) (c rune, size int) {
	switch {
	case e.table != nil:
		c, size = e.table.DecodeByte(raw[0]), 1
	case len(raw) < 2:
		return 0, 0
	case !utf16.IsSurrogate(rune(e.order.Uint16(raw))):
		return rune(e.order.Uint16(raw)), 2
	case len(raw) < 4:
		return 0, 0
	default:
		c, size = utf16.DecodeRune(rune(e.order.Uint16(raw)), rune(e.order.Uint16(raw[2:]))), 4
	}
	if c == utf8.RuneError {
		return -1, min(size, 2)
	}
	return c, size
}
