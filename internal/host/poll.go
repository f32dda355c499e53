package host

import (
	"syscall"
	"time"
)

// Where the system can tell that a descriptor is ready, no read starts before
// then. So a wait that is given up leaves nothing behind to take a child's input.

// pollSlice is the longest wait between two looks at whether to stop.
const pollSlice = 25 * time.Millisecond

// watch is one system descriptor in a poll.
type watch struct {
	fd      int // noDescriptor if it cannot be polled, which poll may find out
	writing bool
	ready   bool
}

// systemDescriptor returns the number by which the system knows a file or a
// socket. Unlike File.Fd, it leaves the blocking mode alone.
func systemDescriptor(conn syscall.Conn) int {
	number := noDescriptor
	if raw, err := conn.SyscallConn(); err == nil && canPoll {
		_ = raw.Control(func(fd uintptr) { number = int(fd) })
	}
	return number
}

// awaitReady returns when a descriptor is ready, or turns out not to be pollable.
func (h *Host) awaitReady(w *watch) {
	for watches := []*watch{w}; w.fd != noDescriptor; h.interpreter.CheckStop() {
		if poll(watches, pollSlice); w.ready {
			return
		}
	}
}
