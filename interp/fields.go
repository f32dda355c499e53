package interp

import (
	"reflect"
	"slices"
	"strings"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

// field is a field of a struct, under its key in a table.
type field struct {
	key   string
	index []int
}

type knownFields struct{ byType map[reflect.Type][]field }

// fieldsOf returns the fields that Lisp sees: the exported ones, with those of embedded structs.
func (in *Interp) fieldsOf(t reflect.Type) []field {
	known := kit.State[knownFields](&in.session.Kit)
	if fields, ok := known.byType[t]; ok {
		return fields
	}
	fields := visibleFields(t)
	if known.byType == nil {
		known.byType = map[reflect.Type][]field{}
	}
	known.byType[t] = fields
	return fields
}

func visibleFields(t reflect.Type) (fields []field) {
	var whole []int // an embedded struct whose fields are not promoted
	hasExported := false
	for _, f := range reflect.VisibleFields(t) {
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
		if slices.ContainsFunc(fields, func(other field) bool { return other.key == key }) {
			panic(value.Errorf(value.TypeError, "two fields of the Go %s have the key %q", t, key))
		}
		fields = append(fields, field{key, f.Index})
	}
	if !hasExported && t.NumField() > 0 {
		panic(value.Errorf(value.TypeError, "the Go %s has no exported fields, so it has no Lisp value", t))
	}
	return fields
}

func isStruct(t reflect.Type) bool {
	return t.Kind() == reflect.Struct || t.Kind() == reflect.Pointer && t.Elem().Kind() == reflect.Struct
}

// findField prefers the key as it is spelt, and otherwise ignores case.
func findField(fields []field, key string) (field, bool) {
	i := slices.IndexFunc(fields, func(f field) bool { return f.key == key })
	if i < 0 {
		i = slices.IndexFunc(fields, func(f field) bool { return strings.EqualFold(f.key, key) })
	}
	if i < 0 {
		return field{}, false
	}
	return fields[i], true
}

// in returns the field of a struct, and makes the embedded structs on the way to it.
func (f field) in(record reflect.Value) reflect.Value {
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
