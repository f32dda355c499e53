package builtins

import (
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

func heapBuiltins() []builtin {
	return []builtin{
		{
			Usage: "(heap:make LESS?)", Doc: "Makes an empty priority queue that is ordered by LESS?.", Kinds: "function -> any",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				return m.NewObject(&binaryHeap{less: m.Callable(args[0]), Vector: m.NewVector(0)})
			},
		},
		{
			Usage: "(heap:push H X)", Doc: "Adds X, in place, and returns the heap.", Kinds: "any any -> any", Callback: kit.Tested,
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				heapArg(m, args[0]).push(m, args[1])
				return args[0]
			},
		},
		{
			Usage: "(heap:pop H)", Doc: "Removes the least element and returns it, or NIL if there is none.",
			Kinds: "any -> any", Callback: kit.Tested,
			Fn: func(m *kit.Kit, args []value.Value) value.Value { return heapArg(m, args[0]).pop(m) },
		},
		{
			Usage: "(heap:len H)", Doc: "Counts the elements of a heap.", Kinds: "any -> integer",
			Fn: func(m *kit.Kit, args []value.Value) value.Value { return value.Int(int64(heapArg(m, args[0]).Len())) },
		},
	}
}

// binaryHeap is a priority queue: no element is less than its parent, at (i-1)/2.
// An operation compares first and moves afterwards, so an error in less loses nothing.
type binaryHeap struct {
	*value.Vector
	less    value.Value
	changes int
}

func heapArg(m *kit.Kit, v value.Value) *binaryHeap {
	if v.IsObject() {
		if h, ok := v.Object().(*binaryHeap); ok {
			return h
		}
	}
	panic(m.Expected("a heap", v))
}

// Traits names the kind. A heap holds a function, so it does not print as a call that would make it.
func (*binaryHeap) Traits() value.Traits { return value.Traits{Name: "heap"} }

// Put refuses, since it would break the order.
func (*binaryHeap) Put(*value.Heap, value.Value, value.Value) {
	panic(value.Errorf(value.TypeError, "a heap is changed only by heap:push and heap:pop"))
}

// Equal holds only for the heap itself.
func (h *binaryHeap) Equal(_ *value.Heap, other value.Object, _ func(a, b value.Value)) bool {
	return other == value.Object(h)
}

func (h *binaryHeap) before(m *kit.Kit, a, b value.Value) bool {
	m.Step(1)
	less, changes := m.Callback(h.less), h.changes
	verdict := less.Call2(a, b)
	if h.changes != changes {
		panic(value.Errorf(value.TypeError, "a heap must not be changed by its own LESS?"))
	}
	return !verdict.IsNil()
}

func parentOf(i int) int { return (i - 1) / 2 }

func (h *binaryHeap) push(m *kit.Kit, item value.Value) {
	place := h.Len()
	for place > 0 && h.before(m, item, h.Items[parentOf(place)]) {
		place = parentOf(place)
	}
	h.Push(&m.Heap, item)
	for i := h.Len() - 1; i > place; i = parentOf(i) {
		h.Items[i] = h.Items[parentOf(i)]
	}
	h.Items[place] = item
	h.changes++
}

// pop finds a place for the last element on the path of lesser children. It
// searches from the bottom, where that place mostly is, which halves the comparisons.
func (h *binaryHeap) pop(m *kit.Kit) value.Value {
	last, place := h.Len()-1, 0
	if last < 0 {
		return value.Nil()
	}
	for child := 1; child < last; child = 2*place + 1 {
		if place = child; child+1 < last && h.before(m, h.Items[child+1], h.Items[child]) {
			place++
		}
	}
	for place > 0 && h.before(m, h.Items[last], h.Items[place]) {
		place = parentOf(place)
	}
	moving := h.Items[last]
	for ; place > 0; place = parentOf(place) {
		moving, h.Items[place] = h.Items[place], moving
	}
	least := h.Items[0]
	h.Items[0] = moving
	h.changes++
	h.Pop(&m.Heap)
	return least
}
