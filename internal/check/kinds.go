package check

import (
	"strings"

	"github.com/mnml/mnml/value"
)

// kinds is a set of the kinds that a value may have.
type kinds uint16

const (
	isNil kinds = 1 << iota
	isTrue
	isInteger
	isFloat
	isChar
	isSymbol
	isText // a string that is not empty
	isList // any other pair
	isVector
	isTable
	isFunction
	isOther

	isNumber = isInteger | isFloat
	anyList  = isNil | isText | isList
	anyKind  = isOther<<1 - 1
)

// kindWord is a word of kit.Builtin.Kinds, with what messages call it.
type kindWord struct {
	word, phrase string
	kinds        kinds
}

// kindWords returns the words, each before those that are a part of it.
func kindWords() []kindWord {
	return []kindWord{
		{"any", "anything", anyKind},
		{"seq", "a sequence", anyList | isVector | isTable},
		{"list", "a list", anyList},
		{"text", "a string", isNil | isText},
		{"number", "a number", isNumber},
		{"integer", "an integer", isInteger},
		{"float", "a float", isFloat},
		{"char", "a character", isChar},
		{"symbol", "a symbol", isSymbol},
		{"vector", "a vector", isVector},
		{"table", "a table", isTable},
		{"function", "a function", isFunction},
		{"truth", "T or NIL", isNil | isTrue},
		{"nil", "NIL", isNil},
	}
}

// declared is what a builtin says that it accepts and gives.
type declared struct {
	params []kinds
	result kinds
}

// parseKinds reads kit.Builtin.Kinds. It reports whether it knew every word.
func parseKinds(text string) (d declared, ok bool) {
	params, result, found := strings.Cut(text, "->")
	if !found {
		return declared{result: anyKind}, text == ""
	}
	ok = true
	parse := func(words string) (all kinds) {
		for word := range strings.SplitSeq(strings.TrimSpace(words), "|") {
			var one kinds
			for _, known := range kindWords() {
				if known.word == word {
					one = known.kinds
				}
			}
			if all |= one; one == 0 {
				all, ok = anyKind, false
			}
		}
		return all
	}
	for words := range strings.FieldsSeq(params) {
		d.params = append(d.params, parse(words))
	}
	d.result = parse(result)
	return d, ok
}

func (d declared) param(i int) kinds {
	if len(d.params) == 0 {
		return anyKind
	}
	return d.params[min(i, len(d.params)-1)]
}

func kindOf(h *value.Heap, v value.Value) kinds {
	switch v.Kind() {
	case value.KindNil:
		return isNil
	case value.KindTrue:
		return isTrue
	case value.KindInt, value.KindBig:
		return isInteger
	case value.KindFloat:
		return isFloat
	case value.KindChar:
		return isChar
	case value.KindSymbol:
		return isSymbol
	case value.KindPair, value.KindText:
		if h.IsString(v) {
			return isText
		}
		return isList
	case value.KindTable:
		return isTable
	case value.KindFunction, value.KindPartial, value.KindBuiltin:
		return isFunction
	default:
		if v.IsVector() {
			return isVector
		}
		return isOther
	}
}

// misses reports whether no value of these kinds is among the wanted. NIL does
// not count, since many builtins give it for "none" and take it for "default".
func (k kinds) misses(wanted kinds) bool {
	if wanted&isFunction != 0 { // A name or a list can be called.
		wanted |= isSymbol | isList
	}
	return k&^isNil != 0 && k&^isNil&wanted == 0
}

func (k kinds) String() string {
	if k&isList != 0 {
		k |= isText
	}
	var phrases []string
	left := k &^ isNil
	for _, known := range kindWords() {
		if own := known.kinds &^ isNil; own != 0 && left&own == own {
			phrases, left = append(phrases, known.phrase), left&^own
		}
	}
	if len(phrases) == 0 {
		return "another kind of value"
	}
	return strings.Join(phrases, " or ")
}
