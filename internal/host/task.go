package host

import (
	"errors"
	"fmt"
	"io"
	"runtime"
	"sync"
	"time"
)

// task is a call that may block, on its own goroutine, so that the program can
// be stopped meanwhile. Its work must not refer to the host, which could then never be collected.
type task[T any] struct {
	done   chan struct{}
	result T
	err    error
}

func start[T any](h *Host, work func() (T, error)) *task[T] {
	t, activity := &task[T]{done: make(chan struct{})}, h.activityChannel()
	go func() {
		defer func() {
			if raised := recover(); raised != nil { // The work may be a Read of the embedding program's.
				t.err = fmt.Errorf("panic: %v", raised)
			}
			close(t.done)
			notify(activity)
		}()
		t.err = errors.New("the call ended its goroutine")
		t.result, t.err = work()
	}()
	return t
}

func notify(activity chan<- struct{}) {
	select {
	case activity <- struct{}{}:
	default:
	}
}

func (t *task[T]) finished() bool {
	select {
	case <-t.done:
		return true
	default:
		return false
	}
}

// finishesWithin waits a short time for a task, whether or not the program is being stopped.
func (t *task[T]) finishesWithin(limit time.Duration) bool {
	select {
	case <-t.done:
		return true
	case <-time.After(limit):
		return false
	}
}

// acquire waits for a call that opens something. If the program is stopped
// first, it calls abort, and closes whatever the call still opens.
func acquire[T io.Closer](h *Host, open func() (T, error), abort func()) (T, error) {
	h.Flush()
	t, taken := start(h, open), false
	defer func() {
		if !taken {
			abandon(t, abort)
		}
	}()
	h.interpreter.Await(t.done)
	taken = true
	return t.result, t.err
}

func abandon[T io.Closer](t *task[T], abort func()) {
	for range 4 { // An abort has no effect if the call has not begun, so it is repeated.
		if abort(); t.finishesWithin(pollInterval / 4) {
			discard(t)
			return
		}
	}
	go discard(t)
}

func discard[T io.Closer](t *task[T]) {
	if <-t.done; t.err == nil {
		_ = t.result.Close()
	}
}

// Sleep flushes the output and waits, unless the program is stopped first.
func (h *Host) Sleep(duration time.Duration) {
	h.Flush()
	over := make(chan struct{})
	defer time.AfterFunc(duration, func() { close(over) }).Stop()
	h.interpreter.Await(over)
}

// resources are what a host has to close, also when it is dropped without a Close.
type resources struct {
	lock sync.Mutex
	open map[io.Closer]struct{}
}

func (h *Host) own(resource io.Closer) {
	if h.resources == nil {
		h.resources = &resources{open: map[io.Closer]struct{}{}}
		runtime.AddCleanup(h, func(r *resources) { go r.closeAll() }, h.resources)
	}
	h.resources.lock.Lock()
	defer h.resources.lock.Unlock()
	h.resources.open[resource] = struct{}{}
}

func (h *Host) disown(resource io.Closer) {
	if h.resources == nil {
		return
	}
	h.resources.lock.Lock()
	defer h.resources.lock.Unlock()
	delete(h.resources.open, resource)
}

func (r *resources) closeAll() {
	if r == nil {
		return
	}
	r.lock.Lock()
	defer r.lock.Unlock()
	for resource := range r.open {
		_ = resource.Close() // Its output has been flushed, and there is no program left to tell of an error.
	}
	clear(r.open)
}
