package interp

import "sync"

// turns keeps two goroutines from being inside one interpreter at once. The
// calls in progress form a stack, and all but the last have lent their turn to
// a Go function.
type turns struct {
	mutex sync.Mutex
	ended sync.Cond
	calls int
	lent  int
}

// begin starts a call, or reports that another has the turn.
func (t *turns) begin() bool {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.calls > t.lent {
		return false
	}
	t.calls++
	return true
}

func (t *turns) end() {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.calls--
	t.ended.Broadcast()
}

// lend opens the interpreter to calls, until reclaim is given the result.
func (t *turns) lend() (level int) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.lent++
	return t.calls
}

// reclaim waits for any call that another goroutine has started meanwhile.
func (t *turns) reclaim(level int) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	for t.calls > level {
		if t.ended.L == nil {
			t.ended.L = &t.mutex
		}
		t.ended.Wait()
	}
	t.lent--
}
