package machine

import "github.com/mnml/mnml/value"

// Go's limit on a goroutine's stack is fatal and belongs to the host program,
// so calls estimate what they take, and go on in a fresh goroutine in good time.
const (
	// segmentSize is what one goroutine is given. Go doubles a stack to grow it
	// and scans it in one piece, so a larger one wastes memory and delays a stop.
	segmentSize = 8 << 20
	// maxCallBytes is the estimate at which a recursion is taken to be endless.
	maxCallBytes = 1600 << 20
)

// Deeper runs body, the rest of c's work, on a fresh goroutine with new room.
func (c *Call) Deeper(body Thunk) value.Value {
	m := c.M
	m.Top = c
	if int64(m.segments+1)*segmentSize >= maxCallBytes {
		panic(value.Errorf(value.DepthError, "the recursion is too deep: %d calls", c.depth))
	}
	room := c.Room
	m.segments++
	c.Room = segmentSize
	var result value.Value
	err := value.Errorf(value.InternalError, "a function of the host program ended its goroutine")
	done := make(chan struct{})
	go func() {
		defer close(done)
		result, err = recovering(body)
	}()
	<-done
	m.segments--
	c.Room = room
	if err != nil {
		panic(err)
	}
	return result
}

// callBytes estimates the memory that the calls in progress take.
func (m *Machine) callBytes() int64 {
	return int64(m.segments+1)*segmentSize - int64(m.Top.Room)
}

// scrub clears the nearest idle records, whose old arguments would otherwise
// keep, say, the head of a long stream alive.
func (c *Call) scrub() {
	for range 4 {
		if c = c.Next; c == nil {
			return
		}
		c.Env, c.Slots = nil, value.Slots{}
	}
}
