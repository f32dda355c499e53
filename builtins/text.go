package builtins

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/language"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

// This file gathers the module text, and changes the case of strings.

func textBuiltins() []builtin {
	return slices.Concat([]builtin{
		caseChange("(upper S)", "Returns a string or a character in upper case.", unicode.ToUpper, strings.ToUpper, fullUpper),
		caseChange("(lower S)", "Returns a string or a character in lower case.", unicode.ToLower, strings.ToLower, fullLower),
		{
			Usage: "(fmt FORMAT [X ...])", Fn: formatText, Kinds: "text any -> text",
			Doc: "Returns FORMAT with an X for each verb: %d %x %o %b integers, %f %e %g floats, %s as prin, %v as print, %c. A * takes a width or a precision from an X.",
		},
		{
			Usage: "(doc F)", Fn: docOf, Kinds: "function|symbol|nil -> text",
			Doc: "Returns the doc string of a function or a quoted name, or NIL; the library's docs start with the signature.",
		},
	}, docBuiltins(), plainTextBuiltins(), regexBuiltins())
}

// caseChange makes upper or lower. A string gets Unicode's full mapping, in
// which one character may become several. A lone character stays one.
func caseChange(usage, doc string, ofChar func(rune) rune, ofASCII, ofText func(string) string) builtin {
	return builtin{Usage: usage, Doc: doc, Kinds: "text|char -> text|char", Fn: func(m *kit.Kit, args []value.Value) value.Value {
		if args[0].Is(value.KindChar) {
			return value.Char(ofChar(args[0].Char()))
		}
		change := func(s string) string {
			for i := range len(s) {
				if s[i] >= utf8.RuneSelf {
					return ofText(s)
				}
			}
			return ofASCII(s)
		}
		s := m.TextArg(args[0])
		if len(s) <= casePiece {
			return textResult(m, change(s))
		}
		changed := m.BuildText()
		for s != "" {
			size := casePieceSize(s)
			changed.Add(change(s[:size]))
			s = s[size:]
		}
		return changed.Value()
	}}
}

func fullUpper(s string) string { return recased(cases.Upper(language.Und), s) }

func fullLower(s string) string { return recased(cases.Lower(language.Und), s) }

// recased converts s in one call. Caser.String works in pieces, and misses a final sigma at the start of one.
func recased(caser cases.Caser, s string) string {
	const maxGrowth = 3 // ΐ has two bytes, and six in upper case
	changed := make([]byte, maxGrowth*len(s))
	size, _, _ := caser.Transform(changed, []byte(s), true) // With enough space, and all of the input, it cannot fail.
	return string(changed[:size])
}

// casePiece is about how much text changes its case between steps.
const casePiece = 4096

// casePieceSize finds a place to cut s where no letter's case depends on the other side.
// Only a capital sigma's does: it looks past accents and apostrophes for the end of its word.
func casePieceSize(s string) int {
	endsLook := func(r rune) bool {
		return r != 'Σ' && !strings.ContainsRune("'.:·\u0387\u055F\u05F4‘’\u2024\u2027\uFE13\uFE52\uFE55＇．：", r) &&
			!unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf, unicode.Lm, unicode.Sk)
	}
	at := min(casePiece, len(s))
	for limit := at + utf8.UTFMax; at < min(limit, len(s)) && !utf8.RuneStart(s[at]); {
		at++
	}
	for previous := 'Σ'; at < len(s); {
		r, size := utf8.DecodeRuneInString(s[at:])
		if endsLook(previous) && endsLook(r) || at > 256*casePiece {
			break
		}
		previous, at = r, at+size
	}
	return at
}

// prefixSize returns how many bytes the first n characters of s take.
func prefixSize(m *kit.Kit, s string, n int) (size int) {
	for ; n > 0 && size < len(s); n-- {
		if m.Step(1); s[size] < utf8.RuneSelf {
			size++
		} else {
			_, width := value.DecodeChar(s[size:])
			size += width
		}
	}
	return size
}

func docOf(m *kit.Kit, args []value.Value) value.Value {
	v := args[0]
	usage, doc, ok := Describe(m, v)
	if v.Is(value.KindSymbol) {
		v = v.Symbol().Global
	}
	switch {
	case !ok && v.IsNil():
		return value.Nil()
	case !ok:
		panic(m.Expected("a function or the name of one", args[0]))
	case doc == "" || v.Is(value.KindFunction) && !m.About(v).InLibrary:
		return m.String(doc)
	}
	return m.String(usage + ": " + doc)
}
