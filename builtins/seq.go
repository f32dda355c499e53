package builtins

import (
	"math"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

// This file declares the module seq. Its builtins that put values in order are in sort.go.

func seqBuiltins() []builtin {
	return []builtin{
		{Usage: "(seq:sum SEQ)", Doc: "Adds the elements; 0 if there are none.", Kinds: "seq -> number", Fn: sumElements},
		{
			Usage: "(seq:count F SEQ)", Doc: "Counts the elements that F accepts.",
			Kinds: "function seq -> integer", Callback: kit.Tested, Fn: countAccepted,
		},
		{
			Usage: "(seq:index F SEQ)", Doc: "Returns the position of the first element that F accepts, or NIL.",
			Kinds: "function seq -> integer", Callback: kit.Tested, Fn: firstAcceptedPosition,
		},
		{
			Usage: "(seq:less? A B)", Kinds: "any any -> truth",
			Doc: "Tells whether A comes before B in the natural order: numbers, characters and symbols by value, " +
				"and strings, lists and vectors element by element.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				return value.Bool(naturalOrder(m, args[0], args[1]) < 0)
			},
		},
		{
			Usage: "(seq:sort-by KEY SEQ)", Doc: "Returns the elements in the natural order of their KEYs; those that tie keep their order.",
			Kinds: "function seq -> list", Fn: sortByKey,
		},
		extremeByKey("(seq:min-by KEY SEQ)", "Returns the first element with the least KEY, or NIL if there is none.", -1),
		extremeByKey("(seq:max-by KEY SEQ)", "Returns the first element with the greatest KEY, or NIL if there is none.", 1),
		{
			Usage: "(seq:group-by KEY SEQ)", Doc: "Returns a table of each KEY and the list of its elements, in order of appearance.",
			Kinds: "function seq -> table", Fn: groupByKey,
		},
		{
			Usage: "(seq:tally SEQ)", Doc: "Returns a table of each element and how often it occurs, in order of appearance.",
			Kinds: "seq -> table", Fn: tally,
		},
		{Usage: "(seq:uniq SEQ)", Doc: "Returns the first of each set of equal elements.", Kinds: "seq -> list", Fn: uniqueElements},
		{
			Usage: "(seq:slice FROM TO SEQ)", Kinds: "integer integer|nil seq -> list", Fn: sliceElements,
			Doc: "Returns the elements from FROM up to TO, which is left out. A negative position counts from the end, and a TO of NIL is the end.",
		},
		{
			Usage: "(seq:chunks N SEQ)", Doc: "Cuts SEQ into lists of N elements; the last may have fewer.",
			Kinds: "integer seq -> list", Fn: chunks,
		},
		{Usage: "(seq:numbered SEQ)", Doc: "Returns (POSITION . ELEMENT) for each element.", Kinds: "seq -> list", Fn: numbered},
		{
			Usage: "(seq:flat-map F SEQ)", Doc: "Joins the sequences that F returns for the elements.",
			Kinds: "function seq -> list", Fn: flatMap,
		},
		{
			Usage: "(seq:dig PATH X)", Doc: "Follows a list of keys and positions through tables, vectors and lists; NIL where it ends early.",
			Kinds: "list|vector any -> any",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				part := args[1]
				for key := range m.Each(m.SequenceArg(args[0])) {
					part = partAt(m, key, part)
				}
				return part
			},
		},
	}
}

func sumElements(m *kit.Kit, args []value.Value) value.Value {
	sum := value.Int(0)
	for item := range m.Each(m.SequenceArg(args[0])) {
		if !item.IsNumber() { // A character would count in +, but here it means that text was not converted.
			panic(m.Expected("each element to be a number", item))
		}
		sum = wrapped(m, m.Add(sum, item))
	}
	return sum
}

func countAccepted(m *kit.Kit, args []value.Value) value.Value {
	accepts, count := m.Callback(args[0]), int64(0)
	for item := range m.Each(m.SequenceArg(args[1])) {
		if !accepts.Call1(item).IsNil() {
			count++
		}
	}
	return value.Int(count)
}

func firstAcceptedPosition(m *kit.Kit, args []value.Value) value.Value {
	accepts, position := m.Callback(args[0]), int64(0)
	for item := range m.Each(m.SequenceArg(args[1])) {
		if !accepts.Call1(item).IsNil() {
			return value.Int(position)
		}
		position++
	}
	return value.Nil()
}

func groupByKey(m *kit.Kit, args []value.Value) value.Value {
	keyOf, groups, lastCells := m.Callback(args[0]), m.NewTable(), m.NewTable()
	for item := range m.Each(m.SequenceArg(args[1])) {
		key := keyOf.Call1(item)
		cell := m.Cons(item, value.Nil())
		if last := lastCells.Find(&m.Heap, key); last != nil {
			last.Pair().Cdr, *last = cell, cell
		} else {
			groups.Put(&m.Heap, key, cell)
			lastCells.Put(&m.Heap, key, cell)
		}
	}
	return groups.Value()
}

func tally(m *kit.Kit, args []value.Value) value.Value {
	counts := m.NewTable()
	for item := range m.Each(m.SequenceArg(args[0])) {
		if count := counts.Find(&m.Heap, item); count != nil {
			*count = value.Int(count.Int() + 1)
		} else {
			counts.Put(&m.Heap, item, value.Int(1))
		}
	}
	return counts.Value()
}

func uniqueElements(m *kit.Kit, args []value.Value) value.Value {
	var firsts value.ListBuilder
	seen := m.NewTable()
	for item := range m.Each(m.SequenceArg(args[0])) {
		before := seen.Len()
		if seen.Put(&m.Heap, item, value.True()); seen.Len() > before {
			firsts.Add(&m.Heap, item)
		}
	}
	return asPartOf(args[0], firsts.List())
}

func sliceElements(m *kit.Kit, args []value.Value) value.Value {
	from, to, seq := m.IntArg(args[0]), math.MaxInt, args[2]
	if !args[1].IsNil() {
		to = m.IntArg(args[1])
	}
	if !seq.IsVector() {
		seq = listOfArg(m, seq)
	}
	if from < 0 || to < 0 || to == math.MaxInt || seq.IsVector() {
		size := int(length(m, []value.Value{seq}).Int())
		from, to = positionWithin(size, from), positionWithin(size, to)
	}
	switch s, packed := seq.Packed(); {
	case to <= from:
		return asPartOf(seq, value.Nil())
	case packed:
		rest, _ := m.Drop(from, seq).Packed()
		start := len(s) - len(rest)
		return asText(m.Substring(s, start, start+prefixSize(m, s[start:], to-from)))
	case seq.IsVector():
		return m.List(seq.Vector().Items[from:to]...)
	}
	return asPartOf(seq, firstElements(m, to-from, m.Drop(from, seq)))
}

// positionWithin counts a negative position from the end, and keeps any within the bounds.
func positionWithin(size, position int) int {
	if position < 0 {
		return max(size+position, 0)
	}
	return min(position, size)
}

func chunks(m *kit.Kit, args []value.Value) value.Value {
	size, count := m.IntArg(args[0]), 0
	if size < 1 {
		panic(m.Expected("a size of 1 or more", args[0]))
	}
	var all, chunk value.ListBuilder
	for item := range m.Each(m.SequenceArg(args[1])) {
		if chunk.Add(&m.Heap, item); count == 0 {
			all.Add(&m.Heap, chunk.List())
		}
		if count++; count == size {
			chunk, count = value.ListBuilder{}, 0
		}
	}
	return asList(all.List())
}

func numbered(m *kit.Kit, args []value.Value) value.Value {
	var pairs value.ListBuilder
	position := int64(0)
	for item := range m.Each(m.SequenceArg(args[0])) {
		pairs.Add(&m.Heap, m.Cons(value.Int(position), item))
		position++
	}
	return asList(pairs.List())
}

func flatMap(m *kit.Kit, args []value.Value) value.Value {
	var joined value.ListBuilder
	fn := m.Callback(args[0])
	for item := range m.Each(m.SequenceArg(args[1])) {
		part := fn.Call1(item)
		if !part.IsList() && !part.IsObject() {
			panic(m.Expected("its function to return a list", part))
		}
		for element := range m.Each(part) {
			joined.Add(&m.Heap, element)
		}
	}
	return asList(joined.List())
}

// partAt returns what a key or a position names in a value, or NIL. A list with a key is read as an alist.
func partAt(m *kit.Kit, key, whole value.Value) (part value.Value) {
	switch {
	case isKeyed(whole) || whole.IsObject() && key.IsInt():
		part, _ = whole.Object().Get(&m.Heap, key)
	case !whole.IsCell() || kit.IsCallable(whole):
	case !key.IsInt():
		part = assoc(m, []value.Value{key, whole})
	case key.Int() >= 0:
		part = m.Car(m.Drop(m.IntArg(key), whole))
	}
	return part
}
