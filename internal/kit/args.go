package kit

import (
	"math"

	"github.com/mnml/mnml/value"
)

// Expected returns the type error for an argument of the running builtin.
func (m *Kit) Expected(what string, got value.Value) *value.Error {
	return value.Errorf(value.TypeError, "%s expects %s, got %s", m.RunningBuiltin(), what, m.Brief(got))
}

// IntArg returns an argument that must be an integer. One beyond Go's int is clamped.
func (m *Kit) IntArg(v value.Value) int {
	switch {
	case v.IsInt():
		return int(min(max(v.Int(), math.MinInt), math.MaxInt))
	case v.IsNil() && m.Dialect.WordIntegers:
		return 0
	case !v.Is(value.KindBig):
		panic(m.Expected("an integer", v))
	case v.BigInt().Sign() < 0:
		return math.MinInt
	}
	return math.MaxInt
}

// NumberArg returns an argument of arithmetic as a number: a character counts as its code point.
func (m *Kit) NumberArg(v value.Value) value.Value {
	switch {
	case v.IsNumber():
		return v
	case v.Is(value.KindChar):
		return value.Int(int64(v.Char()))
	case v.IsNil() && m.Dialect.WordIntegers:
		return value.Int(0)
	}
	panic(m.Expected("a number", v))
}

// TextArg returns an argument that must be a string.
func (m *Kit) TextArg(v value.Value) string {
	s, ok := m.Text(v)
	if !ok {
		panic(m.Expected("a string", v))
	}
	return s
}

// ListArg returns an argument that must be a list.
func (m *Kit) ListArg(v value.Value) value.Value {
	if !v.IsList() {
		panic(m.Expected("a list", v))
	}
	return v
}

// SymbolArg returns an argument that must be a symbol.
func (m *Kit) SymbolArg(v value.Value) *value.Symbol {
	if !v.Is(value.KindSymbol) {
		panic(m.Expected("a symbol", v))
	}
	return v.Symbol()
}

// TableArg returns an argument that must be a table.
func (m *Kit) TableArg(v value.Value) *value.Table {
	if !v.Is(value.KindTable) {
		panic(m.Expected("a table", v))
	}
	return v.Table()
}

// VectorArg returns an argument that must be a vector.
func (m *Kit) VectorArg(v value.Value) *value.Vector {
	if !v.IsVector() {
		panic(m.Expected("a vector", v))
	}
	return v.Vector()
}

// SequenceArg returns an argument that must be a list or an object, for Heap.Each or Heap.Iterate.
func (m *Kit) SequenceArg(v value.Value) value.Value {
	if !v.IsList() && !v.IsObject() {
		panic(m.Expected("a list", v))
	}
	return v
}
