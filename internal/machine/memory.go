package machine

import "runtime"

// Reserve raises the memory budget's error unless so many more bytes fit in it.
// A builtin calls it before it makes a large buffer that no value refers to yet.
func (m *Machine) Reserve(bytes int) {
	budget := m.Limits.Memory
	if budget == 0 || len(m.contexts) == 0 {
		return
	}
	uncounted := m.callBytes() + int64(bytes)
	if m.Allocated()+uncounted <= m.measureAbove || m.Sweep()+uncounted <= budget {
		return
	}
	m.Top.Next = nil
	m.collect()
	live := m.Sweep() + m.callBytes()
	// The headroom keeps a program that lives near its budget from collecting at every step.
	m.measureAbove = min(max(budget, live+budget/4), budget+budget/2)
	if live+int64(bytes) > budget {
		panic(exceeded(ErrMemory))
	}
}

// collect runs the collector, and stays open to being stopped meanwhile.
func (m *Machine) collect() {
	done := make(chan struct{})
	go func() {
		runtime.GC()
		close(done)
	}()
	m.Await(done)
}
