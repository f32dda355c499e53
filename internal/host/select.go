package host

import (
	"errors"
	"io"
	"syscall"
	"time"

	"github.com/mnml/mnml/value"
)

// This file waits for streams to be ready. Where the system can poll, no read
// starts before then. A read cannot be cancelled, so one that was left running
// when the program was stopped would take input that is meant for a child.

// pollInterval is the longest wait between two looks at whether to stop.
const pollInterval = 25 * time.Millisecond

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
		if poll(watches, pollInterval); w.ready {
			return
		}
	}
}

// Watched is a descriptor in a select. It remembers its stream, since a handler may close the descriptor and reuse the number.
type Watched struct {
	FD     int
	Ready  bool // there is input, the end of it, or a connection to accept
	Failed bool // there is no input, and reading would be an error
	stream *stream
}

// Watch returns a descriptor as Select takes it.
func (h *Host) Watch(fd int) Watched {
	s := h.stream(fd)
	if s.in == nil && s.listener == nil {
		panic(value.Errorf(value.IOError, "descriptor %d is not open for reading", fd))
	}
	return Watched{FD: fd, stream: s}
}

// StillOpen reports whether a descriptor has been neither closed nor put to another use since Watch.
func (h *Host) StillOpen(w Watched) bool { return h.descriptors().at(w.FD) == w.stream }

// Select waits until at least one of the descriptors is ready or has failed, and marks all that are.
func (h *Host) Select(set []Watched) {
	h.Flush()
	for limit := time.Duration(0); len(set) > 0; limit = pollInterval {
		h.interpreter.StepBytes(32 * len(set))
		polled := h.takeWhatIsReady(set, limit)
		found := false
		for i := range set {
			set[i].Ready, set[i].Failed = set[i].stream.state()
			found = found || set[i].Ready || set[i].Failed
		}
		switch {
		case found:
			return
		case polled:
			h.interpreter.CheckStop()
		default:
			h.interpreter.Await(h.activityChannel())
		}
	}
}

// takeWhatIsReady polls for up to limit, and buffers what has arrived. It reports
// false if there was nothing to poll, so that only the end of a task can bring news.
func (h *Host) takeWhatIsReady(set []Watched, limit time.Duration) (polled bool) {
	var watches []*watch
	var streams []*stream
	for _, w := range set {
		if watch := h.prepare(w.stream); watch != nil {
			watches, streams = append(watches, watch), append(streams, w.stream)
		} else if ready, failed := w.stream.state(); ready || failed {
			limit = 0
		}
	}
	if len(watches) == 0 {
		return false
	}
	poll(watches, limit)
	for i, s := range streams {
		if watches[i].ready && s.in != nil {
			s.in.source.begin(h)
		} else if watches[i].ready {
			s.listener.begin(h)
		}
	}
	for i, s := range streams {
		if watches[i].ready {
			h.collect(s)
		}
	}
	return true
}

// prepare returns what to poll for a stream. It returns nil if the stream is ready already, or is being read by a task.
func (h *Host) prepare(s *stream) *watch {
	if l := s.listener; l != nil {
		if l.pending == nil && l.watch.fd != noDescriptor {
			return &l.watch
		}
		l.begin(h)
		return nil
	}
	for source := &s.in.source; s.in.isIdle(); s.in.fill() {
		if source.examine(); source.neverWaits || source.pending != nil && source.pending.finished() {
			continue
		}
		if source.pending == nil && source.watch.fd != noDescriptor {
			return &source.watch
		}
		source.begin(h)
		break
	}
	return nil
}

// collect takes the result of a task that poll said would not wait.
func (h *Host) collect(s *stream) {
	if s.listener != nil {
		finishesSoon(h, s.listener.pending)
	} else if pending := s.in.source.pending; pending != nil && finishesSoon(h, pending) {
		s.in.fill()
	}
}

// finishesSoon gives up after a second, since another process may have taken what poll saw.
func finishesSoon[T any](h *Host, t *task[T]) bool {
	for range time.Second / pollInterval {
		if t.finishesWithin(pollInterval) {
			return true
		}
		h.interpreter.CheckStop()
	}
	return false
}

func (s *stream) state() (ready, failed bool) {
	if l := s.listener; l != nil {
		return l.pending != nil && l.pending.finished(), false
	}
	ready = len(s.in.unread()) > 0 || errors.Is(s.in.end, io.EOF)
	return ready, !ready && s.in.end != nil
}

func (in *Input) isIdle() bool { return len(in.unread()) == 0 && in.end == nil }
