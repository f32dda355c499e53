package trace

import (
	"slices"

	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/scopes"
	"github.com/mnml/mnml/printer"
	"github.com/mnml/mnml/value"
)

// How much of one value is recorded.
const (
	maxNewParts = 2000 // of a value that is seen for the first time: a list of 1,000 atoms
	maxElements = 200  // of a table or a vector
	textWidth   = 1000 // of a string or an atom
	codeWidth   = 400  // of a function or a form

	bytesPerEntry = 32 // what text counts for against maxEntries
)

// looksPerStep bounds the work of noticing what put and conc have done.
// While the values that can change have no more parts, all are looked at before every step.
const looksPerStep = 256

const omitted = NoValue + 1

// valueTable gives each value its index in the run. Values share their parts
// as they do in the program, so a cons adds one pair however long its list is.
type valueTable struct {
	valueIDs  map[value.Identity]int
	atomIDs   map[string]int
	partsLeft int // how many more new parts the present value may have
	nesting   int

	mutables    map[int]*mutable
	objects     []int // the mutables that can change at any time
	listEnds    []int // those that only conc can change
	objectParts int
	looksSaved  int
}

// mutable is a value that can change, as it was last recorded.
type mutable struct {
	v     value.Value
	parts []value.Value
	items []int
}

func (r *recorder) initValues() {
	r.valueTable = valueTable{valueIDs: map[value.Identity]int{}, atomIDs: map[string]int{}, mutables: map[int]*mutable{}}
	r.run.Values = []Value{NoValue: {Kind: Atom}, omitted: {Kind: Omitted}}
}

// value returns the index of a value, and records what is new of it.
func (r *recorder) value(v value.Value) int {
	if !closure.IsMade(v) {
		return NoValue
	}
	if v.Is(value.KindFunction) { // A curried function also carries the place of its call, which makes it no other function.
		v = value.Wrap(value.KindFunction, machine.FunctionOf(v), 0)
	}
	if id, ok := r.valueIDs[v.Identity()]; ok {
		return id
	}
	if r.nesting == 0 {
		r.partsLeft = maxNewParts
	}
	if r.partsLeft--; r.partsLeft < 0 {
		return omitted
	}
	r.nesting++
	defer func() { r.nesting-- }()

	kind, text := r.classify(v)
	if kind == Atom {
		r.valueIDs[v.Identity()] = r.atom(printer.Brief(&r.m.Heap, v, textWidth))
		return r.valueIDs[v.Identity()]
	}
	// The value is entered before its parts, which may lead back to it.
	id := len(r.run.Values)
	r.valueIDs[v.Identity()], r.run.Values = id, append(r.run.Values, Value{Kind: Omitted})
	parts := r.partsOf(kind, v)
	recorded := Value{Kind: kind, Text: text, Items: r.itemsOf(kind, v, parts)}
	if kind == Function {
		recorded.Stack = r.stack(machine.FunctionOf(v).Stack)
	}
	r.run.Values[id] = recorded
	r.entries += 1 + len(recorded.Items)/4
	r.watch(id, &mutable{v, parts, recorded.Items})
	return id
}

func (r *recorder) atom(text string) int {
	id, ok := r.atomIDs[text]
	if !ok {
		id, r.run.Values = len(r.run.Values), append(r.run.Values, Value{Kind: Atom, Text: text})
		r.atomIDs[text] = id
		r.entries += 1 + len(text)/bytesPerEntry
	}
	return id
}

func (r *recorder) classify(v value.Value) (kind ValueKind, text string) {
	switch {
	case v.Is(value.KindFunction) && machine.FunctionOf(v).Lambda.Scope.Library:
		if name := machine.FunctionOf(v).Lambda.Name; name != `\` {
			return Opaque, name
		}
		return Opaque, "function"
	case v.Is(value.KindFunction):
		return Function, ""
	case v.Is(value.KindPartial):
		return Partial, machine.NativeOf(v).Builtin.Name
	case v.IsObject() && v.Object().Traits().Keyed:
		return Keyed, v.Object().Traits().Name
	case v.IsObject():
		return Indexed, v.Object().Traits().Name
	case v.Is(value.KindText), v.Is(value.KindPair) && v.Pair().Car.Is(value.KindChar) && r.m.IsString(v):
		return String, ""
	case v.Is(value.KindPair):
		return Pair, ""
	}
	return Atom, ""
}

// partsOf returns the values that a value holds at present.
func (r *recorder) partsOf(kind ValueKind, v value.Value) (parts []value.Value) {
	switch kind {
	case Pair:
		return []value.Value{v.Pair().Car, v.Pair().Cdr}
	case Partial:
		return machine.NativeOf(v).Given
	case Opaque:
		for f := machine.FunctionOf(v).Stack; f.InLibrary() && len(parts) < maxElements; f = f.Outer {
			parts = append(parts, f.Values[:len(f.Scope.Names)]...)
		}
	case Keyed, Indexed:
		count := 0
		for key, element := range v.Object().Entries(&r.m.Heap) {
			if count++; count > maxElements {
				return append(parts, value.Marker(0))
			}
			if kind == Keyed {
				parts = append(parts, key)
			}
			parts = append(parts, element)
		}
	case Atom, Omitted, String, Function:
	}
	return parts
}

func (r *recorder) itemsOf(kind ValueKind, v value.Value, parts []value.Value) []int {
	if kind == String {
		return []int{r.atom(printer.Brief(&r.m.Heap, v, textWidth))}
	}
	if kind == Function {
		return []int{r.atom(scopes.ShowFunction(r.m, v, codeWidth))}
	}
	items := make([]int, len(parts))
	for i, part := range parts {
		if items[i] = omitted; !part.Is(value.KindInternal) {
			items[i] = r.value(part)
		}
	}
	return items
}

// watch remembers a value if it can change. The evaluator does not report what builtins do to one.
func (r *recorder) watch(id int, m *mutable) {
	switch kind := r.run.Values[id].Kind; {
	case kind == Keyed, kind == Indexed, kind == Opaque && len(m.parts) > 0:
		r.objects, r.objectParts = append(r.objects, id), r.objectParts+1+len(m.parts)
	case kind == String, kind == Pair && !m.parts[1].IsCell():
		r.listEnds = append(r.listEnds, id)
	default:
		return
	}
	r.mutables[id] = m
}

// noticeEdits looks at every value that can change, as often as looksPerStep pays for.
// In between, those that the program names or hands to the library are looked at singly.
func (r *recorder) noticeEdits() {
	const looksPerEnd = 8 // A string has to be printed again.
	var ends []int
	if r.m.Spliced {
		ends = r.listEnds
	}
	if r.looksSaved += looksPerStep; r.looksSaved < r.objectParts+looksPerEnd*len(ends) {
		return
	}
	r.looksSaved = 0
	for _, id := range slices.Concat(r.objects, ends) {
		r.noticeEdit(id)
	}
}

// noticeEdit records how a value has changed, as the replacement of one run of its items.
func (r *recorder) noticeEdit(id int) {
	m, kind := r.mutables[id], r.run.Values[id].Kind
	if m == nil || !r.m.Spliced && (kind == String || kind == Pair) {
		return
	}
	parts := r.partsOf(kind, m.v)
	if kind != String && slices.EqualFunc(parts, m.parts, value.Same) {
		return
	}
	r.nesting, r.partsLeft = r.nesting+1, maxNewParts
	before, after := m.items, r.itemsOf(kind, m.v, parts)
	r.nesting--
	r.objectParts += len(parts) - len(m.parts)
	m.parts, m.items = parts, after

	index := 0
	for len(before) > 0 && len(after) > 0 && before[0] == after[0] {
		index, before, after = index+1, before[1:], after[1:]
	}
	for len(before) > 0 && len(after) > 0 && before[len(before)-1] == after[len(after)-1] {
		before, after = before[:len(before)-1], after[:len(after)-1]
	}
	if len(before)+len(after) == 0 {
		return
	}
	for _, dropped := range before {
		r.reached(valueNode, dropped, r.now()-1)
	}
	r.run.Values[id].Edits = append(r.run.Values[id].Edits, Edit{r.now(), index, len(before), slices.Clone(after)})
	r.entries += 1 + len(after)/4
}

// itemsAtEnd returns the items that a value has when the run is over.
func (r *recorder) itemsAtEnd(id int) []int {
	if m := r.mutables[id]; m != nil {
		return m.items
	}
	return r.run.Values[id].Items
}
