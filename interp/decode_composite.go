package interp

import (
	"fmt"
	"iter"
	"reflect"
	"slices"

	"github.com/mnml/mnml/value"
)

// composite fills a pointer, a slice, an array, a map or a struct.
func (d *decoder) composite(v value.Value, target reflect.Value, p *plan) {
	if !v.IsCell() && !v.IsObject() {
		d.fill(v, target, p)
		return
	}
	key := decoding{v.Identity(), p.goType}
	if made, seen := d.made[key]; made.IsValid() {
		target.Set(made)
		return
	} else if seen {
		panic(d.errorf("the value contains itself: %s", d.in.session.Brief(v)))
	}
	if d.made == nil {
		d.made = map[decoding]reflect.Value{}
	}
	d.made[key] = reflect.Value{}
	d.fill(v, target, p)
	d.made[key] = target
}

func (d *decoder) fill(v value.Value, target reflect.Value, p *plan) {
	switch kind := target.Kind(); {
	case kind == reflect.Slice || kind == reflect.Array:
		d.list(v, target, p)
	case kind == reflect.Map:
		d.table(v, target, p)
	case kind == reflect.Struct:
		d.record(v, target, p)
	case !v.IsNil() || v.Flavour() != value.Plain:
		d.pointer(v, target, p)
	}
}

// part converts the part of a list or a table that has the given index or key.
func (d *decoder) part(key, v value.Value, target reflect.Value, p *plan) {
	if d.path = append(d.path, key); len(d.path) > maxDepth {
		panic(tooDeep())
	}
	d.decode(v, target, p)
	d.path = d.path[:len(d.path)-1]
}

func (d *decoder) pointer(v value.Value, target reflect.Value, p *plan) {
	for levels := 0; target.Kind() == reflect.Pointer; levels++ {
		if levels > maxDepth { // A pointer type can point to itself.
			panic(tooDeep())
		}
		p = p.elem
		d.count(int(p.goType.Size()))
		target.Set(reflect.New(p.goType))
		target = target.Elem()
	}
	d.decode(v, target, p)
}

// length returns the number of elements of a proper list, a vector, or a Go slice or array.
func (d *decoder) length(v value.Value) int {
	if v.IsVector() || objectOf(v) != nil && !v.Object().Traits().Keyed {
		return v.Object().Len()
	}
	n, end := d.in.session.Measure(v)
	if end.IsCell() {
		panic(d.errorf("the list is circular: %s", d.in.session.Brief(v)))
	}
	d.expect(end.IsNil(), "a list", v)
	return n
}

func (d *decoder) list(v value.Value, target reflect.Value, p *plan) {
	n := d.length(v)
	switch isArray := target.Kind() == reflect.Array; {
	case isArray && n != target.Len():
		panic(d.mismatch(fmt.Sprintf("a list of %d elements", target.Len()), v))
	case !isArray && (!v.IsNil() || v.Flavour() != value.Plain):
		d.count(n * int(p.elem.goType.Size()))
		target.Set(reflect.MakeSlice(p.goType, n, n))
	}
	items := d.in.session.Iterate(v)
	for i := range n {
		item, _ := items.Next()
		d.part(value.Int(int64(i)), item, target.Index(i), p.elem)
	}
}

// entries yields the keys and values of a table, an alist, or a Go map or struct.
func (d *decoder) entries(v value.Value) iter.Seq2[value.Value, value.Value] {
	heap := &d.in.session.Heap
	if v.IsObject() && v.Object().Traits().Keyed {
		return v.Object().Entries(heap)
	}
	return func(yield func(key, item value.Value) bool) {
		c := heap.Walk(v)
		for entry, more := c.Next(); more; entry, more = c.Next() {
			key, item, ok := heap.Split(entry)
			if d.expect(ok, "a table or an alist", v); !yield(key, item) {
				return
			}
		}
		d.expect(c.Rest.IsNil(), "a table or an alist", v)
	}
}

// keyText lets a symbol stand for a string, as it so often does in an alist.
func (d *decoder) keyText(key value.Value) string {
	if key.Is(value.KindSymbol) {
		return key.Symbol().Name
	}
	return d.text(key)
}

// repeated is called for a key that was met before. In an alist the first wins; a table would lose an entry.
func (d *decoder) repeated(v, key value.Value) {
	if v.IsObject() {
		panic(d.errorf("the key %s is the same as another in Go", d.in.session.Brief(key)))
	}
}

func (d *decoder) table(v value.Value, target reflect.Value, p *plan) {
	if v.IsNil() {
		return
	}
	target.Set(reflect.MakeMap(p.goType))
	for key, item := range d.entries(v) {
		d.count(int(p.key.goType.Size() + p.elem.goType.Size()))
		goKey := d.mapKey(key, p.key)
		if target.MapIndex(goKey).IsValid() {
			d.repeated(v, key)
			continue
		}
		goItem := reflect.New(p.elem.goType).Elem()
		d.part(key, item, goItem, p.elem)
		target.SetMapIndex(goKey, goItem)
	}
}

func (d *decoder) mapKey(key value.Value, p *plan) reflect.Value {
	goKey := reflect.New(p.goType).Elem()
	if p.goType == reflect.TypeFor[string]() {
		goKey.SetString(d.keyText(key))
	} else if d.part(key, key, goKey, p); !isHashable(goKey) {
		panic(d.errorf("%s cannot be the key of a Go map", d.in.session.Brief(key)))
	}
	return goKey
}

// isHashable also asks the type inside an interface, because Comparable overlooks an empty array of functions.
func isHashable(key reflect.Value) bool {
	if key.Kind() == reflect.Interface && !key.IsNil() {
		key = key.Elem()
	}
	return key.Type().Comparable() && key.Comparable()
}

func (d *decoder) record(v value.Value, target reflect.Value, p *plan) {
	p.checkCopyable()
	filled := make([]*field, 0, 8)
	for key, item := range d.entries(v) {
		switch f := p.findField(d.keyText(key)); {
		case f == nil:
			panic(d.errorf("the Go %s has no field %s", p.goType, d.in.session.Brief(key)))
		case slices.Contains(filled, f):
			d.repeated(v, key)
		default:
			filled = append(filled, f)
			d.part(key, item, f.prepare(target), f.plan)
		}
	}
}

// prepare returns the field of a struct, and makes the embedded structs on the way to it.
func (f *field) prepare(record reflect.Value) reflect.Value {
	for _, i := range f.index {
		if record.Kind() == reflect.Pointer {
			if record.IsNil() && !record.CanSet() {
				panic(value.Errorf(value.TypeError, "the field %s lies behind the unexported Go %s", f.key, record.Type()))
			} else if record.IsNil() {
				record.Set(reflect.New(record.Type().Elem()))
			}
			record = record.Elem()
		}
		record = record.Field(i)
	}
	return record
}
