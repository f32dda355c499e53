package interp

import (
	"encoding"
	"fmt"
	"math/big"
	"reflect"
	"strings"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

// decoder turns Lisp values into Go values.
type decoder struct {
	in   *Interp
	heap *value.Heap
	// function and argument say whose input is converted, if it is a Go function's.
	function string
	argument int

	path  []value.Value // the indexes and keys that lead to the value in hand
	bytes int64
	// made holds what each list and table became, so that sharing is kept and a cycle is seen.
	made map[conversion]reflect.Value
}

type conversion struct {
	from value.Identity
	to   reflect.Type
}

func (in *Interp) newDecoder(function string) *decoder {
	return &decoder{in: in, heap: &in.session.Heap, function: function}
}

// decode stores v in target, which is addressable and zero.
func (d *decoder) decode(v value.Value, target reflect.Value) {
	d.heap.Step(1)
	if d.special(v, target) {
		return
	}
	switch kind := target.Kind(); {
	case kind == reflect.Bool:
		target.SetBool(!v.IsNil())
	case target.CanInt() || target.CanUint():
		d.integer(v, target)
	case target.CanFloat():
		if !v.IsNumber() || !value.IsFinite(v.AsFloat()) || target.OverflowFloat(v.AsFloat()) {
			panic(d.mismatch("a number that fits "+kind.String(), v))
		}
		target.SetFloat(v.AsFloat())
	case kind == reflect.String:
		target.SetString(d.text(v))
	case isBytes(target.Type()) && !v.IsNil() && d.heap.IsString(v):
		text := d.text(v)
		d.count(len(text))
		target.SetBytes([]byte(text))
	case kind == reflect.Interface && target.NumMethod() == 0:
		d.natural(v, target)
	case kind == reflect.Func:
		d.callable(v, target)
	case kind == reflect.Pointer && v.IsNil() && v.Flavour() == value.Plain:
	case kind == reflect.Pointer, kind == reflect.Slice, kind == reflect.Array, kind == reflect.Map, kind == reflect.Struct:
		d.composite(v, target)
	case kind != reflect.Interface || !v.IsNil():
		panic(d.errorf("a Go %s cannot be made of a Lisp value", target.Type()))
	}
}

// special converts to the types that do not go by their kind.
func (d *decoder) special(v value.Value, target reflect.Value) bool {
	switch x := target.Addr().Interface().(type) {
	case *Value:
		*x = Value{d.in, v}
	case *Symbol:
		if !v.Is(value.KindSymbol) {
			panic(d.mismatch("a symbol", v))
		}
		*x = Symbol(v.Symbol().Name)
	case *Char:
		if !v.Is(value.KindChar) {
			panic(d.mismatch("a character", v))
		}
		*x = Char(v.Char())
	case *big.Int:
		if !v.IsInt() && !v.Is(value.KindBig) {
			panic(d.mismatch("an integer", v))
		}
		d.count(v.BigInt().BitLen() / 8)
		x.Set(v.BigInt())
	case encoding.TextUnmarshaler:
		text := d.text(v)
		d.count(len(text))
		if err := guard(func() error { return x.UnmarshalText([]byte(text)) }); err != nil {
			failure := d.errorf("%s is no %s: %v", d.heap.Brief(v), target.Type(), err)
			failure.Cause = err
			panic(failure)
		}
	default:
		return false
	}
	return true
}

func (d *decoder) integer(v value.Value, target reflect.Value) {
	n := v
	if v.Is(value.KindChar) {
		n = value.Int(int64(v.Char()))
	}
	switch {
	case n.IsInt() && target.CanInt() && !target.OverflowInt(n.Int()):
		target.SetInt(n.Int())
	case !n.IsInt() && !n.Is(value.KindBig):
		panic(d.mismatch("an integer", v))
	case target.CanInt() && n.BigInt().IsInt64() && !target.OverflowInt(n.BigInt().Int64()):
		target.SetInt(n.BigInt().Int64())
	case target.CanUint() && n.BigInt().IsUint64() && !target.OverflowUint(n.BigInt().Uint64()):
		target.SetUint(n.BigInt().Uint64())
	default:
		panic(d.mismatch("an integer that fits "+target.Kind().String(), v))
	}
}

func (d *decoder) text(v value.Value) string {
	text, ok := d.heap.Text(v)
	if !ok {
		panic(d.mismatch("a string", v))
	}
	if _, shared := v.Packed(); !shared {
		d.count(len(text))
	}
	return text
}

func (d *decoder) callable(v value.Value, target reflect.Value) {
	s := signatureOf(target.Type())
	switch {
	case !s.canFail() && d.function == "":
		panic(d.errorf("the Go %s needs an error as its last result, since a Lisp function can fail", s))
	case v.IsNil():
	case !kit.IsCallable(v) && !v.Is(value.KindSymbol) && (!v.Is(value.KindPair) || d.heap.IsString(v)):
		panic(d.mismatch("a function", v))
	default:
		target.Set(d.in.goFunction(v, s))
	}
}

// natural converts to the Go type that suits v best.
func (d *decoder) natural(v value.Value, target reflect.Value) {
	if t := d.naturalType(v); t != nil {
		d.count(int(t.Size()))
		made := reflect.New(t).Elem()
		d.decode(v, made)
		target.Set(made)
	}
}

func (d *decoder) naturalType(v value.Value) reflect.Type {
	switch v.Kind() {
	case value.KindNil:
		return [...]reflect.Type{
			value.Plain: nil, value.False: reflect.TypeFor[bool](),
			value.EmptyArray: reflect.TypeFor[[]any](), value.EmptyString: reflect.TypeFor[string](),
		}[v.Flavour()]
	case value.KindTrue:
		return reflect.TypeFor[bool]()
	case value.KindInt, value.KindBig:
		if v.IsInt() || v.BigInt().IsInt64() {
			return reflect.TypeFor[int64]()
		}
		return reflect.TypeFor[*big.Int]()
	case value.KindFloat:
		return reflect.TypeFor[float64]()
	case value.KindSymbol:
		return reflect.TypeFor[Symbol]()
	case value.KindChar:
		return reflect.TypeFor[Char]()
	case value.KindTable:
		for key := range v.Table().All() {
			if !d.heap.IsString(key) {
				return reflect.TypeFor[map[any]any]()
			}
		}
		return reflect.TypeFor[map[string]any]()
	case value.KindPair, value.KindText:
		if d.heap.IsString(v) {
			return reflect.TypeFor[string]()
		}
		if _, end := d.heap.Measure(v); end.IsList() { // a circular list goes on to its error
			return reflect.TypeFor[[]any]()
		}
	}
	return reflect.TypeFor[Value]()
}

// count bounds what a conversion makes: lists that share their tails are far larger as slices.
func (d *decoder) count(bytes int) {
	d.bytes += int64(bytes)
	if budget := d.in.session.Limits.Memory; budget > 0 && d.bytes > budget {
		panic(&value.Error{Kind: value.Budget, Message: "the Go value would exceed the memory budget", Cause: ErrMemory})
	}
}

func (d *decoder) mismatch(want string, got value.Value) *value.Error {
	return d.errorf("expected %s, got %s", want, d.heap.Brief(got))
}

// errorf makes a type error that says where in the value it arose.
func (d *decoder) errorf(format string, args ...any) *value.Error {
	const shown = 8
	var where strings.Builder
	if d.function != "" {
		fmt.Fprintf(&where, "argument %d of %s: ", d.argument, d.function)
	}
	if len(d.path) > 0 {
		where.WriteString("at ")
		if len(d.path) > shown {
			where.WriteString("…")
		}
		for _, key := range d.path[max(0, len(d.path)-shown):] {
			where.WriteString("[" + d.heap.Brief(key) + "]")
		}
		where.WriteString(": ")
	}
	return value.Errorf(value.TypeError, "%s%s", where.String(), fmt.Sprintf(format, args...))
}
