package machine

import (
	"cmp"
	"slices"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

// An escape is left by raising an error that no catch handles, so that finally
// and fluid do their work on the way. The error names its exit by number.

// exit is an escape whose body has not ended.
type exit struct {
	number int
	leave  value.Value // the function that leaves it, once that is made
	// call is set if the body is in tail position, so that to leave it is to return from this call.
	call *Call
}

// escapeCost estimates the bytes of Go's stack that an escape holds.
const escapeCost = 768

// Escapable runs the body of an escape, which may make a tail call if use allows one.
func (c *Call) Escapable(use kit.Use, body kit.Thunk) value.Value {
	m, open := c.M, len(c.M.exits)
	if use == kit.Tail && open > 0 && m.exits[open-1].call == c {
		return body() // A loop of tail calls shares one exit, and so runs in constant space.
	}
	m.lastExit++
	own := exit{number: m.lastExit}
	if use == kit.Tail {
		own.call = c
	}
	m.Top, m.exits = c, append(m.exits, own)
	c.StackLeft -= escapeCost
	v, err := m.Try(func() value.Value {
		if v := body(); !IsPending(v) {
			return v
		}
		return c.Run()
	})
	c.StackLeft += escapeCost
	m.exits = m.exits[:open]
	switch {
	case err == nil:
		return v
	case err.Kind != value.Escape || err.Status != own.number:
		panic(err)
	}
	return *err.Thrown
}

// Exit returns the function that leaves the innermost escape: the builtin lib:leave, curried with the exit's number.
func (m *Machine) Exit() value.Value {
	if len(m.exits) == 0 {
		panic(value.Errorf(value.UserError, "there is no escape to leave"))
	}
	if m.leave.IsNil() {
		m.leave = m.Intern("lib:leave").Library
	}
	innermost := &m.exits[len(m.exits)-1]
	if innermost.leave.IsNil() {
		innermost.leave = m.partial(m.leave, []value.Value{value.Int(int64(innermost.number))})
	}
	return innermost.leave
}

// IsInnermostExit reports whether fn is what Exit returns.
func (m *Machine) IsInnermostExit(fn value.Value) bool {
	return len(m.exits) > 0 && !fn.IsNil() && value.Same(fn, m.exits[len(m.exits)-1].leave)
}

// Leave returns the error that makes v the value of the escape with a number.
func (m *Machine) Leave(number int, v value.Value) *value.Error {
	if _, open := slices.BinarySearchFunc(m.exits, number, func(e exit, n int) int { return cmp.Compare(e.number, n) }); !open {
		return value.Errorf(value.TypeError, "this escape cannot be left, because its body has ended")
	}
	// The empty trace spares it the making of one.
	return &value.Error{Kind: value.Escape, Message: "an escape is being left", Status: number, Thrown: &v, Trace: []value.TraceEntry{}}
}
