package interp

import (
	"cmp"
	"encoding"
	"fmt"
	"math/big"
	"reflect"
	"slices"
	"unicode/utf8"

	"github.com/mnml/mnml/value"
)

// maxDepth is how deeply a converted value may nest. Go code recurses over
// its values, so a program must not hand it one that overflows the stack.
const maxDepth = 10_000

// anonymous is the name of a Go function that Define has not named.
const anonymous = "go-function"

// encoder turns Go values into Lisp values.
type encoder struct {
	in    *Interp
	heap  *value.Heap
	depth int
	// made holds what each pointer, map and slice became, so that sharing is kept and a cycle is seen.
	made map[reference]*value.Value
}

type reference struct {
	goType  reflect.Type
	address uintptr
	length  int
}

// encode converts v. If it is a function, messages call it name.
func (in *Interp) encode(v reflect.Value, name string) value.Value {
	if v.Kind() == reflect.Func && !v.IsNil() {
		return in.builtin(name, v)
	}
	e := encoder{in: in, heap: &in.session.Heap}
	return e.encode(v)
}

func (in *Interp) encodeAll(all []reflect.Value) []value.Value {
	values := make([]value.Value, len(all))
	for i, v := range all {
		values[i] = in.encode(v, anonymous)
	}
	return values
}

func (e *encoder) encode(v reflect.Value) value.Value {
	e.heap.Step(1)
	if !v.IsValid() {
		return value.Nil()
	}
	switch v.Kind() {
	case reflect.Interface:
		return e.encode(v.Elem())
	case reflect.Pointer, reflect.Map, reflect.Slice, reflect.Func:
		if v.IsNil() {
			return value.Nil()
		}
	}
	if special, ok := e.special(v); ok {
		return special
	}
	switch kind := v.Kind(); {
	case kind == reflect.Bool && v.Bool():
		return value.True()
	case kind == reflect.Bool:
		return value.NilOf(value.False)
	case v.CanInt():
		return e.heap.Int64(v.Int())
	case v.CanUint():
		return e.heap.BigInt(new(big.Int).SetUint64(v.Uint()))
	case v.CanFloat() && value.IsFinite(v.Float()):
		return value.Float(v.Float())
	case v.CanFloat():
		panic(value.Errorf(value.TypeError, "the Go value %v is not a finite number", v.Float()))
	case kind == reflect.String:
		return e.text(v.String())
	case isBytes(v.Type()):
		return e.text(string(v.Bytes()))
	case kind == reflect.Func:
		return e.in.builtin(anonymous, v)
	case kind == reflect.Pointer, kind == reflect.Map, kind == reflect.Slice:
		return e.shared(v)
	}
	return e.composite(v)
}

func isBytes(t reflect.Type) bool {
	return t.Kind() == reflect.Slice && t.Elem().Kind() == reflect.Uint8
}

// special converts the types that do not go by their kind.
func (e *encoder) special(v reflect.Value) (_ value.Value, ok bool) {
	if v.Type().PkgPath() == "" && v.Type().NumMethod() == 0 || v.Type() == reflect.TypeFor[*Value]() {
		return value.Nil(), false
	}
	switch x := v.Interface().(type) {
	case Value:
		if x.in != e.in && !x.IsNil() {
			panic(value.Errorf(value.TypeError, "the value belongs to another interpreter; convert it with As first"))
		}
		return x.lisp, true
	case Symbol:
		if x == "" || x == "NIL" || x == "T" || x == "_" {
			panic(value.Errorf(value.TypeError, "%q is not the name of a symbol", string(x)))
		}
		return e.in.session.Symbol(string(x)), true
	case Char:
		if !utf8.ValidRune(rune(x)) && !value.IsRawByte(rune(x)) {
			panic(value.Errorf(value.TypeError, "%d is not a code point", x))
		}
		return value.Char(rune(x)), true
	case *big.Int:
		return e.heap.BigInt(new(big.Int).Set(x)), true
	case big.Int:
		return e.heap.BigInt(new(big.Int).Set(&x)), true
	case encoding.TextMarshaler:
		return e.marshal(x), true
	}
	return value.Nil(), false
}

func (e *encoder) marshal(x encoding.TextMarshaler) value.Value {
	var text []byte
	if err := guard(func() (err error) { text, err = x.MarshalText(); return err }); err != nil {
		panic(&value.Error{Kind: value.TypeError, Message: fmt.Sprintf("the Go %T has no text: %v", x, err), Cause: err})
	}
	return e.text(string(text))
}

func (e *encoder) text(s string) value.Value {
	if s == "" {
		return value.NilOf(value.EmptyString)
	}
	e.heap.StepBytes(len(s))
	return e.heap.String(s)
}

func (e *encoder) shared(v reflect.Value) value.Value {
	key := reference{goType: v.Type(), address: v.Pointer()}
	if v.Kind() == reflect.Slice {
		key.length = v.Len()
	}
	if made, seen := e.made[key]; made != nil {
		return *made
	} else if seen {
		panic(value.Errorf(value.TypeError, "the Go %s contains itself", v.Type()))
	}
	if e.made == nil {
		e.made = map[reference]*value.Value{}
	}
	e.made[key] = nil
	made := e.composite(v)
	e.made[key] = &made
	return made
}

func (e *encoder) composite(v reflect.Value) value.Value {
	if v.Kind() == reflect.Pointer && v.Elem().Kind() == reflect.Struct {
		return e.encode(v.Elem()) // one level with its struct
	}
	if e.depth++; e.depth > maxDepth {
		panic(tooDeep())
	}
	defer func() { e.depth-- }()
	switch v.Kind() {
	case reflect.Pointer:
		return e.encode(v.Elem())
	case reflect.Slice, reflect.Array:
		return e.list(v)
	case reflect.Map:
		return e.table(v)
	case reflect.Struct:
		return e.record(v)
	}
	panic(value.Errorf(value.TypeError, "a Go %s has no Lisp value", v.Type()))
}

func tooDeep() *value.Error {
	return value.Errorf(value.DepthError, "a value that is nested more than %d levels deep cannot be converted", maxDepth)
}

func (e *encoder) list(v reflect.Value) value.Value {
	if v.Len() == 0 {
		return value.NilOf(value.EmptyArray)
	}
	var list value.ListBuilder
	for i := range v.Len() {
		list.Add(e.heap, e.encode(v.Index(i)))
	}
	return list.List()
}

// table sorts the keys, so that a program does the same on every run.
func (e *encoder) table(v reflect.Value) value.Value {
	type entry struct {
		key  value.Value
		text string
		item reflect.Value
	}
	entries := make([]entry, 0, v.Len())
	for goKey, item := range v.Seq2() {
		key := e.encode(goKey)
		text, isText := key.Packed()
		if !isText && !key.IsNumber() && !key.IsNil() {
			text = e.heap.Brief(key)
		}
		entries = append(entries, entry{key, text, item})
	}
	slices.SortFunc(entries, func(a, b entry) int {
		if e.heap.Step(1); a.key.IsNumber() && b.key.IsNumber() {
			return cmp.Or(e.heap.Compare(a.key, b.key), cmp.Compare(a.key.Kind(), b.key.Kind()))
		}
		return cmp.Or(cmp.Compare(a.text, b.text), cmp.Compare(a.key.Kind(), b.key.Kind()))
	})
	table := e.heap.NewTable()
	for i, entry := range entries {
		if table.Put(e.heap, entry.key, e.encode(entry.item)); table.Len() == i {
			panic(value.Errorf(value.TypeError, "two keys of the Go %s are both %s", v.Type(), e.heap.Brief(entry.key)))
		}
	}
	return table.Value()
}

func (e *encoder) record(v reflect.Value) value.Value {
	table := e.heap.NewTable()
	for _, f := range e.in.fieldsOf(v.Type()) {
		if item, err := v.FieldByIndexErr(f.index); err == nil { // otherwise it lies behind a nil pointer
			table.Put(e.heap, e.heap.String(f.key), e.encode(item))
		}
	}
	return table.Value()
}
