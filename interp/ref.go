package interp

import (
	"reflect"
	"slices"
	"strings"

	"github.com/mnml/mnml/value"
)

// Ref hands a Go value to programs by reference, where it would otherwise be
// copied. It may stand wherever a Go value is converted: in Define, among the
// arguments of a call, as the result of a Go function or inside other data.
//
// get, put, len and the iterators reach the exported fields of a struct and the
// elements of a slice, an array or a map. The structs, slices, arrays and maps
// that they find there are references too, on the same terms. A reference comes
// back to Go as the pointer that it was.
type Ref struct {
	// To is a struct, a slice, an array or a map, or a pointer to one.
	To any
	// ReadOnly makes put an error, here and in all that is reached from here.
	ReadOnly bool
	// Methods lists what a program may call, as in ((get order "Total")). "Total"
	// is a method of To's type, and "Item.Weight" one of a type that is reached
	// from it. A field that holds a function is hidden unless it is listed too.
	Methods []string
}

// access is what a program may do with the objects that it reaches from a Ref.
type access struct {
	in       *Interp
	readOnly bool
	root     *plan // of the type that the methods without a type belong to
	methods  []string
	kinds    []*objectKind // of the objects made so far
}

func (in *Interp) encodeRef(ref Ref) value.Value {
	if ref.To == nil {
		panic(value.Errorf(value.TypeError, "the Ref refers to nothing"))
	}
	v := reflect.ValueOf(ref.To)
	p, isPointer := planOf(v.Type()), v.Kind() == reflect.Pointer
	if isPointer {
		v, p = v.Elem(), p.elem // A nil pointer leaves v invalid, which is an error when it is used.
	}
	if p.goType.Kind() == reflect.Pointer || p.elem == nil && p.goType.Kind() != reflect.Struct || p.toLisp == asValue || p.toLisp == asRef {
		panic(value.Errorf(value.TypeError, "a Ref needs a struct, a slice, an array or a map, or a pointer to one, not a %T", ref.To))
	}
	return in.accessFor(ref, p).newObject(v, p, isPointer)
}

// accessFor reuses a recent access, since a host tends to hand over value after value on the same terms.
func (in *Interp) accessFor(ref Ref, root *plan) *access {
	const accessSize, kept = 192, 8
	for _, a := range in.accesses {
		if a.root == root && a.readOnly == ref.ReadOnly && slices.Equal(a.methods, ref.Methods) {
			return a
		}
	}
	for _, name := range ref.Methods {
		if !strings.Contains(name, ".") && !root.hasMethod(name) {
			panic(value.Errorf(value.TypeError, "the Ref lists the method %s, which the %s does not have", name, root.objectName))
		}
	}
	a := &access{in: in, readOnly: ref.ReadOnly, root: root, methods: slices.Clone(ref.Methods)}
	value.Charge(&in.session.Heap, a, accessSize+16*len(a.methods))
	in.accesses = append(in.accesses[max(0, len(in.accesses)+1-kept):], a)
	return a
}

// hasMethod also counts a field that holds a function.
func (p *plan) hasMethod(name string) bool {
	f := p.exactField(name)
	return f != nil && f.plan.signature != nil || slices.Contains(p.methods, name)
}

// lists reports whether the host has listed a method of a type.
func (a *access) lists(p *plan, name string) bool {
	return slices.ContainsFunc(a.methods, func(listed string) bool {
		typeName, method, qualified := strings.Cut(listed, ".")
		if !qualified {
			return listed == name && p.goType == a.root.goType
		}
		ownName, _, _ := strings.Cut(p.goType.Name(), "[") // The name of a generic type ends in its arguments.
		return method == name && typeName == ownName
	})
}

// reach returns a part of an object: a reference if it holds other values, and otherwise a copy.
func (a *access) reach(v reflect.Value, p *plan) value.Value {
	viaPointer := false
	for range maxDepth { // A pointer can point to itself.
		switch c := p.toLisp; {
		case c == asStruct || c == asList || c == asMap:
			return a.newObject(v, p, viaPointer)
		case c == asRef:
			ref := goValue[Ref](v)
			ref.ReadOnly = ref.ReadOnly || a.readOnly
			return a.in.encodeRef(ref)
		case isNil(v):
			return value.Nil()
		case c == asFunction:
			panic(value.Errorf(value.TypeError, "the %s is not among the methods that the host lists", p.objectName))
		case c == asPointer:
			v, p, viaPointer = v.Elem(), p.elem, true
		case c == asInterface:
			v, p, viaPointer = v.Elem(), planOf(v.Elem().Type()), false
		default:
			return a.in.encode(v, p)
		}
	}
	panic(tooDeep())
}
