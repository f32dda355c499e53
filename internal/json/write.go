package json

import (
	"fmt"
	"math/bits"
	"strings"
	"unicode/utf8"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

type writer struct {
	m      *kit.Kit
	out    kit.TextBuilder
	indent string
	open   []level
}

// level is an array or an object that is being written.
type level struct {
	whole   value.Value
	rest    value.Cursor // for an object, its members
	started bool
}

// Text returns a value as JSON: on one line, or with each element on its own
// if indent is above 0. What JSON cannot hold is a type error.
func Text(m *kit.Kit, v value.Value, indent int) value.Value {
	w := writer{m: m, out: m.BuildText(), indent: strings.Repeat(" ", indent)}
	w.begin(v)
	for len(w.open) > 0 {
		w.advance(&w.open[len(w.open)-1])
	}
	return w.out.Value()
}

// begin writes a scalar, or opens an array or an object.
func (w *writer) begin(v value.Value) {
	switch v.Kind() {
	case value.KindNil:
		w.out.Add([...]string{
			value.Plain: "null", value.False: "false", value.EmptyArray: "[]", value.EmptyString: `""`,
		}[v.Flavour()])
	case value.KindTrue:
		w.out.Add("true")
	case value.KindInt, value.KindBig, value.KindFloat:
		w.out.Add(w.name(v))
	case value.KindSymbol, value.KindChar:
		w.string(w.name(v))
	case value.KindTable, value.KindObject:
		if object := v.Object(); object.Traits().Keyed {
			w.enter(v, "{", w.members(object))
		} else {
			w.enter(v, "[", w.m.ObjectList(object, -1))
		}
	case value.KindPair, value.KindText:
		if s, ok := w.m.Text(v); ok {
			w.string(s)
		} else {
			w.enter(v, "[", v)
		}
	case value.KindWildcard:
		panic(refusal("the wildcard _"))
	default:
		panic(refusal("a function: " + w.m.Brief(v)))
	}
}

func refusal(what string) *value.Error {
	return value.Errorf(value.TypeError, "JSON cannot hold %s", what)
}

func (w *writer) enter(whole value.Value, bracket string, elements value.Value) {
	// Brent's test: on a cycle the path repeats, so one level at each power of two is enough to compare with.
	if depth := uint(len(w.open)); depth > 0 && w.isSame(w.open[1<<(bits.Len(depth)-1)-1].whole, whole) {
		panic(refusal("a cycle, and this contains itself: " + w.m.Brief(whole)))
	}
	w.out.Add(bracket)
	w.open = push(w.m, w.open, level{whole: whole, rest: w.m.Walk(elements)})
}

// isSame also holds for two references to one object of the host program, which are equal without being the same value.
func (w *writer) isSame(a, b value.Value) bool {
	return value.Same(a, b) || b.Is(value.KindObject) && b.Object().Traits().Maker == "" && w.m.Equal(a, b)
}

// advance writes the next element of a level, or its end.
func (w *writer) advance(l *level) {
	isObject := l.whole.IsObject() && l.whole.Object().Traits().Keyed
	element, more := l.rest.Next()
	// A character among other elements is the start of a string in a tail, as in ("name" . "Ann").
	if element.Is(value.KindChar) && l.whole.IsCell() || !more && !l.rest.Rest.IsNil() {
		panic(refusal("the pair " + w.m.Brief(l.whole) + "; an alist becomes an object through (table ALIST)"))
	}
	if !more {
		w.leave(l, isObject)
		return
	}
	if l.started {
		w.out.Add(",")
	}
	l.started = true
	w.newLine(len(w.open))
	if isObject {
		w.string(w.m.TextArg(element.Pair().Car))
		w.out.Add(":")
		w.out.Add(w.indent[:min(len(w.indent), 1)])
		element = element.Pair().Cdr
	}
	w.begin(element)
}

func (w *writer) leave(l *level, isObject bool) {
	if l.started {
		w.newLine(len(w.open) - 1)
	}
	if isObject {
		w.out.Add("}")
	} else {
		w.out.Add("]")
	}
	w.open = w.open[:len(w.open)-1]
}

func (w *writer) newLine(depth int) {
	if w.indent != "" {
		w.out.Add("\n")
		w.out.Repeat(w.indent, depth)
	}
}

// members returns the entries of a keyed object as an alist whose keys are strings.
func (w *writer) members(object value.Object) value.Value {
	var members value.ListBuilder
	h, spelt := &w.m.Heap, false
	for key, item := range object.Entries(h) {
		if h.Step(1); !h.IsString(key) {
			key, spelt = h.String(w.name(key)), true
		}
		members.Add(h, h.Cons(key, item))
	}
	if spelt { // Only a key that was no string can have become equal to another.
		seen := h.NewTable()
		for member := range h.Items(members.List()) {
			key := member.Pair().Car
			if _, twice := seen.Get(h, key); twice {
				panic(refusal("two keys that are both written " + h.Brief(key)))
			}
			seen.Put(h, key, value.True())
		}
	}
	return members.List()
}

// name returns the text of a number, a symbol or a character.
func (w *writer) name(v value.Value) string {
	switch {
	case v.IsNumber():
		return string(value.AppendNumber(make([]byte, 0, 32), v))
	case v.Is(value.KindSymbol):
		return v.Symbol().Name
	case v.Is(value.KindChar):
		return string(value.AppendChar(nil, v.Char()))
	}
	panic(refusal("the key " + w.m.Brief(v)))
}

func (w *writer) string(whole string) {
	w.out.Add(`"`)
	for s := whole; ; s = s[1:] {
		size := plainSize(&w.m.Heap, s)
		w.out.Add(s[:size])
		if s = s[size:]; s == "" {
			break
		}
		switch i := strings.IndexByte(escaped, s[0]); {
		case i >= 0:
			w.out.Add(`\` + escapeLetters[i:i+1])
		case s[0] < utf8.RuneSelf:
			w.out.Add(fmt.Sprintf(`\u%04x`, s[0]))
		default:
			panic(refusal(fmt.Sprintf("the byte 0x%X, which is not UTF-8, in %.60q", s[0], whole)))
		}
	}
	w.out.Add(`"`)
}
