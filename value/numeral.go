package value

import (
	"math/big"
	"strconv"
	"strings"
)

// IsNumeral reports whether s is spelt as a number: an optional minus, digits,
// then for a float a fraction, an exponent or both.
func IsNumeral(s string) bool {
	rest, ok := skipDigits(strings.TrimPrefix(s, "-"))
	if ok && strings.HasPrefix(rest, ".") {
		rest, ok = skipDigits(rest[1:])
	}
	if ok && rest != "" && (rest[0] == 'e' || rest[0] == 'E') {
		if rest = rest[1:]; rest != "" && (rest[0] == '+' || rest[0] == '-') {
			rest = rest[1:]
		}
		rest, ok = skipDigits(rest)
	}
	return ok && rest == ""
}

func skipDigits(s string) (rest string, found bool) {
	i := 0
	for i < len(s) && '0' <= s[i] && s[i] <= '9' {
		i++
	}
	return s[i:], i > 0
}

// ParseNumber returns the number that s spells, or false.
// A number that is too large is an arith error.
func (h *Heap) ParseNumber(s string) (Value, bool) {
	if n, ok := smallNatural(s); ok {
		return Int(n), true
	}
	if !IsNumeral(s) {
		return Value{}, false
	}
	if strings.ContainsAny(s, ".eE") {
		f, err := strconv.ParseFloat(s, 64)
		if err != nil {
			panic(Errorf(ArithError, "%.40s is too large for a float", s))
		}
		return Float(f), true
	}
	if n, err := strconv.ParseInt(s, 10, 64); err == nil {
		return h.Int64(n), true
	}
	digits := strings.TrimLeft(s, "-0")
	CheckIntegerSize(int(float64(len(digits)-1) * 3.32193))
	n := h.parseDigits(digits)
	if s[0] == '-' {
		n.Neg(n)
	}
	return h.BigInt(n), true
}

// smallNatural reads the commonest kind of numeral in one pass: digits alone, too few to overflow.
func smallNatural(s string) (n int64, ok bool) {
	const maxDigits = 18
	if s == "" || len(s) > maxDigits {
		return 0, false
	}
	for i := range len(s) {
		if s[i] < '0' || s[i] > '9' {
			return 0, false
		}
		n = n*10 + int64(s[i]-'0')
	}
	return n, true
}

// parseDigits works by halves, because big.Int.SetString is quadratic.
func (h *Heap) parseDigits(digits string) *big.Int {
	h.Step(len(digits))
	if len(digits) <= 1000 {
		n, _ := new(big.Int).SetString(digits, 10)
		return n
	}
	half := len(digits) / 2
	scale := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(len(digits)-half)), nil)
	n := scale.Mul(scale, h.parseDigits(digits[:half]))
	return n.Add(n, h.parseDigits(digits[half:]))
}

// AppendNumber appends a number as it reads back.
func AppendNumber(b []byte, v Value) []byte {
	switch {
	case v.IsInt():
		return strconv.AppendInt(b, v.n, 10)
	case v.Is(KindBig):
		return v.big().Append(b, 10)
	}
	f := v.Float()
	if size := max(f, -f); size != 0 && (size < 1e-6 || size >= 1e21) {
		return strconv.AppendFloat(b, f, 'e', -1, 64)
	}
	s := strconv.FormatFloat(f, 'f', -1, 64)
	if !strings.Contains(s, ".") {
		s += ".0"
	}
	return append(b, s...)
}
