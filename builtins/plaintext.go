package builtins

import (
	"iter"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

// This file searches and cuts strings literally, where regex.go does so by patterns.

func plainTextBuiltins() []builtin {
	return []builtin{
		{
			Usage: "(text:index PART S)", Doc: "Returns the position of the first PART in S, or NIL.", Kinds: "text|char text -> integer",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				before, _, found := strings.Cut(m.TextArg(args[1]), partArg(m, args[0]))
				if !found {
					return value.Nil()
				}
				return value.Int(int64(utf8.RuneCountInString(before)))
			},
		},
		textTest("(text:has? PART S)", "Tells whether PART occurs in S.", strings.Contains),
		textTest("(text:starts? PART S)", "Tells whether S starts with PART.", strings.HasPrefix),
		textTest("(text:ends? PART S)", "Tells whether S ends with PART.", strings.HasSuffix),
		{Usage: "(text:split SEP S)", Doc: "Cuts S at each SEP, and keeps empty parts.", Kinds: "text|char text -> list", Fn: splitText},
		{
			Usage: "(text:words S)", Doc: "Returns the parts of S between white space.", Kinds: "text -> list",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				s := m.TextArg(args[0])
				return listOfParts(m, s, strings.FieldsSeq(s))
			},
		},
		{Usage: "(text:lines S)", Doc: "Returns the lines of S without their LF or CRLF.", Kinds: "text -> list", Fn: textLines},
		{
			Usage: "(text:replace OLD NEW S)", Doc: "Returns S with NEW in the place of each OLD, both taken literally.",
			Kinds: "text|char text|char text -> text", Fn: replaceText,
		},
		{
			Usage: "(text:normalize FORM S)", Kinds: "symbol text -> text", Fn: normalizeText,
			Doc: "Returns S in the Unicode normal FORM nfc, nfd, nfkc or nfkd, so that texts that look alike are equal.",
		},
		{
			Usage: "(text:of [X ...])", Doc: "Returns what prin would write.", Kinds: "any -> text",
			Fn: textOf,
		},
		{
			Usage: "(text:number S)", Kinds: "text|number -> number", Fn: typedNumber,
			Doc: `Returns the number that S spells as people type it, such as " +3", ".5", "5." or "1E3", or NIL; a number stays.`,
		},
	}
}

// partArg returns an argument that must be a string or a character.
func partArg(m *kit.Kit, v value.Value) string {
	if v.Is(value.KindChar) {
		return string(value.AppendChar(nil, v.Char()))
	}
	return m.TextArg(v)
}

func textTest(usage, doc string, holds func(s, part string) bool) builtin {
	return builtin{Usage: usage, Doc: doc, Kinds: "text|char text -> truth", Fn: func(m *kit.Kit, args []value.Value) value.Value {
		part := partArg(m, args[0])
		return value.Bool(holds(m.TextArg(args[1]), part))
	}}
}

// listOfParts makes a list of strings that are parts of whole. They do not keep a long whole alive.
func listOfParts(m *kit.Kit, whole string, parts iter.Seq[string]) value.Value {
	const shareUpTo = 128
	var list value.ListBuilder
	for part := range parts {
		if m.StepBytes(len(part)); len(whole) > shareUpTo {
			part = strings.Clone(part)
		}
		list.Add(&m.Heap, textResult(m, part))
	}
	return asList(list.List())
}

func splitText(m *kit.Kit, args []value.Value) value.Value {
	separator, s := partArg(m, args[0]), m.TextArg(args[1])
	if separator == "" {
		panic(m.Expected("a separator that is not empty", args[0]))
	}
	return listOfParts(m, s, strings.SplitSeq(s, separator))
}

func textLines(m *kit.Kit, args []value.Value) value.Value {
	s := m.TextArg(args[0])
	return listOfParts(m, s, func(yield func(string) bool) {
		for line := range strings.Lines(s) {
			if content, ended := strings.CutSuffix(line, "\n"); ended {
				line = strings.TrimSuffix(content, "\r")
			}
			if !yield(line) {
				return
			}
		}
	})
}

func replaceText(m *kit.Kit, args []value.Value) value.Value {
	old, replacement, rest := partArg(m, args[0]), partArg(m, args[1]), m.TextArg(args[2])
	if old == "" {
		panic(m.Expected("a text to replace that is not empty", args[0]))
	}
	out := m.BuildText()
	for {
		before, after, found := strings.Cut(rest, old)
		if out.Add(before); !found {
			return asText(out.Value())
		}
		out.Add(replacement)
		rest = after
	}
}

func normalizeText(m *kit.Kit, args []value.Value) value.Value {
	form, known := map[string]norm.Form{"nfc": norm.NFC, "nfd": norm.NFD, "nfkc": norm.NFKC, "nfkd": norm.NFKD}[m.SymbolArg(args[0]).Name]
	if !known {
		panic(m.Expected("one of the forms nfc, nfd, nfkc and nfkd", args[0]))
	}
	out := m.BuildText()
	for s := m.TextArg(args[1]); s != ""; {
		size := min(len(s), pieceSize)
		for limit := size + utf8.UTFMax; size < min(limit, len(s)) && !utf8.RuneStart(s[size]); {
			size++
		}
		if size < len(s) { // A letter stays in one piece with its accents.
			size += form.NextBoundaryInString(s[size:], true)
		}
		out.Add(form.String(s[:size]))
		s = s[size:]
	}
	return asText(out.Value())
}

// typedNumber respells a number as source code has it, and then reads that.
func typedNumber(m *kit.Kit, args []value.Value) value.Value {
	if args[0].IsNumber() {
		return args[0]
	}
	s := strings.TrimSpace(m.TextArg(args[0]))
	if n, ok := m.ParseNumber(s); ok {
		return wrapped(m, n)
	}
	sign, exponent := "", ""
	switch first, size := utf8.DecodeRuneInString(s); first {
	case '-', '−':
		sign, s = "-", s[size:]
	case '+':
		s = s[size:]
	}
	if i := strings.IndexAny(s, "eE"); i >= 0 {
		s, exponent = s[:i], s[i:]
	}
	switch {
	case s == "." || strings.HasPrefix(s, "-"):
		return value.Nil()
	case strings.HasPrefix(s, "."):
		s = "0" + s
	case strings.HasSuffix(s, "."):
		s += "0"
	}
	n, _ := m.ParseNumber(sign + s + exponent)
	return wrapped(m, n)
}
