package value

import (
	"math"
	"math/rand/v2"
	"slices"
	"weak"
)

// meter estimates how much of what an interpreter allocated is still alive.
// It keeps a weak pointer to a random sample of the allocations, so Go's own
// collector decides what is reachable, half-built results in builtins included.
type meter struct {
	budget  int64
	mean    int64 // bytes between samples, on average
	random  rand.PCG
	granted int64 // the sum of the intervals so far
	samples []sample
	total   int64 // the sum of the samples' bytes
}

type sample struct {
	object weak.Pointer[byte]
	bytes  int64
}

const (
	// samplesPerBudget puts the standard error near 2% of the budget.
	samplesPerBudget = 2048
	// minInterval keeps a small budget from slowing every allocation down.
	minInterval = 2048
)

func (m *meter) init(budget int64) {
	m.budget = budget
	m.mean = min(max(budget/samplesPerBudget, minInterval), math.MaxInt32)
}

func (m *meter) nextInterval() int64 {
	interval := int64(math.MaxInt64)
	if m.budget > 0 {
		// A fixed interval could fall in step with a loop and see only its garbage.
		interval = 1 + int64(m.random.Uint64()%uint64(2*m.mean))
	}
	m.granted += interval
	return interval
}

// Charged returns the bytes that have ever been allocated.
func (h *Heap) Charged() int64 { return h.meter.granted - h.credit }

func (h *Heap) sample(object weak.Pointer[byte]) {
	m := &h.meter
	bytes := m.mean
	for h.credit += m.nextInterval(); h.credit < 0; h.credit += m.nextInterval() {
		whole := -h.credit / m.mean
		h.credit, m.granted = h.credit+whole*m.mean, m.granted+whole*m.mean
		bytes += (whole + 1) * m.mean
	}
	m.samples = append(m.samples, sample{object, bytes})
	m.total += bytes
}

// Allocated returns the bytes that are in use or not yet known to be garbage.
// It is 0 when there is no memory budget.
func (h *Heap) Allocated() int64 { return h.meter.total }

// Sweep forgets what the collector has freed, and returns Allocated.
func (h *Heap) Sweep() int64 {
	m := &h.meter
	m.samples = slices.DeleteFunc(m.samples, func(s sample) bool {
		if s.object.Value() != nil {
			return false
		}
		m.total -= s.bytes
		return true
	})
	return m.total
}
