package machine

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

// Call is the record of one call in progress. Records are linked and reused,
// so a call allocates nothing.
type Call struct {
	M      *Machine
	Next   *Call
	Lambda *Lambda
	// Env is the stack that the function captured, and then whatever compiled
	// code pushes on it. For a builtin it is the stack where the call stands.
	Env *closure.Frame
	// At is the form being evaluated. A builtin keeps its argument count in place of a position.
	At At
	// StackLeft is how many more bytes of this goroutine's stack may be spent on calls.
	StackLeft int32
	level     int32 // twice its depth, plus 1 if the record is wide
	Views     *View
	prev      *Call
	// Slots start with the arguments.
	Slots value.Slots
}

// At is the position of a form and what becomes of its value, in one word so that a call stores it at once.
type At int64

const useShift = 56

// AtOf packs a position and a use.
func AtOf(pos value.Pos, use kit.Use) At { return At(pos) | At(use)<<useShift }

// Pos returns the position.
func (at At) Pos() value.Pos { return value.Pos(at & (1<<useShift - 1)) }

// Use returns the use.
func (at At) Use() kit.Use { return kit.Use(at >> useShift) }

// Then returns the At of a form inside this one, which keeps this position if it has none.
func (at At) Then(pos value.Pos, use kit.Use) At {
	if pos == 0 {
		pos = at.Pos()
	}
	return AtOf(pos, use)
}

// Estimates of what Go's stack and the records take, in bytes.
const (
	CallCost    = 256 + 128
	builtinCost = CallCost + 640
	invokeCost  = CallCost + 320
)

const pendingMarker = 2

// Pending is the result of a call that has loaded a tail call into its record.
func Pending() value.Value { return value.Marker(pendingMarker) }

// IsPending reports whether v is Pending.
func IsPending(v value.Value) bool { return v.IsMarker(pendingMarker) }

// Push returns the record for a call made from c, which takes cost bytes.
func (c *Call) Push(cost int32) *Call {
	if c.Next == nil {
		c.grow()
	}
	c.Next.StackLeft = c.StackLeft - cost
	return c.Next
}

//go:noinline
func (c *Call) grow() { c.Next = &Call{M: c.M, prev: c, level: (c.level | 1) + 1} }

// depth returns how many calls are in progress, this one included.
func (c *Call) depth() int32 { return c.level >> 1 }

// Tick takes the step for a call, and reports whether it needs RunChecked.
func (c *Call) Tick() bool {
	m := c.M
	m.Fuel--
	return m.Fuel|int(c.StackLeft) < 0
}

// Run runs the function that is loaded into c, and its tail calls.
func (c *Call) Run() value.Value {
	for {
		if c.Tick() {
			return c.RunChecked()
		}
		if result := c.Lambda.Run(c); !IsPending(result) {
			return result
		}
	}
}

// Start is Run with the first round written out. It returns a function, to be
// called at once, because Go inlines such a literal even when it is this long.
func (c *Call) Start() func() value.Value {
	return func() value.Value {
		if c.Tick() {
			return c.RunChecked()
		}
		if result := c.Lambda.Run(c); !IsPending(result) {
			return result
		}
		return c.Run()
	}
}

// RunChecked is Run when fuel or stack may have run out.
func (c *Call) RunChecked() value.Value {
	c.arrive()
	if c.StackLeft < 0 {
		return c.Deeper(c.Run)
	}
	for {
		if c.M.Fuel--; c.M.Fuel < 0 {
			c.arrive()
			c.Poll()
		}
		if result := c.Lambda.Run(c); !IsPending(result) {
			return result
		}
	}
}

// arrive replaces the position left by the record's last use with that of the function.
func (c *Call) arrive() {
	if scope := c.Lambda.Scope; scope != nil {
		c.At = At(scope.Pos)
	}
}

// Poll is Machine.Poll for code that has not kept Top up to date.
//
//go:noinline
func (c *Call) Poll() {
	c.M.Top = c
	c.M.Poll()
}
