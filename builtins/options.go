package builtins

import (
	"iter"
	"slices"
	"strings"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

// This file reads the OPTIONS that builtins take, and makes the records that they return.

// options is an OPTIONS argument whose keys have been checked.
type options struct {
	m     *kit.Kit
	given map[string]value.Value
}

// optionsArg reads args[at], if it is there, as an alist or a table whose keys
// are symbols with the known names. In an alist the first entry for a key wins.
func optionsArg(m *kit.Kit, args []value.Value, at int, known ...string) options {
	o := options{m: m}
	if at >= len(args) {
		return o
	}
	o.given = map[string]value.Value{}
	for key, v := range entriesArg(m, args[at], "options") {
		if !key.Is(value.KindSymbol) || !slices.Contains(known, key.Symbol().Name) {
			panic(value.Errorf(value.TypeError, "%s has no option %s; its options are the symbols %s",
				m.RunningBuiltin(), m.Brief(key), strings.Join(known, ", ")))
		}
		if _, seen := o.given[key.Symbol().Name]; !seen {
			o.given[key.Symbol().Name] = v
		}
	}
	return o
}

// entriesArg yields the keys and values of an argument that must be an alist
// or a keyed object. An error calls the argument what.
func entriesArg(m *kit.Kit, v value.Value, what string) iter.Seq2[value.Value, value.Value] {
	return func(yield func(key, v value.Value) bool) {
		list := v
		if isKeyed(v) {
			list = m.ObjectList(v.Object(), -1)
		}
		for entries := m.Walk(list); !entries.Rest.IsNil(); {
			entry, _ := entries.Next()
			key, item, ok := m.Split(entry)
			if !ok {
				panic(m.Expected(what+" as a table or a list of (KEY . VALUE) entries", v))
			}
			if !yield(key, item) {
				return
			}
		}
	}
}

// get returns an option as it is, and whether it was given.
func (o options) get(name string) (value.Value, bool) {
	v, given := o.given[name]
	return v, given
}

// flag reports whether an option is given and is not NIL.
func (o options) flag(name string) bool { return !o.given[name].IsNil() }

// text returns an option that must be a string, or fallback if it is not given.
func (o options) text(name, fallback string) string {
	v, given := o.given[name]
	if !given {
		return fallback
	}
	s, ok := o.m.Text(v)
	if !ok {
		panic(o.expected(name, "a string"))
	}
	return s
}

// count returns an option that must be an integer of 0 or more, or fallback if it is not given or is NIL.
func (o options) count(name string, fallback int) int {
	v := o.given[name]
	switch {
	case v.IsNil():
		return fallback
	case !v.IsInt() || v.Int() < 0:
		panic(o.expected(name, "an integer of 0 or more"))
	}
	return o.m.IntArg(v)
}

// number returns an option that must be a number, or fallback if it is not given or is NIL.
func (o options) number(name string, fallback float64) float64 {
	v := o.given[name]
	switch {
	case v.IsNil():
		return fallback
	case !v.IsNumber():
		panic(o.expected(name, "a number"))
	}
	return v.AsFloat()
}

// expected returns the type error for an option's value.
func (o options) expected(name, what string) *value.Error {
	return o.m.Expected(what+" for the option "+name, o.given[name])
}

// field is one entry of a record.
type field struct {
	name  string
	value value.Value
}

// record makes a table with symbol keys.
func record(m *kit.Kit, fields ...field) value.Value {
	table := m.NewTable()
	for _, f := range fields {
		table.Put(&m.Heap, m.Symbol(f.name), f.value)
	}
	return table.Value()
}
