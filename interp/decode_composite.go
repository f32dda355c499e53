package interp

import (
	"fmt"
	"iter"
	"reflect"

	"github.com/mnml/mnml/value"
)

// composite fills a pointer, a slice, an array, a map or a struct.
func (d *decoder) composite(v value.Value, target reflect.Value) {
	if !v.IsCell() && !v.Is(value.KindTable) {
		d.fill(v, target)
		return
	}
	key := conversion{v.Identity(), target.Type()}
	if made, seen := d.made[key]; made.IsValid() {
		target.Set(made)
		return
	} else if seen {
		panic(d.errorf("the value contains itself: %s", d.heap.Brief(v)))
	}
	if d.made == nil {
		d.made = map[conversion]reflect.Value{}
	}
	d.made[key] = reflect.Value{}
	d.fill(v, target)
	d.made[key] = target
}

func (d *decoder) fill(v value.Value, target reflect.Value) {
	switch target.Kind() {
	case reflect.Pointer:
		d.pointer(v, target)
	case reflect.Slice, reflect.Array:
		d.list(v, target)
	case reflect.Map:
		d.table(v, target)
	default:
		d.record(v, target)
	}
}

// part converts the part of a list or a table that has the given index or key.
func (d *decoder) part(key, v value.Value, target reflect.Value) {
	if d.path = append(d.path, key); len(d.path) > maxDepth {
		panic(tooDeep())
	}
	d.decode(v, target)
	d.path = d.path[:len(d.path)-1]
}

func (d *decoder) pointer(v value.Value, target reflect.Value) {
	for hops := 0; target.Kind() == reflect.Pointer; hops++ {
		if hops > maxDepth { // a pointer type can point to itself
			panic(tooDeep())
		}
		d.count(int(target.Type().Elem().Size()))
		target.Set(reflect.New(target.Type().Elem()))
		target = target.Elem()
	}
	d.decode(v, target)
}

func (d *decoder) list(v value.Value, target reflect.Value) {
	n, end := d.heap.Measure(v)
	switch isArray := target.Kind() == reflect.Array; {
	case end.IsCell():
		panic(d.errorf("the list is circular: %s", d.heap.Brief(v)))
	case !end.IsNil():
		panic(d.mismatch("a list", v))
	case isArray && n != target.Len():
		panic(d.mismatch(fmt.Sprintf("a list of %d elements", target.Len()), v))
	case !isArray && (n > 0 || v.Flavour() != value.Plain):
		d.count(n * int(target.Type().Elem().Size()))
		target.Set(reflect.MakeSlice(target.Type(), n, n))
	}
	items := d.heap.Walk(v)
	for i := range n {
		item, _ := items.Next()
		d.part(value.Int(int64(i)), item, target.Index(i))
	}
}

// entries yields the keys and values of a table or an alist.
func (d *decoder) entries(v value.Value) iter.Seq2[value.Value, value.Value] {
	if v.Is(value.KindTable) {
		return v.Table().All()
	}
	return func(yield func(key, item value.Value) bool) {
		c := d.heap.Walk(v)
		for entry, more := c.Next(); more; entry, more = c.Next() {
			key, item, ok := d.heap.Split(entry)
			if !ok {
				panic(d.mismatch("a table or an alist", v))
			}
			if !yield(key, item) {
				return
			}
		}
		if !c.Rest.IsNil() {
			panic(d.mismatch("a table or an alist", v))
		}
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
	if v.Is(value.KindTable) {
		panic(d.errorf("the key %s is the same as another in Go", d.heap.Brief(key)))
	}
}

func (d *decoder) table(v value.Value, target reflect.Value) {
	if v.IsNil() {
		return
	}
	t := target.Type()
	target.Set(reflect.MakeMap(t))
	for key, item := range d.entries(v) {
		d.count(int(t.Key().Size() + t.Elem().Size()))
		goKey, goItem := reflect.New(t.Key()).Elem(), reflect.New(t.Elem()).Elem()
		if t.Key() == reflect.TypeFor[string]() {
			goKey.SetString(d.keyText(key))
		} else {
			d.part(key, key, goKey)
		}
		switch {
		case !isHashable(goKey):
			panic(d.errorf("%s cannot be the key of a Go map", d.heap.Brief(key)))
		case target.MapIndex(goKey).IsValid():
			d.repeated(v, key)
		default:
			d.part(key, item, goItem)
			target.SetMapIndex(goKey, goItem)
		}
	}
}

// isHashable also asks the type inside an interface, because Comparable overlooks an empty array of functions.
func isHashable(key reflect.Value) bool {
	if key.Kind() == reflect.Interface && !key.IsNil() {
		key = key.Elem()
	}
	return key.Type().Comparable() && key.Comparable()
}

func (d *decoder) record(v value.Value, target reflect.Value) {
	fields, filled := d.in.fieldsOf(target.Type()), map[string]bool{}
	for key, item := range d.entries(v) {
		switch f, ok := findField(fields, d.keyText(key)); {
		case !ok:
			panic(d.errorf("the Go %s has no field %s", target.Type(), d.heap.Brief(key)))
		case filled[f.key]:
			d.repeated(v, key)
		default:
			filled[f.key] = true
			d.part(key, item, f.in(target))
		}
	}
}
