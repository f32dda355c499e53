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

// shortText is how many bytes of a result are put together on Go's stack.
const shortText = 128

func formatText(m *kit.Kit, args []value.Value) value.Value {
	rest, values, used := m.TextArg(args[0]), args[1:], 0
	out := make([]byte, 0, shortText)
	for {
		i := strings.IndexByte(rest, '%')
		if i < 0 {
			break
		}
		out = append(grown(m, out, i), rest[:i]...)
		if strings.HasPrefix(rest[i:], "%%") {
			out, rest = append(grown(m, out, 1), '%'), rest[i+2:]
			continue
		}
		d := parseDirective(rest[i:])
		rest = rest[i+len(d.source):]
		first := used
		if used += 1 + strings.Count(d.source, "*"); used <= len(values) {
			d.takeSizes(m, values[first:])
			out = d.write(m, out, values[used-1])
		} else if d.starWidth || d.starPrecision {
			panic(value.Errorf(value.SyntaxError, "fmt: %.40q takes a value for each * and one for its verb, and too few are left", d.source))
		}
	}
	if used != len(values) {
		panic(value.Errorf(value.ArityError, "fmt: the format %s has places for %d, and was given %d",
			m.Brief(args[0]), used, len(values)))
	}
	return asText(m.StringOfBytes(append(grown(m, out, len(rest)), rest...)))
}

// textOf returns the string that prin would write for some values.
func textOf(m *kit.Kit, values []value.Value) value.Value {
	out := make([]byte, 0, shortText)
	for _, v := range values {
		if v.IsInt() {
			out = strconv.AppendInt(grown(m, out, len("-4611686018427387904")), v.Int(), 10)
		} else if !v.IsNil() {
			s := plainText(m, v)
			out = append(grown(m, out, len(s)), s...)
		}
	}
	return asText(m.StringOfBytes(out))
}

// grown returns out with space for more bytes. It takes their steps, and grows within the memory budget.
func grown(m *kit.Kit, out []byte, more int) []byte {
	if m.StepBytes(more); len(out)+more <= cap(out) {
		return out
	}
	return append(m.NewBuffer(max(2*cap(out), len(out)+more+shortText)), out...)
}

func parseDirective(s string) directive {
	rest := s[1:]
	for rest != "" && (rest[0] == '-' || rest[0] == '+' || rest[0] == '0' || rest[0] == ' ') {
		rest = rest[1:]
	}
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

// takeSizes gives the stars their values. As in C, a negative width pads on the right, and a negative precision is none.
func (d *directive) takeSizes(m *kit.Kit, values []value.Value) {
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
}

func (d *directive) has(flag byte) bool {
	return d.flags != "" && strings.IndexByte(d.flags, flag) >= 0
}

// write appends a value as the directive says.
func (d *directive) write(m *kit.Kit, out []byte, v value.Value) []byte {
	var sign, text string
	digits, zeros := make([]byte, 0, 32), 0
	switch d.verb {
	case 's', 'v', 'c':
		text = d.text(m, v)
	case 'f', 'e', 'g':
		sign, digits = d.splitSign(d.float(m, digits, v))
	default:
		sign, digits = d.splitSign(d.integer(m, digits, v))
		zeros = max(d.precision-len(digits), 0)
	}
	padding := 0
	if d.width > 0 {
		padding = max(d.width-len(sign)-zeros-len(digits)-utf8.RuneCountInString(text), 0)
	}
	out = grown(m, out, padding+len(sign)+zeros+len(digits)+len(text))
	before, after := padding, 0
	if d.has('-') {
		before, after = 0, padding
	} else if d.has('0') {
		before, zeros = 0, zeros+padding
	}
	out = appendRepeated(append(appendRepeated(out, ' ', before), sign...), '0', zeros)
	return appendRepeated(append(append(out, digits...), text...), ' ', after)
}

func appendRepeated(out []byte, b byte, count int) []byte {
	for range count {
		out = append(out, b)
	}
	return out
}

func (d *directive) splitSign(number []byte) (sign string, digits []byte) {
	switch {
	case number[0] == '-':
		return "-", number[1:]
	case d.has('+'):
		return "+", number
	case d.has(' '):
		return " ", number
	}
	return "", number
}

func (d *directive) text(m *kit.Kit, v value.Value) (s string) {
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

func (d *directive) number(m *kit.Kit, v value.Value, what string) value.Value {
	if !v.IsNumber() && !v.Is(value.KindChar) {
		panic(m.Expected(what+" for "+d.source, v))
	}
	return m.NumberArg(v)
}

func (d *directive) float(m *kit.Kit, digits []byte, v value.Value) []byte {
	f, precision := value.FiniteFloat(d.number(m, v, "a number").AsFloat()).Float(), d.precision
	if precision < 0 && d.verb != 'g' {
		precision = 6
	}
	return strconv.AppendFloat(digits, f, byte(d.verb), precision, 64)
}

func (d *directive) integer(m *kit.Kit, digits []byte, v value.Value) []byte {
	n, base := d.number(m, v, "an integer"), 10
	switch d.verb {
	case 'b':
		base = 2
	case 'o':
		base = 8
	case 'x', 'X':
		base = 16
	}
	switch {
	case n.IsFloat():
		panic(m.Expected("an integer for "+d.source, v))
	case n.IsInt():
		digits = strconv.AppendInt(digits, n.Int(), base)
	case base == 10:
		digits = append(digits, plainText(m, n)...)
	default:
		digits = append(digits, n.BigInt().Text(base)...)
	}
	if d.verb == 'X' {
		return append(digits[:0], strings.ToUpper(string(digits))...)
	}
	return digits
}
