package builtins

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

// directive is one %[FLAGS][WIDTH][.PRECISION]VERB of a format.
type directive struct {
	source    string
	flags     string
	width     int
	precision int // -1 if none is given
	verb      rune
	// A star in the place of a width or a precision takes it from the values.
	starWidth, starPrecision bool
}

const (
	formatVerbs   = "dxXobfegsvc"
	maxFieldWidth = 1_000_000
)

func formatText(m *kit.Kit, args []value.Value) value.Value {
	rest, values, used := m.TextArg(args[0]), args[1:], 0
	out := m.BuildText()
	for {
		i := strings.IndexByte(rest, '%')
		if i < 0 {
			break
		}
		out.Add(rest[:i])
		if strings.HasPrefix(rest[i:], "%%") {
			out.Add("%")
			rest = rest[i+2:]
			continue
		}
		d := parseDirective(rest[i:])
		rest = rest[i+len(d.source):]
		first := used
		if used += 1 + strings.Count(d.source, "*"); used <= len(values) {
			d.withSizes(m, values[first:]).write(m, &out, values[used-1])
		} else if d.starWidth || d.starPrecision {
			panic(value.Errorf(value.SyntaxError, "fmt: %.40q takes a value for each * and one for its verb, and too few are left", d.source))
		}
	}
	if used != len(values) {
		panic(value.Errorf(value.ArityError, "fmt: the format %s has places for %d, and was given %d",
			m.Brief(args[0]), used, len(values)))
	}
	out.Add(rest)
	return asText(out.Value())
}

func parseDirective(s string) directive {
	rest := strings.TrimLeft(s[1:], "-+0 ")
	d := directive{flags: s[1 : len(s)-len(rest)], precision: -1}
	d.width, d.starWidth, rest = cutFieldSize(rest)
	if strings.HasPrefix(rest, ".") {
		d.precision, d.starPrecision, rest = cutFieldSize(rest[1:])
	}
	verb, size := utf8.DecodeRuneInString(rest)
	d.verb, d.source = verb, s[:len(s)-len(rest)+size]
	switch {
	case !strings.ContainsRune(formatVerbs, verb):
		panic(value.Errorf(value.SyntaxError,
			"fmt: %.40q has none of the verbs d x X o b f e g s v c; write %%%% for a percent sign", d.source))
	case max(d.width, d.precision) > maxFieldWidth:
		panic(value.Errorf(value.SyntaxError, "fmt: %.40q asks for more than %d characters", d.source, maxFieldWidth))
	}
	return d
}

func cutFieldSize(s string) (size int, star bool, rest string) {
	if rest, star = strings.CutPrefix(s, "*"); star {
		return 0, true, rest
	}
	for ; s != "" && '0' <= s[0] && s[0] <= '9'; s = s[1:] {
		size = min(size*10+int(s[0]-'0'), maxFieldWidth+1)
	}
	return size, false, s
}

// withSizes gives the stars their values. As in C, a negative width pads on the right, and a negative precision is none.
func (d directive) withSizes(m *kit.Kit, values []value.Value) directive {
	size := func(v value.Value) int {
		if !v.IsInt() || max(v.Int(), -v.Int()) > maxFieldWidth {
			panic(m.Expected(fmt.Sprintf("an integer up to %d for the * of %s", maxFieldWidth, d.source), v))
		}
		return int(v.Int())
	}
	if d.starWidth {
		if d.width, values = size(values[0]), values[1:]; d.width < 0 {
			d.width, d.flags = -d.width, d.flags+"-"
		}
	}
	if d.starPrecision {
		d.precision = max(size(values[0]), -1)
	}
	return d
}

func (d directive) has(flag string) bool { return strings.Contains(d.flags, flag) }

func (d directive) write(m *kit.Kit, out *kit.TextBuilder, v value.Value) {
	var sign, body string
	switch d.verb {
	case 's', 'v', 'c':
		body = d.text(m, v)
	case 'f', 'e', 'g':
		sign, body = d.splitSign(d.float(m, v))
	default:
		sign, body = d.splitSign(d.integer(m, v))
		body = strings.Repeat("0", max(d.precision-len(body), 0)) + body
	}
	padding := 0
	if d.width > 0 {
		padding = d.width - len(sign) - utf8.RuneCountInString(body)
	}
	before, zeros, after := padding, 0, 0
	if d.has("-") {
		before, after = 0, padding
	} else if d.has("0") {
		before, zeros = 0, padding
	}
	out.Repeat(" ", before)
	out.Add(sign)
	out.Repeat("0", zeros)
	out.Add(body)
	out.Repeat(" ", after)
}

func (d directive) splitSign(number string) (sign, digits string) {
	switch {
	case number[0] == '-':
		return "-", number[1:]
	case d.has("+"):
		return "+", number
	case d.has(" "):
		return " ", number
	}
	return "", number
}

func (d directive) text(m *kit.Kit, v value.Value) (s string) {
	switch d.verb {
	case 'v':
		s = render(m, m.PrintStyle(), v)
	case 'c':
		s = plainText(m, chr(m, []value.Value{v}))
	default:
		s = plainText(m, v)
	}
	if d.precision >= 0 {
		return s[:prefixSize(m, s, d.precision)]
	}
	return s
}

func (d directive) number(m *kit.Kit, v value.Value, what string) value.Value {
	if !v.IsNumber() && !v.Is(value.KindChar) {
		panic(m.Expected(what+" for "+d.source, v))
	}
	return m.NumberArg(v)
}

func (d directive) float(m *kit.Kit, v value.Value) string {
	f := value.FiniteFloat(d.number(m, v, "a number").AsFloat()).Float()
	if d.precision < 0 && d.verb != 'g' {
		d.precision = 6
	}
	return strconv.FormatFloat(f, byte(d.verb), d.precision, 64)
}

func (d directive) integer(m *kit.Kit, v value.Value) string {
	n := d.number(m, v, "an integer")
	if n.IsFloat() {
		panic(m.Expected("an integer for "+d.source, v))
	}
	switch d.verb {
	case 'b':
		return n.BigInt().Text(2)
	case 'o':
		return n.BigInt().Text(8)
	case 'x':
		return n.BigInt().Text(16)
	case 'X':
		return strings.ToUpper(n.BigInt().Text(16))
	}
	return plainText(m, n)
}
