// Package value defines mnml's data: atoms, pairs, strings, numbers, objects
// such as tables and vectors, equality and errors. It depends on no other package of the project.
package value

// Kind tells how a value is held. To a program, pairs, texts, functions and
// partials are all lists: take them apart with Heap.Split.
type Kind uint8

// The kinds. All but KindNil, KindInt and KindFloat are tags in the value's second word.
const (
	KindPair     Kind = iota
	KindText          // a string held as bytes
	KindFunction      // a lambda with the stack it captured
	KindPartial       // a builtin with some of its arguments
	KindSymbol
	KindChar
	KindTrue
	KindWildcard
	KindBig // an integer for which Fits does not hold
	KindTable
	KindBuiltin
	KindInternal // the evaluators' own markers, which no program sees
	KindNil
	KindInt
	KindFloat
	KindObject // any Object but a table
)

// Pair is a list cell.
type Pair struct{ Car, Cdr Value }

const pairSize = 32

// Symbol is a name, with the global it stands for. Each interpreter has its own.
type Symbol struct {
	Global  Value // NIL while unbound
	Bound   bool
	Set     bool // the program has set or loaded it, so Global is not merely predefined
	Local   bool // some frame has bound it, so a lookup has to crawl
	Assumed bool // compiled code relies on Global staying as it is
	Unfixed bool // that reliance was once broken, and is not placed again
	Name    string
	Library Value  // what the name means inside the library, if not NIL
	Stamp   uint64 // scratch for sets of names; see Heap.NewStamp
}

// Value returns the symbol as a value.
func (s *Symbol) Value() Value { return Wrap(KindSymbol, s, 0) }

// Nil returns NIL.
func Nil() Value { return Value{} }

// True returns T.
func True() Value { return immediate(KindTrue, 0) }

// Wildcard returns _.
func Wildcard() Value { return immediate(KindWildcard, 0) }

// Bool returns T or NIL.
func Bool(b bool) Value {
	if b {
		return True()
	}
	return Value{}
}

// Char makes a character.
func Char(r rune) Value { return immediate(KindChar, int64(r)) }

// Char returns the code point in a value of KindChar.
func (v Value) Char() rune { return rune(v.payload()) }

// Marker makes a value of KindInternal.
func Marker(n int64) Value { return immediate(KindInternal, n) }

// IsMarker reports whether v is Marker(n).
func (v Value) IsMarker(n int64) bool { return v.n == (tagBase+int64(KindInternal))<<payloadBits|n }

// IsCell reports whether v has a car and a cdr.
func (v Value) IsCell() bool { return uint64(v.n>>payloadBits-tagBase) <= uint64(KindPartial) }

// IsList reports whether v is NIL or a cell.
func (v Value) IsList() bool { return v.IsNil() || v.IsCell() }

// IsNumber reports whether v is an integer of any size or a float.
func (v Value) IsNumber() bool { return v.IsInt() || v.IsFloat() || v.Is(KindBig) }

// Same reports whether a and b are the very same object or atom.
func Same(a, b Value) bool { return a.Identity() == b.Identity() }

// Flavour is what a NIL remembers of its origin. No Lisp operation depends on it.
type Flavour int64

// The flavours. A JSON document keeps its empty values apart through them.
const (
	Plain Flavour = iota
	False
	EmptyArray
	EmptyString
	watched  // ends a list that compiled code was made from
	forPairs // ends a text that stands in for a list of pairs; see Concat
)

// NilOf returns NIL with a flavour.
func NilOf(f Flavour) Value { return Value{n: int64(f)} }

// Flavour returns the flavour of a NIL.
func (v Value) Flavour() Flavour {
	if Flavour(v.n) >= watched {
		return Plain
	}
	return Flavour(v.n)
}

// Pos is a place in the source that an interpreter has read, or 0 for none.
type Pos int64

// Pos returns where a pair or a symbol was written. The position travels in
// the reference, so there is no side table to search or to leak.
func (v Value) Pos() Pos {
	if v.Is(KindPair) || v.Is(KindSymbol) {
		return Pos(v.payload())
	}
	return 0
}

// At returns v marked as written at pos, if v is a pair or a symbol.
func (v Value) At(pos Pos) Value {
	if v.Is(KindPair) || v.Is(KindSymbol) {
		v.n = v.n&^payloadMask | int64(pos)&payloadMask
	}
	return v
}

// TypeName names the type of v as messages do.
func (v Value) TypeName() string {
	if v.IsObject() {
		return v.Object().Traits().Name
	}
	return [...]string{
		KindPair: "list", KindText: "string", KindFunction: "function", KindPartial: "function",
		KindSymbol: "symbol", KindChar: "character", KindTrue: "T", KindWildcard: "wildcard",
		KindBig: "integer", KindBuiltin: "builtin", KindInternal: "internal",
		KindNil: "NIL", KindInt: "integer", KindFloat: "float",
	}[v.Kind()]
}
