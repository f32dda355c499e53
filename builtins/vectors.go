package builtins

import (
	"fmt"
	"slices"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

// This file holds the module vec, and the helpers with which other builtins take any kind of sequence.

// maxVectorLength keeps one call of vec:make from asking the system for more than it can give.
const maxVectorLength = 1 << 28

func vectorBuiltins() []builtin {
	return []builtin{
		{Usage: "(vec:make N X)", Doc: "Makes a vector of N times X.", Kinds: "integer any -> vector", Fn: makeVector},
		{
			Usage: "(vec:of SEQ)", Doc: "Makes a vector of the elements of SEQ.", Kinds: "seq -> vector",
			Fn: func(m *kit.Kit, args []value.Value) value.Value { return vectorOf(m, args[0]).Value() },
		},
		{
			Usage: "(vec:list V)", Doc: "Returns the elements of a vector as a new list.", Kinds: "vector -> list",
			Fn: func(m *kit.Kit, args []value.Value) value.Value { return asList(m.List(m.VectorArg(args[0]).Items...)) },
		},
		predicate("(vec? X)", "Tells whether X is a vector.", value.Value.IsVector),
		{
			Usage: "(vec:push V X)", Doc: "Adds X at the end, in place, and returns the vector.", Kinds: "vector any -> vector", Quick: quickPush,
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				m.VectorArg(args[0]).Push(&m.Heap, args[1])
				return args[0]
			},
		},
		{
			Usage: "(vec:pop V)", Doc: "Removes the last element and returns it, or NIL if there is none.", Kinds: "vector -> any",
			Fn: func(m *kit.Kit, args []value.Value) value.Value { return m.VectorArg(args[0]).Pop(&m.Heap) },
		},
	}
}

func makeVector(m *kit.Kit, args []value.Value) value.Value {
	length := m.IntArg(args[0])
	if length < 0 || length > maxVectorLength {
		panic(m.Expected(fmt.Sprintf("a length from 0 to %d", maxVectorLength), args[0]))
	}
	vec := m.NewVector(length)
	for piece := range slices.Chunk(vec.Items, 1024) {
		m.Step(len(piece) >> 3)
		for i := range piece {
			piece[i] = args[1]
		}
	}
	return vec.Value()
}

func vectorOf(m *kit.Kit, seq value.Value) *value.Vector {
	vec := m.NewVector(0)
	vec.Items = elementsArg(m, seq)
	return vec
}

// elementsArg returns the elements of an argument that must be a sequence, in a new slice that counts against the memory budget.
func elementsArg(m *kit.Kit, seq value.Value) []value.Value {
	if !seq.IsVector() {
		return m.Slice(listOfArg(m, seq))
	}
	items := m.NewVector(seq.Vector().Len()).Items
	copy(items, seq.Vector().Items)
	return items
}

// listOfArg returns an argument that must be a sequence as a list, which is new unless it was one.
func listOfArg(m *kit.Kit, seq value.Value) value.Value {
	if m.SequenceArg(seq).IsObject() {
		return m.ObjectList(seq.Object(), -1)
	}
	return seq
}

// isIndexed reports whether v is a vector, or another object whose keys are positions.
func isIndexed(v value.Value) bool { return v.IsObject() && !v.Object().Traits().Keyed }

// isKeyed reports whether v is a table, or another object whose elements are (key . value) pairs.
func isKeyed(v value.Value) bool { return v.IsObject() && v.Object().Traits().Keyed }
