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
	in *Interp
	// function and argument say whose input is converted, if it is a Go function's.
	function string
	argument int
	storing  bool // the result goes into a Go object, which the program may change

	path  []value.Value // the indexes and keys that lead to the value in hand
	bytes int64
	// made holds what each list and object became, so that sharing is kept and a cycle is seen.
	made map[decoding]reflect.Value
}

type decoding struct {
	from value.Identity
	to   reflect.Type
}

func decodeAs[T any](d *decoder, v value.Value) (result T) {
	d.decode(v, reflect.ValueOf(&result).Elem(), planOf(reflect.TypeFor[T]()))
	return result
}

func (d *decoder) decodeNew(v value.Value, p *plan) reflect.Value {
	target := reflect.New(p.goType).Elem()
	d.decode(v, target, p)
	return target
}

// decode stores v in target, which is addressable and zero.
func (d *decoder) decode(v value.Value, target reflect.Value, p *plan) {
	d.in.session.Step(1)
	if o := objectOf(v); o != nil && d.reference(o, target) {
		return
	}
	switch p.toGo {
	case asBool:
		target.SetBool(!v.IsNil())
	case asSigned, asUnsigned:
		d.integer(v, target)
	case asFloat:
		if !v.IsNumber() || !value.IsFinite(v.AsFloat()) || target.OverflowFloat(v.AsFloat()) {
			panic(d.mismatch("a number that fits "+target.Kind().String(), v))
		}
		target.SetFloat(v.AsFloat())
	case asString:
		target.SetString(d.text(v))
	case asBytes:
		d.byteSlice(v, target, p)
	case asSymbol:
		d.expect(v.Is(value.KindSymbol), "a symbol", v)
		target.SetString(v.Symbol().Name)
	case asChar:
		d.expect(v.Is(value.KindChar), "a character", v)
		target.SetInt(int64(v.Char()))
	case asBigInt:
		d.expect(v.IsInt() || v.Is(value.KindBig), "an integer", v)
		d.count(v.BigInt().BitLen() / 8)
		goValue[*big.Int](target.Addr()).Set(v.BigInt())
	case asMarshalled:
		d.unmarshal(v, target)
	case asValue:
		*goValue[*Value](target.Addr()) = Value{d.in, v}
	case asFunction:
		d.callable(v, target, p.signature)
	case asInterface:
		d.natural(v, target)
	case asPointer, asList, asMap, asStruct:
		d.composite(v, target, p)
	case notConverted, asRef:
		panic(d.cannotMake(target))
	}
}

// reference stores a Go object itself, and reports whether target can hold it.
func (d *decoder) reference(o *object, target reflect.Value) bool {
	for _, form := range o.goForms() {
		if !form.IsValid() || !form.Type().AssignableTo(target.Type()) {
			continue
		}
		if d.storing && o.access.readOnly { // Even a copy would share its slices, maps and pointers.
			panic(d.errorf("the %s is read-only, so it cannot be stored where it could be changed", o.plan.objectName))
		}
		target.Set(form)
		return true
	}
	return false
}

func (d *decoder) integer(v value.Value, target reflect.Value) {
	n := v
	if v.Is(value.KindChar) {
		n = value.Int(int64(v.Char()))
	}
	d.expect(n.IsInt() || n.Is(value.KindBig), "an integer", v)
	switch signed := target.CanInt(); {
	case signed && n.IsInt() && !target.OverflowInt(n.Int()):
		target.SetInt(n.Int())
	case signed && n.BigInt().IsInt64() && !target.OverflowInt(n.BigInt().Int64()):
		target.SetInt(n.BigInt().Int64())
	case !signed && n.BigInt().IsUint64() && !target.OverflowUint(n.BigInt().Uint64()):
		target.SetUint(n.BigInt().Uint64())
	default:
		panic(d.mismatch("an integer that fits "+target.Kind().String(), v))
	}
}

func (d *decoder) text(v value.Value) string {
	text, ok := d.in.session.Text(v)
	d.expect(ok, "a string", v)
	if _, shared := v.Packed(); !shared {
		d.count(len(text))
	}
	return text
}

func (d *decoder) byteSlice(v value.Value, target reflect.Value, p *plan) {
	if v.IsNil() || !d.in.session.IsString(v) {
		d.composite(v, target, p)
		return
	}
	text := d.text(v)
	d.count(len(text))
	target.SetBytes([]byte(text))
}

func (d *decoder) unmarshal(v value.Value, target reflect.Value) {
	text := d.text(v)
	d.count(len(text))
	if err := guard(func() error { return goValue[encoding.TextUnmarshaler](target.Addr()).UnmarshalText([]byte(text)) }); err != nil {
		failure := d.errorf("%s is no %s: %v", d.in.session.Brief(v), target.Type(), err)
		failure.Cause = err
		panic(failure)
	}
}

func (d *decoder) callable(v value.Value, target reflect.Value, s *signature) {
	if !s.canFail && d.function == "" {
		panic(d.errorf("the Go %s needs an error as its last result, since a Lisp function can fail", target.Type()))
	}
	if !v.IsNil() {
		d.expect(kit.IsCallable(v) || v.Is(value.KindSymbol) || v.Is(value.KindPair) && !d.in.session.IsString(v), "a function", v)
		d.in.storeFunction(v, target, s)
	}
}

// natural fills an interface with the Go type that suits v best.
func (d *decoder) natural(v value.Value, target reflect.Value) {
	if target.NumMethod() > 0 {
		if !v.IsNil() {
			panic(d.cannotMake(target))
		}
	} else if t := d.naturalType(v); t != nil {
		d.count(int(t.Size()))
		target.Set(d.decodeNew(v, planOf(t)))
	}
}

func (d *decoder) naturalType(v value.Value) reflect.Type {
	heap := &d.in.session.Heap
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
			if !heap.IsString(key) {
				return reflect.TypeFor[map[any]any]()
			}
		}
		return reflect.TypeFor[map[string]any]()
	case value.KindObject:
		if v.IsVector() {
			return reflect.TypeFor[[]any]()
		}
	case value.KindPair, value.KindText:
		if heap.IsString(v) {
			return reflect.TypeFor[string]()
		}
		if _, end := heap.Measure(v); end.IsList() { // A circular list goes on to its error.
			return reflect.TypeFor[[]any]()
		}
	case value.KindFunction, value.KindPartial, value.KindBuiltin, value.KindWildcard, value.KindInternal:
	}
	return reflect.TypeFor[Value]()
}

// count bounds what a conversion makes: lists that share their tails are far larger as slices.
func (d *decoder) count(bytes int) {
	d.bytes += int64(bytes)
	d.in.session.CheckAllocation(d.bytes)
	if budget := d.in.session.Limits.Memory; budget > 0 && d.bytes > budget {
		panic(&value.Error{Kind: value.Budget, Message: "the Go value would exceed the memory budget", Cause: ErrMemory})
	}
}

// expect raises a mismatch unless the value fits.
func (d *decoder) expect(fits bool, want string, got value.Value) {
	if !fits {
		panic(d.mismatch(want, got))
	}
}

func (d *decoder) mismatch(want string, got value.Value) *value.Error {
	return d.errorf("expected %s, got %s", want, d.in.session.Brief(got))
}

func (d *decoder) cannotMake(target reflect.Value) *value.Error {
	return d.errorf("a Go %s cannot be made of a Lisp value", target.Type())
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
			where.WriteString("[" + d.in.session.Brief(key) + "]")
		}
		where.WriteString(": ")
	}
	return value.Errorf(value.TypeError, "%s%s", where.String(), fmt.Sprintf(format, args...))
}
