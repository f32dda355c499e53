package machine

import (
	"slices"
	"unsafe"

	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/value"
)

// Compiled code keeps the bindings that nothing captures in the slots of its
// call's record. Most records have value.SlotCount of them. A function that
// needs more runs in a wide record, where further slots follow those directly.

// WideSlots is the number of slots in a wide record.
const WideSlots = 60

type wideCall struct {
	Call
	_ [WideSlots - value.SlotCount]value.Value
}

// wideCost estimates the bytes that a wide record, and the Go frames of Widen, add to a call.
const wideCost = 1280

// Slot is the place of a slot. One beyond value.SlotCount may only be used on a wide record.
type Slot struct{ offset uintptr }

// SlotAt returns the slot with an index.
func SlotAt(index int) Slot {
	if index < 0 || index >= WideSlots {
		panic("there is no such slot")
	}
	return Slot{uintptr(index) * unsafe.Sizeof(value.Value{})}
}

// Slot returns the address of a slot, without a bounds check.
func (c *Call) Slot(slot Slot) *value.Value {
	return (*value.Value)(unsafe.Add(unsafe.Pointer(&c.Slots), slot.offset))
}

// AllSlots returns every slot of the record.
func (c *Call) AllSlots() []value.Value {
	if c.IsWide() {
		return unsafe.Slice(&c.Slots[0], WideSlots)
	}
	return c.Slots[:]
}

// IsWide reports whether the record has WideSlots slots.
func (c *Call) IsWide() bool { return c.level&1 != 0 }

// Widen moves a call that has just begun to a wide record, and runs it there
// to its end. That record takes c's place, so later calls at this depth find it.
func (c *Call) Widen(run func(*Call) value.Value) value.Value {
	m, wide := c.M, &new(wideCall).Call
	*wide = *c
	wide.level, wide.StackLeft, wide.Views, c.Next = c.level|1, c.StackLeft-wideCost, nil, nil
	if c.prev.Next == c {
		c.prev.Next = wide
	}
	if wide.Next != nil {
		wide.Next.prev = wide
	}
	if last := len(m.exits) - 1; last >= 0 && m.exits[last].call == c {
		m.exits[last].call = wide
	}
	m.Top = wide
	if result := run(wide); !IsPending(result) {
		return result
	}
	return wide.Run()
}

// View is a frame whose values lie in the slots of a call.
type View struct {
	closure.Frame
	base int
	next *View
}

// View returns a live frame over the slots from base on. The frame may outlive
// the call, so the record leaves the chain and is not used for another.
func (c *Call) View(scope *closure.Scope, outer *closure.Frame, base, size int) *closure.Frame {
	m := c.M
	m.Captures++
	for v := c.Views; v != nil; v = v.next {
		if v.Scope == scope {
			return &v.Frame
		}
	}
	if c.prev.Next == c {
		c.prev.Next = nil
	}
	v := m.spareViews
	if v == nil {
		v = new(View)
		value.Charge(&m.Heap, v, 128+16*len(c.AllSlots()))
	}
	m.spareViews, v.next, c.Views = v.next, c.Views, v
	v.Scope, v.Outer, v.Values, v.base = scope, outer, c.AllSlots()[base:base+size], base
	return &v.Frame
}

// ViewMark is the state of a call's views at some moment.
type ViewMark struct {
	views    *View
	captures int
	linked   bool
}

// MarkViews returns the state to which ReuseViews goes back.
func (c *Call) MarkViews() ViewMark { return ViewMark{c.Views, c.M.Captures, c.prev.Next == c} }

// ReuseViews takes back the views that were made since a mark. Nothing may refer to them any more.
func (c *Call) ReuseViews(mark ViewMark) {
	m := c.M
	for v := c.Views; v != mark.views; v = c.Views {
		c.Views, v.next, m.spareViews = v.next, m.spareViews, v
		v.Frame = closure.Frame{}
	}
	if m.Captures = mark.captures; mark.linked {
		c.prev.Next = c
	}
}

// Release is called before the slots from base on get new bindings.
func (c *Call) Release(base int) {
	if c.Views != nil {
		c.closeViews(base)
	}
}

// closeViews moves the views that reach to base or beyond to one copy of the
// slots, so that those of the same let go on sharing their values.
//
//go:noinline
func (c *Call) closeViews(base int) {
	var copied []value.Value
	for link := &c.Views; *link != nil; {
		v := *link
		if v.base < base && v.base+len(v.Values) <= base {
			link = &v.next
			continue
		}
		if copied == nil {
			copied = slices.Clone(c.AllSlots())
		}
		v.Values = copied[v.base : v.base+len(v.Values)]
		*link, v.next = v.next, nil
	}
}
