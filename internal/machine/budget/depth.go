package budget

import (
	"slices"

	"github.com/mnml/mnml/value"
)

// Overflowing a goroutine's stack is fatal, and the limit belongs to the host
// program. So each call subtracts an estimate of the Go stack that it takes
// from a count of bytes left. When that falls below zero, the program goes on
// in a new goroutine. The calls that one goroutine holds are a segment.
const (
	// SegmentSize is how much of a stack of stackSize the calls may fill. Go
	// scans a stack in one piece, so a larger one would delay a stop.
	SegmentSize = 14 << 20
	stackSize   = 16 << 20
	recordSize  = 256

	// A loop that happens to run at the very end of a segment would start a
	// goroutine for each call that it makes. So a place in the source that has
	// lately started one, and returned from it, may overrun the segment instead.
	// All overruns together fit between SegmentSize and stackSize.
	overrunSize = 192 << 10
	maxOverruns = 8

	// A recursion is held to be endless at so many calls of one Lisp function, or of all, or at so many bytes.
	maxLevels        = 1_002_000
	maxFunctionCalls = 1 << 21
	maxCallBytes     = 2_400_000_000
	// Beyond promisedCalls a recursion goes on only if its calls average at most lightCall bytes.
	promisedCalls = 1_050_000
	lightCall     = 800
)

// Call is what Depth needs to know of the call that has run out of stack.
type Call struct {
	Left  *int32    // the bytes of Go's stack that it has left
	Pos   value.Pos // the form that it is evaluating
	Depth int32     // how many calls are in progress
	// Functions counts those that run Lisp functions, among the calls deeper
	// than depth: all of them, and those of the function that has the most.
	Functions func(depth int32) (all, most int)
}

// Depth is the segment that the newest calls run on. Its zero is the host's own goroutine.
type Depth struct {
	base    uintptr // where its stack starts; 0 for the host's own goroutine
	depth   int32   // of its first call
	charged int64   // Heap.Charged when it started

	overruns int           // in progress
	returned [16]value.Pos // the places that most recently started a segment and returned from it

	// The rest sums up the earlier segments.
	functionCalls, levels int
	callBytes             int64 // their stacks and records
	// What their calls allocated is held by them or is garbage, so it counts only up to a bound.
	held int64
}

// Bytes estimates the memory that the calls in progress take, given the stack that the newest has left.
func (d *Depth) Bytes(left int32) int64 { return d.callBytes + SegmentSize - int64(left) }

// Continue runs body, the rest of a call's work, with more stack. It raises a
// depth error if the recursion seems to be endless.
func (d *Depth) Continue(h *value.Heap, c Call, body func() value.Value) (result value.Value) {
	left := *c.Left
	if used, known := d.used(); known && used < SegmentSize-SegmentSize/8 {
		*c.Left = int32(SegmentSize - used) // The estimates were too high.
		result = body()
	} else if d.overruns < maxOverruns && slices.Contains(d.returned[:], c.Pos) {
		*c.Left = overrunSize
		result = d.overrun(body)
	} else {
		result = d.onNewGoroutine(h, c, body)
	}
	*c.Left = left
	return result
}

func (d *Depth) overrun(body func() value.Value) value.Value {
	d.overruns++
	defer func() { d.overruns-- }()
	return body()
}

// used measures the running goroutine's stack, which it can unless Go has moved it.
func (d *Depth) used() (bytes int64, known bool) {
	distance := d.base - stackPointer()
	return int64(distance), d.base != 0 && distance < stackSize
}

//go:noinline
func stackPointer() uintptr {
	var local byte
	return value.Wrap(value.KindInternal, &local, 0).Address()
}

// next returns the segment that follows d from the call c on.
func (d *Depth) next(h *value.Heap, c Call) Depth {
	taken, known := d.used()
	if taken += recordSize * int64(c.Depth-d.depth); !known {
		taken = SegmentSize
	}
	allocated := h.Charged() - d.charged
	calls, levels := c.Functions(d.depth)
	return Depth{
		depth: c.Depth, charged: h.Charged(),
		functionCalls: d.functionCalls + calls, levels: d.levels + levels, callBytes: d.callBytes + taken,
		held: d.held + min(allocated, taken/5),
	}
}

func (d *Depth) isEndless() bool {
	isHeavy := d.callBytes > lightCall*int64(d.depth)
	return d.levels > maxLevels || d.functionCalls > maxFunctionCalls || d.callBytes+d.held > maxCallBytes ||
		d.functionCalls > promisedCalls && isHeavy
}

func (d *Depth) onNewGoroutine(h *value.Heap, c Call, body func() value.Value) (result value.Value) {
	outer, next := *d, d.next(h, c)
	if next.isEndless() {
		panic(value.Errorf(value.DepthError, "the recursion is too deep: %d calls", c.Depth))
	}
	copy(outer.returned[1:], outer.returned[:])
	outer.returned[0] = c.Pos
	*d, *c.Left = next, SegmentSize
	var err *value.Error
	returned, done := false, make(chan struct{})
	go func() {
		defer close(done)
		growStack(false)
		d.base = stackPointer()
		result, err = Recover(body)
		returned = true
	}()
	<-done
	if *d = outer; !returned {
		err = value.Errorf(value.InternalError, "a function of the host program ended its goroutine")
	}
	if err != nil {
		panic(err)
	}
	return result
}

// Recover runs body, and returns what it raises as an error. Raise that again
// only after Recover has returned: a panic inside a deferred call keeps the
// stack of the old one, which makes leaving a deep recursion quadratic.
func Recover(body func() value.Value) (result value.Value, err *value.Error) {
	defer func() {
		switch raised := recover().(type) {
		case nil:
		case *value.Error:
			err = raised
		default:
			err = value.Errorf(value.InternalError, "this is a fault in mnml: %v", raised)
		}
	}()
	return body(), nil
}

// growStack has so large a frame that Go gives the goroutine its whole stack
// now, while there is nothing to copy. The frame is never touched.
//
//go:noinline
func growStack(never bool) {
	if never {
		halfAStack()
	}
}

//go:noinline
func halfAStack() (_ [stackSize / 2]byte) { panic("only the size of the result is wanted") }
