package builtins

import (
	"slices"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

// This file makes tables, and reads and changes them and every other object.

func tableBuiltins() []builtin {
	return []builtin{
		{
			Usage: "(table [ALIST])", Doc: "Makes a table, with the entries of ALIST; the first entry for a key wins.",
			Kinds: "seq -> table", Fn: makeTable,
		},
		{
			Usage: "(get TABLE KEY [DEFAULT])", Doc: "Returns the value of KEY, or of a position in a vector; if that is not there, DEFAULT or NIL.",
			Kinds: "table|vector any any -> any", Fn: getEntry, Quick: value.QuickGet,
		},
		{
			Usage: "(put TABLE KEY VALUE)", Doc: "Gives KEY, or a position within a vector, a value, in place, and returns the table or vector.",
			Kinds: "table|vector any any -> table|vector",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				objectArg(m, args[0]).Put(&m.Heap, args[1], args[2])
				return args[0]
			},
		},
		{
			Usage: "(del TABLE KEY)", Doc: "Removes KEY, in place, and returns the table.", Kinds: "table any -> table",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				m.TableArg(args[0]).Delete(&m.Heap, args[1])
				return args[0]
			},
		},
		entryList("(keys TABLE)", "Returns the keys as a new list, in order of insertion.", keyOfEntry),
		entryList("(pairs TABLE)", "Returns the entries as a new alist, in order of insertion.", (*value.Heap).Cons),
		predicate("(table? X)", "Tells whether X is a table.", isKind(value.KindTable)),
		{
			Usage: "(table:of [KEY VALUE ...])", Doc: "Makes a table of keys and values in turn; the last value for a key wins.",
			Kinds: "any any -> table", Fn: tableOf,
		},
		entryList("(table:values TABLE)", "Returns the values as a new list, in order of insertion.", valueOfEntry),
		{
			Usage: "(table:merge TABLE ...)", Doc: "Makes a table with the entries of all; the last value for a key wins.",
			Kinds: "table -> table", Fn: mergeTables,
		},
		{
			Usage: "(table:update TABLE KEY DEFAULT F)", Kinds: "table|vector any any function -> table|vector", Fn: updateEntry,
			Doc: "Gives KEY the result of F for its value, or for DEFAULT if it has none, and returns the table.",
		},
	}
}

// objectArg returns an argument that must be a table, a vector or another object.
func objectArg(m *kit.Kit, v value.Value) value.Object {
	if !v.IsObject() {
		panic(m.Expected("a table or a vector", v))
	}
	return v.Object()
}

func makeTable(m *kit.Kit, args []value.Value) value.Value {
	table := m.NewTable()
	if len(args) == 0 {
		return table.Value()
	}
	entries := m.Walk(listOfArg(m, args[0]))
	for entry, more := entries.Next(); more; entry, more = entries.Next() {
		key, item, ok := m.Split(entry)
		if !ok {
			panic(m.Expected("entries of the form (KEY . VALUE)", entry))
		}
		if _, taken := table.Get(&m.Heap, key); !taken {
			table.Put(&m.Heap, key, item)
		}
	}
	if !entries.Rest.IsNil() {
		panic(m.Expected("a list of (KEY . VALUE) entries", args[0]))
	}
	return table.Value()
}

func getEntry(m *kit.Kit, args []value.Value) value.Value {
	item, found := objectArg(m, args[0]).Get(&m.Heap, args[1])
	if !found && len(args) > 2 {
		return args[2]
	}
	return item
}

// entryPart makes an element of a list from an entry.
type entryPart func(h *value.Heap, key, v value.Value) value.Value

func keyOfEntry(_ *value.Heap, key, _ value.Value) value.Value { return key }

func valueOfEntry(_ *value.Heap, _, v value.Value) value.Value { return v }

func entryList(usage, doc string, part entryPart) builtin {
	return builtin{Usage: usage, Doc: doc, Kinds: "table|vector -> list", Fn: func(m *kit.Kit, args []value.Value) value.Value {
		return listEntries(m, args[0], part)
	}}
}

func listEntries(m *kit.Kit, object value.Value, part entryPart) value.Value {
	var list value.ListBuilder
	for key, item := range objectArg(m, object).Entries(&m.Heap) {
		m.Step(1)
		list.Add(&m.Heap, part(&m.Heap, key, item))
	}
	return asList(list.List())
}

func tableOf(m *kit.Kit, args []value.Value) value.Value {
	if len(args)%2 == 1 {
		panic(value.Errorf(value.ArityError, "table:of has no value for its last key, %s", m.Brief(args[len(args)-1])))
	}
	table := m.NewTableFor(len(args) / 2)
	for entry := range slices.Chunk(args, 2) {
		m.Step(1)
		table.Put(&m.Heap, entry[0], entry[1])
	}
	return table.Value()
}

func mergeTables(m *kit.Kit, args []value.Value) value.Value {
	merged := m.NewTable()
	for _, table := range args {
		if !isKeyed(table) {
			panic(m.Expected("a table", table))
		}
		for key, item := range table.Object().Entries(&m.Heap) {
			m.Step(1)
			merged.Put(&m.Heap, key, item)
		}
	}
	return merged.Value()
}

func updateEntry(m *kit.Kit, args []value.Value) value.Value {
	table, key, change := args[0], args[1], m.Callback(args[3])
	objectArg(m, table).Put(&m.Heap, key, change.Call1(getEntry(m, args[:3])))
	return table
}
