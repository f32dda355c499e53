package interp

import (
	"context"
	"encoding"
	"fmt"
	"math/big"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/mnml/mnml/value"
)

// plan is all that conversions need to know of a Go type. It is worked out once, and never changes.
type plan struct {
	goType       reflect.Type
	toLisp, toGo conversion
	key, elem    *plan      // of a map; elem also of a pointer, a slice or an array
	fields       []field    // of a struct: the exported ones, with those of embedded structs
	flaw         string     // why a struct cannot be copied, if it cannot
	ambiguous    bool       // the flaw is that two fields have one key
	signature    *signature // of a function
	methods      []string   // the names of the exported ones, with those that need a pointer
	objectName   string     // what messages call a value of the type that is held by reference
}

// conversion is the rule by which a type converts in one direction.
type conversion uint8

const (
	notConverted conversion = iota
	asBool
	asSigned
	asUnsigned
	asFloat
	asString
	asBytes
	asSymbol
	asChar
	asBigInt
	asMarshalled // through its text
	asValue
	asRef
	asFunction
	asInterface
	asPointer
	asList
	asMap
	asStruct
)

// field is a field of a struct, under its key in a table.
type field struct {
	key   string
	index []int
	plan  *plan
	plain bool // it is the struct's own, and holds data
}

// plans remembers the plan of each type for the whole process, or a host that
// makes an interpreter for each request would work them out each time. A plan
// depends on its type alone, so nothing passes between interpreters through it.
var plans sync.Map

func planOf(t reflect.Type) *plan {
	if known, ok := plans.Load(t); ok {
		return known.(*plan)
	}
	made := planner{}
	p := made.plan(t)
	for goType, finished := range made {
		plans.LoadOrStore(goType, finished)
	}
	return p
}

// planner holds plans until they are finished, since a type may refer to itself.
type planner map[reflect.Type]*plan

func (made planner) plan(t reflect.Type) *plan {
	if known, ok := plans.Load(t); ok {
		return known.(*plan)
	} else if made[t] != nil {
		return made[t]
	}
	p := &plan{goType: t, objectName: "Go " + t.String()}
	p.toLisp, p.toGo = conversionsOf(t)
	made[t] = p
	for method := range reflect.PointerTo(t).Methods() {
		p.methods = append(p.methods, method.Name)
	}
	switch kind := t.Kind(); {
	case p.toLisp == asValue || p.toLisp == asRef:
	case kind == reflect.Map:
		p.key, p.elem = made.plan(t.Key()), made.plan(t.Elem())
	case kind == reflect.Pointer || kind == reflect.Slice || kind == reflect.Array:
		p.elem = made.plan(t.Elem())
	case kind == reflect.Struct:
		made.addFields(p)
	case kind == reflect.Func:
		p.signature = made.signature(t)
	}
	return p
}

func conversionsOf(t reflect.Type) (toLisp, toGo conversion) {
	switch t {
	case reflect.TypeFor[Value]():
		return asValue, asValue
	case reflect.TypeFor[Ref]():
		return asRef, notConverted
	case reflect.TypeFor[Symbol]():
		return asSymbol, asSymbol
	case reflect.TypeFor[Char]():
		return asChar, asChar
	case reflect.TypeFor[big.Int]():
		return asBigInt, asBigInt
	case reflect.TypeFor[*big.Int]():
		return asBigInt, asPointer
	}
	toLisp, toGo = conversionByKind(t), conversionByKind(t)
	if toLisp != asInterface && t.Implements(reflect.TypeFor[encoding.TextMarshaler]()) {
		toLisp = asMarshalled
	}
	if reflect.PointerTo(t).Implements(reflect.TypeFor[encoding.TextUnmarshaler]()) {
		toGo = asMarshalled
	}
	return toLisp, toGo
}

func conversionByKind(t reflect.Type) conversion {
	if t.Kind() == reflect.Slice && t.Elem().Kind() == reflect.Uint8 {
		return asBytes
	}
	return [...]conversion{
		reflect.Bool: asBool, reflect.String: asString, reflect.Float32: asFloat, reflect.Float64: asFloat,
		reflect.Int: asSigned, reflect.Int8: asSigned, reflect.Int16: asSigned, reflect.Int32: asSigned, reflect.Int64: asSigned,
		reflect.Uint: asUnsigned, reflect.Uint8: asUnsigned, reflect.Uint16: asUnsigned, reflect.Uint32: asUnsigned,
		reflect.Uint64: asUnsigned, reflect.Uintptr: asUnsigned,
		reflect.Func: asFunction, reflect.Interface: asInterface, reflect.Pointer: asPointer,
		reflect.Slice: asList, reflect.Array: asList, reflect.Map: asMap, reflect.Struct: asStruct,
		reflect.Chan: notConverted, reflect.Complex64: notConverted, reflect.Complex128: notConverted, reflect.UnsafePointer: notConverted,
	}[t.Kind()]
}

func (made planner) addFields(p *plan) {
	var whole []int // an embedded struct whose fields are not promoted
	hasExported := false
	for _, f := range reflect.VisibleFields(p.goType) {
		if whole != nil && len(f.Index) > len(whole) && slices.Equal(f.Index[:len(whole)], whole) {
			continue
		}
		key := f.Tag.Get("mnml")
		if f.Anonymous && key == "" && isStruct(f.Type) {
			continue
		}
		whole, hasExported = f.Index, hasExported || f.IsExported()
		if !f.IsExported() || key == "-" {
			continue
		}
		if key == "" {
			key = f.Name
		}
		if p.exactField(key) != nil {
			p.flaw, p.ambiguous = fmt.Sprintf("two fields of the Go %s have the key %q", p.goType, key), true
		}
		fieldPlan := made.plan(f.Type)
		plain := len(f.Index) == 1 && fieldPlan.toLisp != asFunction && fieldPlan.toLisp != notConverted
		p.fields = append(p.fields, field{key, f.Index, fieldPlan, plain})
	}
	if !hasExported && p.goType.NumField() > 0 {
		p.flaw = fmt.Sprintf("the Go %s has no exported fields, so it has no Lisp value", p.goType)
	}
}

func isStruct(t reflect.Type) bool {
	return t.Kind() == reflect.Struct || t.Kind() == reflect.Pointer && t.Elem().Kind() == reflect.Struct
}

// checkCopyable raises the error for a struct that cannot be copied.
func (p *plan) checkCopyable() {
	if p.flaw != "" {
		panic(value.Errorf(value.TypeError, "%s", p.flaw))
	}
}

func (p *plan) exactField(key string) *field {
	for i := range p.fields {
		if p.fields[i].key == key {
			return &p.fields[i]
		}
	}
	return nil
}

// findField prefers the key as it is spelt, and otherwise ignores case. It returns nil if there is none.
func (p *plan) findField(key string) *field {
	if f := p.exactField(key); f != nil {
		return f
	}
	for i := range p.fields {
		if strings.EqualFold(p.fields[i].key, key) {
			return &p.fields[i]
		}
	}
	return nil
}

// signature is a Go function type as Lisp sees it.
type signature struct {
	takesContext, variadic, canFail bool
	// parameters leaves out the context, and ends in the element of a variadic one. results leaves out the error.
	parameters, results []*plan
	usage, doc          string   // usage is what follows the name
	shortcut            shortcut // nil unless calls need no reflection
}

func (made planner) signature(t reflect.Type) *signature {
	s := &signature{variadic: t.IsVariadic(), doc: "Is the Go function " + t.String() + "."}
	for i := range t.NumIn() {
		switch parameter := t.In(i); {
		case i == 0 && parameter == reflect.TypeFor[context.Context]():
			s.takesContext = true
		case i == t.NumIn()-1 && s.variadic:
			s.parameters = append(s.parameters, made.plan(parameter.Elem()))
			s.usage += " [X ...]"
		default:
			s.parameters = append(s.parameters, made.plan(parameter))
			s.usage += " X" + strconv.Itoa(len(s.parameters))
		}
	}
	for i := range t.NumOut() {
		if s.canFail = i == t.NumOut()-1 && t.Out(i) == reflect.TypeFor[error](); !s.canFail {
			s.results = append(s.results, made.plan(t.Out(i)))
		}
	}
	s.shortcut = shortcutFor(s)
	return s
}

// parameter returns the plan of the i-th argument that Lisp passes.
func (s *signature) parameter(i int) *plan { return s.parameters[min(i, len(s.parameters)-1)] }
