package interp

import (
	"sync"
	"sync/atomic"
)

// exclusion keeps two goroutines from being inside one interpreter at once. The
// calls in progress form a stack, and all but the last are paused, each while a
// Go function runs.
type exclusion struct {
	// level counts the calls in progress plus those of them that are paused.
	// It is odd while a call is inside the interpreter.
	level atomic.Int32

	// The rest serves a call that has to wait before it can resume.
	waiters atomic.Int32
	mutex   sync.Mutex
	ended   sync.Cond
}

// begin starts a call, or reports that another is inside.
func (e *exclusion) begin() bool {
	for {
		switch level := e.level.Load(); {
		case level%2 == 1:
			return false
		case e.level.CompareAndSwap(level, level+1):
			return true
		}
	}
}

func (e *exclusion) end() {
	if e.level.Add(-1); e.waiters.Load() > 0 {
		e.mutex.Lock()
		defer e.mutex.Unlock()
		e.ended.Broadcast()
	}
}

// pause lets other calls begin, until resume is given the result.
func (e *exclusion) pause() (level int32) { return e.level.Add(1) }

// resume waits for any call that another goroutine has begun meanwhile.
func (e *exclusion) resume(level int32) {
	if !e.level.CompareAndSwap(level, level-1) {
		e.waitToResume(level)
	}
}

func (e *exclusion) waitToResume(level int32) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	if e.ended.L == nil {
		e.ended.L = &e.mutex
	}
	e.waiters.Add(1)
	defer e.waiters.Add(-1)
	for !e.level.CompareAndSwap(level, level-1) {
		e.ended.Wait()
	}
}
