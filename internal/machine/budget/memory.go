package budget

import (
	"runtime"
	"runtime/metrics"

	"github.com/mnml/mnml/internal/machine/symbols"
)

// pacer decides when the memory budget is measured, which takes a collection of the whole process.
type pacer struct {
	measureAbove int64 // the count of allocated bytes at which to measure next
	// A collection costs as much as the host's own heap is large. After each
	// that found only garbage, the next waits longer: until the process has
	// allocated patience more bytes, which makes its total waitUntil.
	patience, waitUntil int64
	// What was alive at the last collection, and Heap.Charged then.
	live, charged int64
	polls         uint
}

// minWait is the allocation that pays for a collection of even the smallest heap.
const minWait = 4 << 20

// collected sets the patience after a collection that left the program within its budget.
func (p *pacer) collected(budget, live, charged int64) {
	othersHeap := processMetric(scannedBytes) - live
	p.patience = min(4*max(p.patience, budget/4), max(othersHeap/2, minWait))
	if growth := live - p.live; growth > 0 { // Wait no longer than it takes to outgrow the budget at this rate.
		p.patience = int64(min(float64(p.patience), float64(budget-live)/float64(growth)*float64(charged-p.charged)))
	}
	p.live, p.charged = live, charged
}

// Reserve raises the memory budget's error unless so many more bytes fit in it.
// A builtin calls it before it makes a large buffer that no value refers to yet.
func (g *Guard) Reserve(bytes int) {
	g.CheckAllocation(int64(bytes))
	switch budget := g.Limits.Memory; {
	case budget <= 0 || !g.Running():
	case int64(bytes) > budget:
		panic(exceeded(ErrMemory))
	case g.heap.Allocated()+g.program.CallBytes()+int64(bytes) > g.pacer.measureAbove:
		g.measure(g.program.CallBytes() + int64(bytes))
	}
}

// measure raises the budget's error if what is alive, and unsampled bytes more, exceed it.
func (g *Guard) measure(unsampled int64) {
	budget, p := g.Limits.Memory, &g.pacer
	// The margin keeps a program that lives near its budget from collecting at every step.
	margin := budget / 4
	if p.patience > 0 && unsampled <= budget && processMetric(allocatedBytes) < p.waitUntil {
		p.measureAbove = g.heap.Allocated() + unsampled + margin
		return
	}
	fits := func() bool { return g.heap.Sweep()+unsampled <= budget }
	if !fits() {
		g.program.DropUnused()
		g.collect()
		if !fits() && symbols.Bytes(g.symbols) > budget/32 {
			symbols.Collect(g.symbols, g.CheckStop, g.collect)
		}
		if !fits() {
			// The next run is allowed a little more, so that it can drop the global that is too large.
			*p = pacer{measureAbove: max(budget, g.heap.Allocated()+max(budget/64, 64<<10))}
			panic(exceeded(ErrMemory))
		}
		p.collected(budget, g.heap.Allocated(), g.heap.Charged())
	}
	p.measureAbove = max(budget, g.heap.Allocated()+unsampled+margin)
	p.waitUntil = processMetric(allocatedBytes) + p.patience
}

// checkProcess raises the budget's error when uncounted memory, such as the
// compiler's working space, has made the process's heap far too large.
func (g *Guard) checkProcess() {
	const allowance, pollsPerLook = 32 << 20, 16
	tooLarge := func() bool { return (processMetric(liveBytes)-allowance)/2 > g.Limits.Memory }
	if g.pacer.polls++; g.Limits.OwnsProcess && g.pacer.polls%pollsPerLook == 0 && tooLarge() {
		g.program.DropUnused()
		if g.collect(); tooLarge() {
			panic(exceeded(ErrMemory))
		}
	}
}

const (
	liveBytes      = "/gc/heap/live:bytes"
	allocatedBytes = "/gc/heap/allocs:bytes"
	scannedBytes   = "/gc/scan/heap:bytes"
)

func processMetric(name string) int64 {
	sample := []metrics.Sample{{Name: name}}
	if metrics.Read(sample); sample[0].Value.Kind() != metrics.KindUint64 {
		return 0
	}
	return int64(sample[0].Value.Uint64())
}

// collect runs the collector, and stays open to being stopped meanwhile.
func (g *Guard) collect() {
	done := make(chan struct{})
	go func() {
		runtime.GC()
		close(done)
	}()
	g.Await(done)
}
