package builtins

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/value"
)

func textBuiltins() []builtin {
	return append([]builtin{
		caseChange("(upper S)", "Returns a string or a character in upper case.", unicode.ToUpper, strings.ToUpper),
		caseChange("(lower S)", "Returns a string or a character in lower case.", unicode.ToLower, strings.ToLower),
		{
			Usage: "(fmt FORMAT [X ...])", Fn: formatText,
			Doc: "Returns FORMAT with an X for each verb: %d %x %o %b integers, %f %e %g floats, %s as prin, %v as print, %c.",
		},
		{
			Usage: "(doc F)", Fn: docOf,
			Doc: "Returns the doc string of a function or a quoted name, or NIL; the library's docs start with the signature.",
		},
	}, regexBuiltins()...)
}

func caseChange(usage, doc string, ofChar func(rune) rune, ofText func(string) string) builtin {
	return builtin{Usage: usage, Doc: doc, Fn: func(m *kit.Kit, args []value.Value) value.Value {
		const short = 4096
		switch v := args[0]; {
		case v.IsNil():
			return v
		case v.Is(value.KindChar):
			return value.Char(ofChar(v.Char()))
		}
		s := m.TextArg(args[0])
		// Package strings would replace the bytes that are not UTF-8.
		if len(s) <= short && utf8.ValidString(s) {
			return m.String(ofText(s))
		}
		changed, piece := m.BuildText(), make([]byte, 0, min(len(s), short))
		for s != "" {
			r, size := value.DecodeChar(s)
			piece, s = value.AppendChar(piece, ofChar(r)), s[size:]
			if len(piece) >= short || s == "" {
				changed.Add(string(piece))
				piece = piece[:0]
			}
		}
		return changed.Value()
	}}
}

// prefixSize returns how many bytes the first n characters of s take.
func prefixSize(m *kit.Kit, s string, n int) (size int) {
	for ; n > 0 && size < len(s); n-- {
		m.Step(1)
		_, width := value.DecodeChar(s[size:])
		size += width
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
	case doc == "" || v.Is(value.KindFunction) && !machine.FunctionOf(v).Lambda.Scope.Library:
		return m.String(doc)
	}
	return m.String(usage + ": " + doc)
}
