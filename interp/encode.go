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

// encoder copies Go values into Lisp values.
type encoder struct {
	in    *Interp
	depth int
	// made holds what each pointer, map and slice became, so that sharing is kept and a cycle is seen.
	made map[goIdentity]encoded
}

type goIdentity struct {
	goType  reflect.Type
	address uintptr
	length  int
}

type encoded struct {
	lisp     value.Value
	finished bool
}

// encodeAny converts x. If it is a function, messages call it name.
func (in *Interp) encodeAny(x any, name string) value.Value {
	switch x := x.(type) {
	case nil:
		return value.Nil()
	case int:
		return in.session.Int64(int64(x))
	case int64:
		return in.session.Int64(x)
	case float64:
		return encodeFloat(x)
	case string:
		return in.encodeText(x)
	case bool:
		return encodeBool(x)
	case Value:
		return in.own(x)
	case Ref:
		return in.encodeRef(x)
	}
	v := reflect.ValueOf(x)
	p := planOf(v.Type())
	if p.signature != nil && !v.IsNil() {
		return in.builtin(name, v, p, nil)
	}
	return in.encode(v, p)
}

func (in *Interp) encode(v reflect.Value, p *plan) value.Value {
	e := encoder{in: in}
	return e.encode(v, p)
}

func (e *encoder) encode(v reflect.Value, p *plan) value.Value {
	in, heap := e.in, &e.in.session.Heap
	if heap.Step(1); isNil(v) {
		return value.Nil()
	}
	switch p.toLisp {
	case asBool:
		return encodeBool(v.Bool())
	case asSigned:
		return heap.Int64(v.Int())
	case asUnsigned:
		if n := v.Uint(); int64(n) >= 0 {
			return heap.Int64(int64(n))
		}
		return heap.BigInt(new(big.Int).SetUint64(v.Uint()))
	case asFloat:
		return encodeFloat(v.Float())
	case asString:
		return in.encodeText(v.String())
	case asBytes:
		return in.encodeText(string(v.Bytes()))
	case asSymbol:
		return in.encodeSymbol(v.String())
	case asChar:
		return encodeChar(rune(v.Int()))
	case asBigInt:
		return heap.BigInt(new(big.Int).Set(new(goValue[big.Int](reflect.Indirect(v)))))
	case asMarshalled:
		return in.marshal(goValue[encoding.TextMarshaler](v))
	case asValue:
		return in.own(goValue[Value](v))
	case asRef:
		return in.encodeRef(goValue[Ref](v))
	case asFunction:
		return in.builtin(anonymous, v, p, nil)
	case asInterface:
		return e.encode(v.Elem(), planOf(v.Elem().Type()))
	case asPointer, asMap, asList, asStruct:
		return e.shared(v, p)
	case notConverted:
	}
	panic(value.Errorf(value.TypeError, "a Go %s has no Lisp value", p.goType))
}

func isNil(v reflect.Value) bool {
	const nilable = 1<<reflect.Interface | 1<<reflect.Pointer | 1<<reflect.Map | 1<<reflect.Slice | 1<<reflect.Func
	return nilable>>v.Kind()&1 != 0 && v.IsNil()
}

// goValue returns the T in a value whose plan says that it holds one.
func goValue[T any](v reflect.Value) T {
	x, _ := reflect.TypeAssert[T](v)
	return x
}

func encodeBool(b bool) value.Value {
	if b {
		return value.True()
	}
	return value.NilOf(value.False)
}

func encodeFloat(f float64) value.Value {
	if !value.IsFinite(f) {
		panic(value.Errorf(value.TypeError, "the Go value %v is not a finite number", f))
	}
	return value.Float(f)
}

func encodeChar(r rune) value.Value {
	if !utf8.ValidRune(r) && !value.IsRawByte(r) {
		panic(value.Errorf(value.TypeError, "%d is not a code point", r))
	}
	return value.Char(r)
}

func (in *Interp) encodeText(s string) value.Value {
	if s == "" {
		return value.NilOf(value.EmptyString)
	}
	in.session.StepBytes(len(s))
	return in.session.String(s)
}

func (in *Interp) encodeSymbol(name string) value.Value {
	if name == "" || name == "NIL" || name == "T" || name == "_" {
		panic(value.Errorf(value.TypeError, "%q is not the name of a symbol", name))
	}
	return in.session.Symbol(name)
}

// own returns the Lisp value in v, which must be this interpreter's.
func (in *Interp) own(v Value) value.Value {
	if v.in != in && !v.IsNil() {
		panic(value.Errorf(value.TypeError, "the value belongs to another interpreter; convert it with As first"))
	}
	return v.lisp
}

func (in *Interp) marshal(x encoding.TextMarshaler) value.Value {
	var text []byte
	if err := guard(func() (err error) { text, err = x.MarshalText(); return err }); err != nil {
		panic(&value.Error{Kind: value.TypeError, Message: fmt.Sprintf("the Go %T has no text: %v", x, err), Cause: err})
	}
	return in.encodeText(string(text))
}

// shared converts a pointer, a map or a slice only once.
func (e *encoder) shared(v reflect.Value, p *plan) value.Value {
	if v.Kind() == reflect.Struct || v.Kind() == reflect.Array {
		return e.composite(v, p)
	}
	key := goIdentity{goType: p.goType, address: v.Pointer()}
	if v.Kind() == reflect.Slice {
		key.length = v.Len()
	}
	if made, seen := e.made[key]; made.finished {
		return made.lisp
	} else if seen {
		panic(value.Errorf(value.TypeError, "the Go %s contains itself", p.goType))
	}
	if e.made == nil {
		e.made = map[goIdentity]encoded{}
	}
	e.made[key] = encoded{}
	made := e.composite(v, p)
	e.made[key] = encoded{made, true}
	return made
}

func (e *encoder) composite(v reflect.Value, p *plan) (made value.Value) {
	if p.toLisp == asPointer && v.Elem().Kind() == reflect.Struct {
		return e.encode(v.Elem(), p.elem) // It is one level with its struct.
	}
	if e.depth++; e.depth > maxDepth {
		panic(tooDeep())
	}
	switch v.Kind() {
	case reflect.Slice, reflect.Array:
		made = e.list(v, p)
	case reflect.Map:
		made = e.table(v, p)
	case reflect.Struct:
		made = e.record(v, p)
	default:
		made = e.encode(v.Elem(), p.elem)
	}
	e.depth--
	return made
}

func tooDeep() *value.Error {
	return value.Errorf(value.DepthError, "a value that is nested more than %d levels deep cannot be converted", maxDepth)
}

func (e *encoder) list(v reflect.Value, p *plan) value.Value {
	if v.Len() == 0 {
		return value.NilOf(value.EmptyArray)
	}
	var list value.ListBuilder
	for i := range v.Len() {
		list.Add(&e.in.session.Heap, e.encode(v.Index(i), p.elem))
	}
	return list.List()
}

func (e *encoder) table(v reflect.Value, p *plan) value.Value {
	heap := &e.in.session.Heap
	table := heap.NewTable()
	for i, entry := range sortedEntries(heap, v, func(key reflect.Value) value.Value { return e.encode(key, p.key) }) {
		if table.Put(heap, entry.key, e.encode(entry.item, p.elem)); table.Len() == i {
			panic(value.Errorf(value.TypeError, "two keys of the Go %s are both %s", p.goType, heap.Brief(entry.key)))
		}
	}
	return table.Value()
}

// mapEntry is an entry of a Go map whose key has been converted.
type mapEntry struct {
	key  value.Value
	text string // of the key, to sort by
	item reflect.Value
}

// sortedEntries orders the entries of a map by their keys, so that a program does the same on every run.
func sortedEntries(heap *value.Heap, goMap reflect.Value, convert func(key reflect.Value) value.Value) []mapEntry {
	entries := make([]mapEntry, 0, goMap.Len())
	for next := goMap.MapRange(); next.Next(); {
		key := convert(next.Key())
		text, isText := key.Packed()
		if !isText && !key.IsNumber() && !key.IsNil() {
			text = heap.Brief(key)
		}
		entries = append(entries, mapEntry{key, text, next.Value()})
	}
	slices.SortFunc(entries, func(a, b mapEntry) int {
		if heap.Step(1); a.key.IsNumber() && b.key.IsNumber() {
			return cmp.Or(heap.Compare(a.key, b.key), cmp.Compare(a.key.Kind(), b.key.Kind()))
		}
		return cmp.Or(cmp.Compare(a.text, b.text), cmp.Compare(a.key.Kind(), b.key.Kind()))
	})
	return entries
}

func (e *encoder) record(v reflect.Value, p *plan) value.Value {
	p.checkCopyable()
	heap := &e.in.session.Heap
	table := heap.NewTable()
	for _, f := range p.fields {
		if item, err := v.FieldByIndexErr(f.index); err == nil { // Otherwise it lies behind a nil pointer.
			table.Put(heap, heap.String(f.key), e.encode(item, f.plan))
		}
	}
	return table.Value()
}
