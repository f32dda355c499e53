package builtins

import (
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

func tableBuiltins() []builtin {
	return []builtin{
		{Usage: "(table [ALIST])", Doc: "Makes a table, with the entries of ALIST; the first entry for a key wins.", Fn: makeTable},
		{
			Usage: "(get TABLE KEY [DEFAULT])", Doc: "Returns the value of KEY; if KEY is not there, DEFAULT or NIL.",
			Fn: tableGet, Quick: value.QuickGet,
		},
		{
			Usage: "(put TABLE KEY VALUE)", Doc: "Gives KEY a value, in place, and returns the table.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				m.TableArg(args[0]).Put(&m.Heap, args[1], args[2])
				return args[0]
			},
		},
		{
			Usage: "(del TABLE KEY)", Doc: "Removes KEY, in place, and returns the table.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				m.TableArg(args[0]).Delete(&m.Heap, args[1])
				return args[0]
			},
		},
		{
			Usage: "(keys TABLE)", Doc: "Returns the keys as a new list, in order of insertion.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				return listEntries(m, args[0], func(key, _ value.Value) value.Value { return key })
			},
		},
		{
			Usage: "(pairs TABLE)", Doc: "Returns the entries as a new alist, in order of insertion.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value { return listEntries(m, args[0], m.Cons) },
		},
		predicate("(table? X)", "Tells whether X is a table.", isKind(value.KindTable)),
	}
}

func makeTable(m *kit.Kit, args []value.Value) value.Value {
	table := m.NewTable()
	if len(args) == 0 {
		return table.Value()
	}
	entries := m.Walk(m.ListArg(args[0]))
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

func tableGet(m *kit.Kit, args []value.Value) value.Value {
	item, found := m.TableArg(args[0]).Get(&m.Heap, args[1])
	if !found && len(args) > 2 {
		return args[2]
	}
	return item
}

func listEntries(m *kit.Kit, table value.Value, element func(key, item value.Value) value.Value) value.Value {
	var list value.ListBuilder
	for key, item := range m.TableArg(table).All() {
		m.Step(1)
		list.Add(&m.Heap, element(key, item))
	}
	return list.List()
}
