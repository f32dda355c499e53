package machine

import (
	"slices"

	"github.com/mnml/mnml/value"
)

// Go's limit on a goroutine's stack is fatal and belongs to the host program,
// so calls estimate what they take, and go on in a fresh goroutine in good time.
const (
	// segmentSize is how much of a stack of stackSize the calls may fill. Go
	// scans a stack in one piece, so a larger one would delay a stop.
	segmentSize = 14 << 20
	stackSize   = 16 << 20
	recordSize  = 256

	// A loop at the very end of a segment would start a goroutine for each of its
	// calls. So code that has once come back from a hop is lent room instead.
	loanSize = 192 << 10
	maxLoans = 8

	// A recursion is held to be endless at so many calls of Lisp functions, or so many bytes.
	maxFunctionCalls = 1 << 21
	maxCallBytes     = 1_850_000_000
	// Up to promisedCalls it has the benefit of the doubt. Beyond, it goes on only if its calls are light.
	promisedCalls = 1_050_000
	lightCall     = 700 // bytes
)

// segment is the goroutine that the newest calls run on.
type segment struct {
	base    uintptr // where its stack starts; 0 for the host's own goroutine
	depth   int32   // of its first call
	charged int64   // Heap.Charged when it started

	loans    int           // in progress
	returned [16]value.Pos // where the latest hops that came back were made

	// The rest sums up the earlier segments.
	functionCalls int
	callBytes     int64 // their stacks and records
	// What their calls allocated is held by them or is garbage, so it counts only up to a bound.
	leastHeld, mostHeld int64
}

// Deeper runs body, the rest of c's work, when the estimates have used up its room.
func (c *Call) Deeper(body Thunk) (result value.Value) {
	m, room := c.M, c.Room
	m.Top = c
	if used, known := m.segment.used(); known && used < segmentSize-segmentSize/8 {
		c.Room = int32(segmentSize - used) // the estimates were too high
		result = body()
	} else if m.segment.loans < maxLoans && slices.Contains(m.segment.returned[:], c.Pos) {
		result = c.borrow(body)
	} else {
		result = c.hop(body)
	}
	c.Room = room
	return result
}

func (c *Call) borrow(body Thunk) value.Value {
	s := &c.M.segment
	s.loans++
	defer func() { s.loans-- }()
	c.Room = loanSize
	return body()
}

// used measures the running goroutine's stack, which it can unless Go has moved it.
func (s *segment) used() (bytes int64, known bool) {
	distance := s.base - stackPointer()
	return int64(distance), s.base != 0 && distance < stackSize
}

//go:noinline
func stackPointer() uintptr {
	var local byte
	return value.Wrap(value.KindInternal, &local, 0).Address()
}

// next returns the segment that follows s from the call c on.
func (s *segment) next(c *Call) segment {
	taken, known := s.used()
	if taken += recordSize * int64(c.depth-s.depth); !known {
		taken = segmentSize
	}
	next := segment{depth: c.depth, charged: c.M.Charged(), functionCalls: s.functionCalls, callBytes: s.callBytes + taken}
	next.leastHeld = s.leastHeld + min(next.charged-s.charged, taken/5)
	next.mostHeld = s.mostHeld + min(next.charged-s.charged, taken)
	for ; c.depth > s.depth; c = c.prev {
		if c.Lambda.Params != nil {
			next.functionCalls++
		}
	}
	return next
}

func (s *segment) isEndless() bool {
	if s.functionCalls <= promisedCalls {
		return s.callBytes+s.leastHeld > maxCallBytes
	}
	return s.functionCalls > maxFunctionCalls || s.callBytes+s.mostHeld > min(maxCallBytes, lightCall*int64(s.depth))
}

// hop runs body on a fresh goroutine.
func (c *Call) hop(body Thunk) (result value.Value) {
	m, outer := c.M, c.M.segment
	next := outer.next(c)
	if next.isEndless() {
		panic(value.Errorf(value.DepthError, "the recursion is too deep: %d calls", c.depth))
	}
	copy(outer.returned[1:], outer.returned[:])
	outer.returned[0] = c.Pos
	m.segment, c.Room = next, segmentSize
	var err *value.Error
	returned, done := false, make(chan struct{})
	go func() {
		defer close(done)
		growStack(false)
		m.segment.base = stackPointer()
		result, err = recovering(body)
		returned = true
	}()
	<-done
	if m.segment = outer; !returned {
		err = value.Errorf(value.InternalError, "a function of the host program ended its goroutine")
	}
	if err != nil {
		panic(err)
	}
	return result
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

// callBytes estimates the memory that the calls in progress take.
func (m *Machine) callBytes() int64 { return m.segment.callBytes + segmentSize - int64(m.Top.Room) }
