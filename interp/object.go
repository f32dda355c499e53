package interp

import (
	"iter"
	"reflect"
	"slices"

	"github.com/mnml/mnml/value"
)

// object is a Go struct, slice, array or map that a program holds by reference. It is a value.Object.
type object struct {
	self    value.Object  // lets a Lisp value refer to it without a second allocation
	goValue reflect.Value // invalid for a nil pointer
	*objectKind
}

// objectKind is what many objects have in common. It stands apart to keep them
// small, since a loop over a slice makes one for each element.
type objectKind struct {
	plan       *plan
	access     *access
	viaPointer bool // Go handed over a pointer to it
}

// newObject makes a reference to a value that was reached from a Ref.
func (a *access) newObject(v reflect.Value, p *plan, viaPointer bool) value.Value {
	const objectSize, perBlock = 48, 4
	in := a.in
	if len(in.spareObjects) == 0 {
		in.spareObjects = new([perBlock]object)[:]
		value.Charge(&in.session.Heap, &in.spareObjects[0], perBlock*objectSize)
	}
	o := &in.spareObjects[0]
	in.spareObjects = in.spareObjects[1:]
	o.self, o.goValue, o.objectKind = o, v, a.kindOf(p, viaPointer)
	return value.ObjectAt(&o.self)
}

func (a *access) kindOf(p *plan, viaPointer bool) *objectKind {
	for _, kind := range a.kinds {
		if kind.plan == p && kind.viaPointer == viaPointer {
			return kind
		}
	}
	if p.ambiguous {
		p.checkCopyable()
	}
	a.kinds = append(a.kinds, &objectKind{p, a, viaPointer})
	return a.kinds[len(a.kinds)-1]
}

// objectOf returns nil unless v is a Go object.
func objectOf(v value.Value) *object {
	if !v.Is(value.KindObject) {
		return nil
	}
	o, _ := v.Object().(*object)
	return o
}

// goForms returns what the object can be in Go, the better first. Either may be invalid.
func (o *object) goForms() [2]reflect.Value {
	v := o.goValue
	switch {
	case !v.IsValid():
		return [2]reflect.Value{reflect.Zero(reflect.PointerTo(o.plan.goType))}
	case !v.CanAddr():
		return [2]reflect.Value{v}
	case o.viaPointer || v.Kind() == reflect.Struct || v.Kind() == reflect.Array:
		return [2]reflect.Value{v.Addr(), v}
	}
	return [2]reflect.Value{v, v.Addr()}
}

// kind raises the error for a nil pointer, so every use starts with it.
func (o *object) kind() reflect.Kind {
	if !o.goValue.IsValid() {
		panic(value.Errorf(value.TypeError, "the pointer to the %s is nil", o.plan.objectName))
	}
	return o.goValue.Kind()
}

// Traits gives no Maker, because no Lisp form makes a Go object.
func (o *object) Traits() value.Traits {
	kind := o.plan.goType.Kind()
	return value.Traits{Name: o.plan.objectName, Keyed: kind == reflect.Struct || kind == reflect.Map}
}

func (o *object) Len() (count int) {
	if o.kind() != reflect.Struct {
		return o.goValue.Len()
	}
	for range o.fields() {
		count++
	}
	return count
}

// fields yields the fields that a program sees, and their values.
func (o *object) fields() iter.Seq2[*field, reflect.Value] {
	return func(yield func(*field, reflect.Value) bool) {
		for i := range o.plan.fields {
			f := &o.plan.fields[i]
			if v, err := o.goValue.FieldByIndexErr(f.index); err == nil && o.shows(f) && !yield(f, v) {
				return
			}
		}
	}
}

func (o *object) shows(f *field) bool {
	if f.plan.toLisp == asFunction {
		return o.access.lists(o.plan, f.key)
	}
	return f.plan.toLisp != notConverted
}

func (o *object) Entries(h *value.Heap) iter.Seq2[value.Value, value.Value] {
	return func(yield func(key, item value.Value) bool) {
		switch a, p := o.access, o.plan; o.kind() {
		case reflect.Struct:
			for f, v := range o.fields() {
				if !yield(h.String(f.key), o.fieldValue(f, v)) {
					return
				}
			}
		case reflect.Map:
			for _, entry := range sortedEntries(h, o.goValue, func(key reflect.Value) value.Value { return a.reach(key, p.key) }) {
				if !yield(entry.key, a.reach(entry.item, p.elem)) {
					return
				}
			}
		default:
			for i := 0; i < o.goValue.Len() && yield(value.Int(int64(i)), a.reach(o.goValue.Index(i), p.elem)); i++ {
			}
		}
	}
}

// QuickGet reads a number from a field that is named by a string.
func (o *object) QuickGet(key value.Value) (value.Value, bool) {
	if name, ok := key.Packed(); ok && o.goValue.Kind() == reflect.Struct {
		if f := o.plan.exactField(name); f != nil && f.plain {
			switch v := o.goValue.Field(f.index[0]); {
			case f.plan.toLisp == asSigned:
				return value.Int(v.Int()), value.Fits(v.Int())
			case f.plan.toLisp == asFloat && v.Kind() == reflect.Float64:
				return value.Float(v.Float()), value.IsFinite(v.Float())
			}
		}
	}
	return value.Nil(), false
}

// Get takes a short way for an element of a slice.
func (o *object) Get(h *value.Heap, key value.Value) (value.Value, bool) {
	if o.goValue.Kind() == reflect.Slice && o.hasPosition(key) {
		return o.access.reach(o.goValue.Index(int(key.Int())), o.plan.elem), true
	}
	return o.get(h, key)
}

func (o *object) get(h *value.Heap, key value.Value) (value.Value, bool) {
	switch kind := o.kind(); {
	case kind == reflect.Struct:
		name := o.name(h, key)
		f := o.plan.exactField(name)
		if f == nil && !slices.Contains(o.plan.methods, name) {
			f = o.plan.findField(name)
		}
		if f != nil && o.shows(f) {
			return o.fieldValue(f, o.field(f)), true
		}
		return o.method(name)
	case kind == reflect.Map:
		if name, ok := nameIn(h, key); ok && len(o.plan.methods) > 0 && o.access.lists(o.plan, name) {
			return o.method(name)
		}
		d := decoder{in: o.access.in}
		if item := o.goValue.MapIndex(d.mapKey(key, o.plan.key)); item.IsValid() {
			return o.access.reach(item, o.plan.elem), true
		}
	case o.hasPosition(key):
		return o.access.reach(o.goValue.Index(int(key.Int())), o.plan.elem), true
	case !key.IsInt() && !key.Is(value.KindBig):
		if name, ok := nameIn(h, key); ok && slices.Contains(o.plan.methods, name) {
			return o.method(name)
		}
		panic(o.noPosition(h, key))
	}
	return value.Nil(), false
}

// nameIn returns the text of a string or a symbol, either of which names a field or a method.
func nameIn(h *value.Heap, key value.Value) (string, bool) {
	if key.Is(value.KindSymbol) {
		return key.Symbol().Name, true
	}
	return h.Text(key)
}

func (o *object) name(h *value.Heap, key value.Value) string {
	if name, ok := nameIn(h, key); ok {
		return name
	}
	panic(value.Errorf(value.TypeError, "a key of the %s is a string or a symbol, not %s", o.plan.objectName, h.Brief(key)))
}

func (o *object) field(f *field) reflect.Value {
	v, err := o.goValue.FieldByIndexErr(f.index)
	if err != nil {
		panic(value.Errorf(value.TypeError, "the field %s of the %s lies behind a nil pointer", f.key, o.plan.objectName))
	}
	return v
}

func (o *object) fieldValue(f *field, v reflect.Value) value.Value {
	if f.plan.toLisp == asFunction && !v.IsNil() {
		return o.access.in.builtin(f.key, v, f.plan, o.access)
	}
	return o.access.reach(v, f.plan)
}

// method returns a listed method as a function. It reports false if the type has none of that name.
func (o *object) method(name string) (value.Value, bool) {
	if !slices.Contains(o.plan.methods, name) {
		return value.Nil(), false
	}
	if !o.access.lists(o.plan, name) {
		panic(value.Errorf(value.TypeError, "the host does not list the method %s of the %s", name, o.plan.objectName))
	}
	receiver := o.goValue
	if receiver.CanAddr() {
		receiver = receiver.Addr()
	}
	method := receiver.MethodByName(name)
	if !method.IsValid() {
		panic(value.Errorf(value.TypeError, "the method %s needs a pointer, and this %s is a copy", name, o.plan.objectName))
	}
	return o.access.in.builtin(name, method, planOf(method.Type()), o.access), true
}

func (o *object) hasPosition(key value.Value) bool {
	return key.IsInt() && uint64(key.Int()) < uint64(o.goValue.Len())
}

func (o *object) noPosition(h *value.Heap, key value.Value) *value.Error {
	return value.Errorf(value.TypeError, "%s is no position in the %s, whose length is %d", h.Brief(key), o.plan.objectName, o.goValue.Len())
}

// Put converts the whole value before it changes anything.
func (o *object) Put(h *value.Heap, key, v value.Value) {
	kind, p := o.kind(), o.plan.elem
	if o.access.readOnly {
		panic(value.Errorf(value.TypeError, "the %s is read-only", o.plan.objectName))
	}
	d := decoder{in: o.access.in, storing: true}
	var place, mapKey reflect.Value
	switch {
	case kind == reflect.Struct:
		f := o.plan.findField(o.name(h, key))
		if f == nil || !o.shows(f) {
			panic(value.Errorf(value.TypeError, "the %s has no field %s", o.plan.objectName, h.Brief(key)))
		}
		place, p = o.field(f), f.plan
	case kind == reflect.Map:
		place, mapKey = o.goValue, d.mapKey(key, o.plan.key)
		d.count(int(o.plan.key.goType.Size() + p.goType.Size()))
	case o.hasPosition(key):
		place = o.goValue.Index(int(key.Int()))
	default:
		panic(o.noPosition(h, key))
	}
	if !place.CanSet() && (kind != reflect.Map || place.IsNil()) {
		panic(value.Errorf(value.TypeError, "this %s is a copy, so a change would be lost; Go must hold it by a pointer", o.plan.objectName))
	}
	item := reflect.New(p.goType).Elem()
	d.part(key, v, item, p)
	if d.bytes > 0 { // Go keeps the result, so it counts as allocated but not as the interpreter's to keep.
		value.Charge(h, new(reflect.Value), int(d.bytes))
	}
	if kind != reflect.Map {
		place.Set(item)
		return
	}
	if place.IsNil() {
		place.Set(reflect.MakeMap(o.plan.goType))
	}
	place.SetMapIndex(mapKey, item)
}

// Equal holds for two references to the same Go value.
func (o *object) Equal(_ *value.Heap, other value.Object, _ func(a, b value.Value)) bool {
	second, ok := other.(*object)
	if !ok || o.plan.goType != second.plan.goType {
		return false
	}
	switch a, b, kind := o.goValue, second.goValue, o.kind(); {
	case kind != second.kind():
		return false
	case a.CanAddr() && b.CanAddr() && a.UnsafeAddr() == b.UnsafeAddr():
		return true
	default:
		return (kind == reflect.Map || kind == reflect.Slice) && a.Pointer() == b.Pointer() && a.Len() == b.Len()
	}
}
