package machine

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/mnml/mnml/value"
)

// Limits are the budgets of one Run. Zero means no limit.
type Limits struct {
	Steps  int64
	Memory int64 // bytes
	// OwnsProcess says that the process's heap is this machine's alone, so that
	// it can be bounded as a whole, with what the budget does not count.
	OwnsProcess bool
}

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

// control is what stops a running program.
type control struct {
	root     Call
	contexts []context.Context // of the Runs in progress, outermost first
	wake     chan struct{}
	pending  atomic.Bool

	interrupts int   // how many this Run has seen
	steps      int64 // handed out as fuel so far
	segment    segment
	pacer      pacer
	caches     []Cache
}

func (m *Machine) initControl() {
	m.wake = make(chan struct{}, 1)
	m.pacer.measureAbove = m.Limits.Memory
	m.root = Call{M: m, Lambda: &m.topLambda, Room: segmentSize}
	m.Top = &m.root
	m.Fuel = pollInterval
}

// Run is the way into the machine: it runs body under the context and the
// budgets, and no panic leaves it. A builtin may call it again, and the inner
// run then shares the budgets of the outer.
func (m *Machine) Run(ctx context.Context, body Thunk) (value.Value, *value.Error) {
	if ctx.Done() != nil {
		defer context.AfterFunc(ctx, m.rouse)()
	}
	outermost := !m.Running()
	m.contexts = append(m.contexts, ctx)
	defer m.leaveRun()
	if outermost {
		m.steps, m.Fuel, m.interrupts = 0, 0, 0
		m.refuel()
	}
	return m.Try(func() value.Value {
		if len(m.contexts) > maxNestedRuns {
			panic(value.Errorf(value.DepthError, "the host program has called back more than %d levels deep", maxNestedRuns))
		}
		m.CheckStop()
		result := body()
		if outermost { // or runs too short to be polled could pile up any amount
			m.Top = &m.root
			m.checkSteps()
			m.Reserve(0)
		}
		return result
	})
}

func (m *Machine) leaveRun() {
	last := len(m.contexts) - 1
	m.contexts[last] = nil
	if m.contexts = m.contexts[:last]; last == 0 {
		// Try has done most of this, unless a host's function ended the goroutine.
		m.Top, m.root.Next, m.root.Room = &m.root, nil, segmentSize
		m.segment = segment{}
	}
}

// Running reports whether a Run is in progress.
func (m *Machine) Running() bool { return len(m.contexts) > 0 }

// Context returns the context of the innermost Run.
func (m *Machine) Context() context.Context { return m.contexts[len(m.contexts)-1] }

// Interrupt stops the running program as Ctrl-C does. Any goroutine may call it.
func (m *Machine) Interrupt() {
	m.pending.Store(true)
	m.rouse()
}

// ForgetInterrupts drops an interrupt that has not been acted on, and makes the next one a first.
func (m *Machine) ForgetInterrupts() {
	m.pending.Store(false)
	m.interrupts = 0
}

func (m *Machine) rouse() {
	select {
	case m.wake <- struct{}{}:
	default:
	}
}

// CleansUp reports whether finally evaluates its cleanup for an error.
func (m *Machine) CleansUp(err *value.Error) bool {
	if err.Kind == value.Interrupt {
		return m.interrupts < 2
	}
	return err.Kind != value.Budget && err.Kind != value.InternalError
}

// CheckStop raises a pending interrupt, or the end of a context.
func (m *Machine) CheckStop() {
	for _, ctx := range m.contexts {
		switch err := ctx.Err(); {
		case errors.Is(err, context.DeadlineExceeded):
			panic(&value.Error{Kind: value.Budget, Message: "the time is up", Cause: err})
		case err != nil:
			panic(&value.Error{Kind: value.Budget, Message: "the run was cancelled", Cause: err})
		}
	}
	if m.pending.Load() {
		m.pending.Store(false)
		m.interrupts++
		panic(&value.Error{Kind: value.Interrupt, Message: "interrupted"})
	}
}

// Await blocks until done is closed or receives, or raises what stops the program first.
func (m *Machine) Await(done <-chan struct{}) {
	for {
		m.CheckStop()
		select {
		case <-done:
			return
		case <-m.wake:
		}
	}
}

// Poll stops the program if it has to be stopped, and otherwise refuels.
// Outside a Run it only refuels.
func (m *Machine) Poll() {
	if m.Running() {
		m.CheckStop()
		m.checkSteps()
		if m.Top.scrub(); m.Limits.Memory > 0 {
			m.Top.retire()
			m.Reserve(0)
			m.checkProcess()
		}
	}
	m.refuel()
}

func (m *Machine) checkSteps() {
	if m.Limits.Steps > 0 && m.steps-int64(m.Fuel) > m.Limits.Steps {
		panic(exceeded(ErrSteps))
	}
}

func (m *Machine) refuel() {
	m.steps -= int64(m.Fuel)
	m.Fuel = pollInterval
	if m.Limits.Steps > 0 && m.Running() {
		m.Fuel = int(min(pollInterval, m.Limits.Steps-m.steps))
	}
	m.steps += int64(m.Fuel)
}

func exceeded(cause error) *value.Error {
	return &value.Error{Kind: value.Budget, Message: cause.Error(), Cause: cause}
}
