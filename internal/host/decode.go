package host

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

const markUTF8, markLittle, markBig = "\xEF\xBB\xBF", "\xFF\xFE", "\xFE\xFF"

// decoder drops a leading byte-order mark, and turns UTF-16 that has one into
// UTF-8, however the stream is cut into pieces. Other bytes pass unchanged.
type decoder struct {
	started bool
	order   binary.ByteOrder // nil unless the stream is UTF-16
	held    []byte           // the start of a mark or of a character
}

// decode returns the text that one more piece completes.
func (d *decoder) decode(piece []byte, last bool) []byte {
	if len(d.held) > 0 {
		piece, d.held = append(d.held, piece...), nil
	}
	if !d.started {
		if !last && mayBecomeMark(piece) {
			d.held = bytes.Clone(piece)
			return nil
		}
		piece = d.start(piece)
	}
	if d.order == nil {
		return piece
	}
	return d.fromUTF16(piece, last)
}

func mayBecomeMark(piece []byte) bool {
	for _, mark := range []string{markUTF8, markLittle, markBig} {
		if len(piece) < len(mark) && strings.HasPrefix(mark, string(piece)) {
			return true
		}
	}
	return false
}

func (d *decoder) start(piece []byte) []byte {
	d.started = true
	switch {
	case bytes.HasPrefix(piece, []byte(markLittle)):
		d.order = binary.LittleEndian
	case bytes.HasPrefix(piece, []byte(markBig)):
		d.order = binary.BigEndian
	default:
		return bytes.TrimPrefix(piece, []byte(markUTF8))
	}
	return piece[2:]
}

func (d *decoder) fromUTF16(piece []byte, last bool) []byte {
	text := make([]byte, 0, len(piece))
	for len(piece) >= 2 {
		c, size := rune(d.order.Uint16(piece)), 2
		if opensPair := c >= 0xD800 && c < 0xDC00; opensPair && len(piece) >= 4 {
			if c = utf16.DecodeRune(c, rune(d.order.Uint16(piece[2:]))); c != utf8.RuneError {
				size = 4
			}
		} else if opensPair && !last {
			break
		}
		text, piece = utf8.AppendRune(text, c), piece[size:]
	}
	if last && len(piece) > 0 {
		return utf8.AppendRune(text, utf8.RuneError)
	}
	d.held = bytes.Clone(piece)
	return text
}
