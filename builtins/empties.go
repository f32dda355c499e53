package builtins

import (
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

// The empty list and the empty string are both NIL, but JSON and Go tell them
// apart. So a builtin marks an empty result as what it would otherwise have been.

// textResult makes the string that a builtin returns. An empty one is a NIL that JSON writes as "".
func textResult(m *kit.Kit, s string) value.Value { return asText(m.String(s)) }

// asText marks an empty result as a string.
func asText(v value.Value) value.Value {
	if v.IsNil() {
		return value.NilOf(value.EmptyString)
	}
	return v
}

// asList marks an empty result as a list, which JSON writes as [].
func asList(v value.Value) value.Value {
	if v.IsNil() {
		return value.NilOf(value.EmptyArray)
	}
	return v
}

// asPartOf marks an empty result as a string if its elements would have come from one, and otherwise as a list.
func asPartOf(whole, v value.Value) value.Value {
	switch {
	case !v.IsNil():
		return v
	case startsAsText(whole):
		return asText(v)
	}
	return asList(v)
}

// startsAsText reports whether v starts with a character, or is marked as an empty string.
func startsAsText(v value.Value) bool {
	return v.Is(value.KindText) || v.Is(value.KindPair) && v.Pair().Car.Is(value.KindChar) ||
		v.IsNil() && v.Flavour() == value.EmptyString
}
