// Package budget decides when a program has to stop: on an interrupt, at the
// end of a context, or when it has used up its steps, its memory or the depth
// of its calls. It touches values and symbols, and knows calls only by their
// number and size.
//
// A program burns the fuel of its heap, one unit a step. Whenever the fuel runs
// out, Poll looks at every reason to stop, and then hands out more.
package budget

import (
	"cmp"
	"context"
	"errors"
	"math"
	"sync/atomic"

	"github.com/mnml/mnml/internal/machine/symbols"
	"github.com/mnml/mnml/value"
)

// Limits are the budgets of one run. Zero means no limit.
type Limits struct {
	Steps  int64
	Memory int64 // bytes
	// OwnsProcess says that the process's heap is this machine's alone, so that
	// it can be bounded as a whole, with what the budget does not count.
	OwnsProcess bool
}

// Usage is an amount of work: steps taken, and bytes allocated whether or not they are still alive.
type Usage struct{ Steps, Bytes int64 }

const unbounded = math.MaxInt64

// The causes of an error of kind Budget, besides a context's own.
var (
	ErrSteps  = errors.New("the step budget is used up")
	ErrMemory = errors.New("the memory budget is exceeded")
)

const (
	// pollInterval is the number of steps between looks at interrupts and budgets.
	pollInterval = 2048
	// maxNestedRuns ends a recursion through the host's functions, whose stack no estimate covers.
	maxNestedRuns = 1000
)

// Program is what a Guard needs from the machine that it watches.
type Program interface {
	// CallBytes estimates the memory that the calls in progress take.
	CallBytes() int64
	// ClearIdleCalls lets go of what recently finished calls still refer to.
	ClearIdleCalls()
	// DropUnused lets go of all that is kept only for speed, so that it is not counted as alive.
	DropUnused()
}

// Guard watches the runs of one interpreter.
type Guard struct {
	Limits Limits

	heap     *value.Heap
	symbols  *symbols.Table
	program  Program
	contexts []context.Context             // of the runs in progress, outermost first
	first    [1]context.Context            // where contexts starts out
	wake     atomic.Pointer[chan struct{}] // made by the first wait
	pending  atomic.Bool                   // an interrupt has been asked for

	interrupts int   // how many this run has seen
	steps      int64 // handed out as fuel so far
	ceiling    Usage // what the present run may reach
	pacer      pacer
}

// Init readies a guard, and fuels the heap.
func Init(g *Guard, limits Limits, heap *value.Heap, table *symbols.Table, program Program) {
	g.Limits, g.heap, g.symbols, g.program = limits, heap, table, program
	g.contexts = g.first[:0]
	g.pacer.measureAbove = limits.Memory
	heap.Fuel = pollInterval
}

// BeginRun puts what follows under the context and the budgets, and raises what
// already stops it. EndRun must follow in either case. A run within a run shares
// the budgets of the outer one.
func (g *Guard) BeginRun(ctx context.Context) {
	switch g.contexts = append(g.contexts, ctx); {
	case len(g.contexts) == 1:
		g.steps, g.heap.Fuel, g.interrupts = 0, 0, 0
		g.ceiling = Usage{cmp.Or(max(g.Limits.Steps, 0), unbounded), unbounded}
		g.refuel()
	case len(g.contexts) > maxNestedRuns:
		panic(value.Errorf(value.DepthError, "the host program has called back more than %d levels deep", maxNestedRuns))
	}
	g.CheckStop()
}

// CheckRun raises the error of a budget that the outermost run has exceeded by
// its end. Without it, runs too short to be polled could pile up any amount.
func (g *Guard) CheckRun() {
	if len(g.contexts) == 1 {
		g.checkSteps()
		g.Reserve(0)
	}
}

// EndRun ends what BeginRun began.
func (g *Guard) EndRun() {
	last := len(g.contexts) - 1
	g.contexts[last], g.contexts = nil, g.contexts[:last]
}

// Within runs body, a part of a run, with no more than it is allowed, and
// reports what it used however it ends. An allowance of zero is no bound.
func (g *Guard) Within(allowed Usage, body func() value.Value, report func(used Usage)) value.Value {
	outer, start := g.ceiling, g.used()
	defer func() {
		g.ceiling = outer
		end := g.used()
		report(Usage{end.Steps - start.Steps, end.Bytes - start.Bytes})
	}()
	if allowed.Steps > 0 && allowed.Steps < outer.Steps-start.Steps {
		g.ceiling.Steps = start.Steps + allowed.Steps
		g.heap.Fuel = int(min(int64(g.heap.Fuel), allowed.Steps))
		g.steps = start.Steps + int64(g.heap.Fuel)
	}
	if allowed.Bytes > 0 && allowed.Bytes < outer.Bytes-start.Bytes {
		g.ceiling.Bytes = start.Bytes + allowed.Bytes
	}
	result := body()
	g.checkSteps()
	g.CheckAllocation(0)
	return result
}

// used counts the calls in progress as allocated, so that an allowance also ends a recursion.
func (g *Guard) used() Usage {
	return Usage{g.steps - int64(g.heap.Fuel), g.heap.Charged() + g.program.CallBytes()}
}

// CheckAllocation raises the memory budget's error unless Within allows so many more bytes.
func (g *Guard) CheckAllocation(bytes int64) {
	if g.ceiling.Bytes != unbounded && g.Running() && bytes > g.ceiling.Bytes-g.used().Bytes {
		panic(exceeded(ErrMemory))
	}
}

// Running reports whether a run is in progress.
func (g *Guard) Running() bool { return len(g.contexts) > 0 }

// Context returns the context of the innermost run.
func (g *Guard) Context() context.Context { return g.contexts[len(g.contexts)-1] }

// Interrupt stops the running program as Ctrl-C does. Any goroutine may call it.
func (g *Guard) Interrupt() {
	g.pending.Store(true)
	g.wakeUp()
}

// ForgetInterrupts drops an interrupt that has not been acted on, and makes the next one a first.
func (g *Guard) ForgetInterrupts() {
	g.pending.Store(false)
	g.interrupts = 0
}

func (g *Guard) wakeUp() {
	if wake := g.wake.Load(); wake != nil {
		select {
		case *wake <- struct{}{}:
		default:
		}
	}
}

// CleansUp reports whether finally evaluates its cleanup for an error.
func (g *Guard) CleansUp(err *value.Error) bool {
	if err.Kind == value.Interrupt {
		return g.interrupts < 2
	}
	return err.Kind != value.Budget && err.Kind != value.InternalError
}

// CheckStop raises a pending interrupt, or the end of a context.
func (g *Guard) CheckStop() {
	for _, ctx := range g.contexts {
		if err := ctx.Err(); err != nil {
			panic(ended(err))
		}
	}
	if g.pending.Load() {
		g.pending.Store(false)
		g.interrupts++
		panic(&value.Error{Kind: value.Interrupt, Message: "interrupted"})
	}
}

func ended(cause error) *value.Error {
	if errors.Is(cause, context.DeadlineExceeded) {
		return &value.Error{Kind: value.Budget, Message: "the time is up", Cause: cause}
	}
	return &value.Error{Kind: value.Budget, Message: "the run was cancelled", Cause: cause}
}

// Await blocks until done is closed or receives, or raises what stops the program first.
func (g *Guard) Await(done <-chan struct{}) {
	if g.wake.Load() == nil { // CheckStop sees whatever came too early to find it.
		g.wake.Store(new(make(chan struct{}, 1)))
	}
	for _, ctx := range g.contexts { // Only a run that waits pays for being woken.
		if ctx.Done() != nil {
			defer context.AfterFunc(ctx, g.wakeUp)()
		}
	}
	for {
		g.CheckStop()
		select {
		case <-done:
			return
		case <-*g.wake.Load():
		}
	}
}

// Poll stops the program if it has to be stopped, and otherwise refuels.
// Outside a run it only refuels.
func (g *Guard) Poll() {
	if g.Running() {
		g.CheckStop()
		g.checkSteps()
		g.program.ClearIdleCalls()
		if g.Reserve(0); g.Limits.Memory > 0 {
			g.checkProcess()
		}
	}
	g.refuel()
}

func (g *Guard) checkSteps() {
	if g.steps-int64(g.heap.Fuel) > g.ceiling.Steps {
		panic(exceeded(ErrSteps))
	}
}

func (g *Guard) refuel() {
	g.steps -= int64(g.heap.Fuel)
	g.heap.Fuel = pollInterval
	if g.Running() {
		g.heap.Fuel = int(min(pollInterval, g.ceiling.Steps-g.steps))
	}
	g.steps += int64(g.heap.Fuel)
}

func exceeded(cause error) *value.Error {
	return &value.Error{Kind: value.Budget, Message: cause.Error(), Cause: cause}
}
