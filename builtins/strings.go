package builtins

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

func stringBuiltins() []builtin {
	return []builtin{
		{
			Usage: "(split SEQ SEP)", Doc: "Cuts SEQ at each SEP, which is one item or a string, and leaves out empty parts.",
			Kinds: "seq any -> list", Fn: splitList,
		},
		{
			Usage: "(join PARTS SEP)", Doc: "Joins lists or strings with SEP, which is one item or a string, between them.",
			Kinds: "seq any -> list", Fn: joinParts,
		},
		trimming("(trim S)", "Returns S without the white space at its ends.", strings.TrimFunc),
		trimming("(triml S)", "Returns S without the white space at its start.", strings.TrimLeftFunc),
		trimming("(trimr S)", "Returns S without the white space at its end.", strings.TrimRightFunc),
		predicate("(whitespace? X)", "Tells whether X is a character that Unicode counts as white space.",
			func(v value.Value) bool { return v.Is(value.KindChar) && unicode.IsSpace(v.Char()) }),
		{
			Usage: "(strlt A B)", Doc: "Tells whether the string A comes before B, by code points.", Kinds: "text text -> truth",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				return value.Bool(m.TextArg(args[0]) < m.TextArg(args[1]))
			},
			Quick: func(a, b value.Value) (value.Value, bool) {
				const longest = 256 // A longer comparison has to take steps.
				s, aPacked := a.Packed()
				t, bPacked := b.Packed()
				if !aPacked || !bPacked || len(s) > longest {
					return a, false
				}
				return value.Bool(s < t), true
			},
		},
		{
			Usage: "(aton S)", Doc: "Returns the number that S spells, with any white space around it, or NIL.", Kinds: "text -> number",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				n, _ := m.ParseNumber(strings.TrimSpace(m.TextArg(args[0])))
				return wrapped(m, n)
			},
		},
		{
			Usage: "(ntoa N)", Doc: "Returns a number as a string.", Kinds: "number|char -> text",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				var digits [24]byte
				if args[0].IsInt() {
					return m.StringOfBytes(strconv.AppendInt(digits[:0], args[0].Int(), 10))
				}
				return m.String(plainText(m, m.NumberArg(args[0])))
			},
		},
	}
}

func trimming(usage, doc string, trim func(string, func(rune) bool) string) builtin {
	return builtin{Usage: usage, Doc: doc, Kinds: "text -> text", Fn: func(m *kit.Kit, args []value.Value) value.Value {
		whole := m.TextArg(args[0])
		trimmed := trim(whole, unicode.IsSpace)
		if len(trimmed) == len(whole) {
			return textResult(m, whole)
		}
		return textResult(m, strings.Clone(trimmed))
	}}
}

// separatorText returns a separator that is a character or a string as bytes,
// unless those could be a part of another character.
func separatorText(m *kit.Kit, separator value.Value) (string, bool) {
	if separator.Is(value.KindChar) {
		return string(separator.Char()), !value.IsRawByte(separator.Char())
	}
	s, ok := m.Text(separator)
	return s, ok && utf8.ValidString(s)
}

func splitList(m *kit.Kit, args []value.Value) value.Value {
	list, separator := listOfArg(m, args[0]), args[1]
	if cut, ok := separatorText(m, separator); ok && cut != "" {
		if text, ok := m.Text(list); ok {
			return splitString(m, text, cut)
		}
	}
	var parts, part value.ListBuilder
	endPart := func() {
		if !part.List().IsNil() {
			parts.Add(&m.Heap, part.List())
			part = value.ListBuilder{}
		}
	}
	isRun := separator.IsCell() && m.IsString(separator)
	for items := m.Walk(list); items.Rest.IsCell(); {
		if isRun && skipRun(m, &items, separator) {
			endPart()
		} else if item, _ := items.Next(); sameItem(m, separator, item) {
			endPart()
		} else {
			part.Add(&m.Heap, item)
		}
	}
	endPart()
	return asList(parts.List())
}

// skipRun moves the cursor past the characters of run, if they come next.
func skipRun(m *kit.Kit, items *value.Cursor, run value.Value) bool {
	ahead := *items
	for wanted := range m.Items(run) {
		if found, _ := ahead.Next(); !wanted.IsThis(found) {
			return false
		}
	}
	*items = ahead
	return true
}

func splitString(m *kit.Kit, text, separator string) value.Value {
	var parts value.ListBuilder
	at := 0
	for part := range strings.SplitSeq(text, separator) {
		m.Step(1)
		if part != "" {
			parts.Add(&m.Heap, m.Substring(text, at, at+len(part)))
		}
		at += len(part) + len(separator)
	}
	return asList(parts.List())
}

func joinParts(m *kit.Kit, args []value.Value) value.Value {
	parts, separator := m.SequenceArg(args[0]), args[1]
	if text, ok := joinStrings(m, parts, separator); ok {
		return text
	}
	if !m.IsString(separator) {
		separator = m.List(separator)
	}
	var joined value.ListBuilder
	between := value.Nil()
	for part := range m.Each(parts) {
		if !part.IsList() && !isIndexed(part) {
			panic(m.Expected("each part to be a list or a string", part))
		}
		for _, list := range [...]value.Value{between, part} {
			for item := range m.Each(list) {
				joined.Add(&m.Heap, item)
			}
		}
		between = separator
	}
	return asList(joined.List())
}

func joinStrings(m *kit.Kit, parts, separator value.Value) (value.Value, bool) {
	cut, ok := separatorText(m, separator)
	if !ok {
		return value.Nil(), false
	}
	text, ok := m.Join(parts, cut)
	return asText(text), ok
}
