package builtins

import (
	"encoding/base64"
	"encoding/hex"
	"strings"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

// This file converts between the bytes of a string and their spellings: hex, base64 and lists of integers.

func hexBuiltins() []builtin {
	return []builtin{
		encoder("(hex:encode S)", "Returns two lower-case hex digits for each byte of S.", hex.EncodeToString),
		{
			Usage: "(hex:decode S)", Doc: "Returns the bytes that hex digits of either case spell; white space is passed over.",
			Kinds: "text -> text", Fn: decodeHex,
		},
	}
}

func base64Builtins() []builtin {
	return []builtin{
		encoder("(base64:encode S)", "Returns the bytes of S in standard base64, padded, on one line.", base64.StdEncoding.EncodeToString),
		{
			Usage: "(base64:decode S)", Kinds: "text -> text", Fn: decodeBase64,
			Doc: "Returns the bytes that base64 spells, in the standard alphabet or the one for URLs, padded or not; white space is passed over.",
		},
	}
}

func bytesBuiltins() []builtin {
	return []builtin{
		{Usage: "(bytes:list S)", Doc: "Returns the bytes of S as integers from 0 to 255.", Kinds: "text -> list", Fn: bytesAsList},
		{Usage: "(bytes:string SEQ)", Doc: "Returns the string whose bytes are these integers.", Kinds: "list|vector -> text", Fn: listAsBytes},
	}
}

// pieceSize is how much is converted between steps. Both 3 and 4 divide it, so base64 needs no padding between pieces.
const pieceSize = 12 << 10

func encoder(usage, doc string, encode func([]byte) string) builtin {
	return builtin{Usage: usage, Doc: doc, Kinds: "text -> text", Fn: func(m *kit.Kit, args []value.Value) value.Value {
		out := m.BuildText()
		for s := m.TextArg(args[0]); s != ""; s = s[min(len(s), pieceSize):] {
			out.Add(encode([]byte(s[:min(len(s), pieceSize)])))
		}
		return asText(out.Value())
	}}
}

const asciiSpace = " \t\r\n"

// decodeDigits decodes what is not white space in s, a piece at a time. All of that must be in the alphabet.
func decodeDigits(m *kit.Kit, s, alphabet string, decode func(digits []byte) ([]byte, error)) value.Value {
	out, digits := m.BuildText(), make([]byte, 0, min(len(s), pieceSize))
	for i := range len(s) {
		if strings.IndexByte(alphabet, s[i]) >= 0 {
			digits = append(digits, s[i])
		} else if strings.IndexByte(asciiSpace, s[i]) < 0 {
			c, _ := value.DecodeChar(s[i:])
			panic(value.Errorf(value.SyntaxError, "%s: %s at position %d does not belong there", m.RunningBuiltin(), m.Brief(value.Char(c)), i))
		}
		if m.Step(1); len(digits) == pieceSize || i == len(s)-1 {
			decoded, err := decode(digits)
			if err != nil {
				panic(value.Errorf(value.SyntaxError, "%s: the text ends within a byte: %s", m.RunningBuiltin(), m.Brief(m.String(s))))
			}
			out.Add(string(decoded))
			digits = digits[:0]
		}
	}
	return asText(out.Value())
}

func decodeHex(m *kit.Kit, args []value.Value) value.Value {
	return decodeDigits(m, m.TextArg(args[0]), "0123456789abcdefABCDEF", func(digits []byte) ([]byte, error) {
		return hex.AppendDecode(nil, digits)
	})
}

func decodeBase64(m *kit.Kit, args []value.Value) value.Value {
	const shared = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789"
	s := m.TextArg(args[0])
	for range len("==") {
		s = strings.TrimSuffix(strings.TrimRight(s, asciiSpace), "=")
	}
	encoding, alphabet := base64.RawStdEncoding, shared+"+/"
	if i := strings.IndexAny(s, "+/-_"); i >= 0 && (s[i] == '-' || s[i] == '_') {
		encoding, alphabet = base64.RawURLEncoding, shared+"-_"
	}
	return decodeDigits(m, s, alphabet, func(digits []byte) ([]byte, error) { return encoding.AppendDecode(nil, digits) })
}

func bytesAsList(m *kit.Kit, args []value.Value) value.Value {
	var list value.ListBuilder
	for _, b := range []byte(m.TextArg(args[0])) {
		m.Step(1)
		list.Add(&m.Heap, value.Int(int64(b)))
	}
	return asList(list.List())
}

func listAsBytes(m *kit.Kit, args []value.Value) value.Value {
	var bytes []byte // far smaller than the sequence, which the budget has counted
	for item := range m.Each(m.SequenceArg(args[0])) {
		if !item.IsInt() || item.Int() < 0 || item.Int() > 255 {
			panic(m.Expected("integers from 0 to 255", item))
		}
		bytes = append(bytes, byte(item.Int()))
	}
	return textResult(m, string(bytes))
}
