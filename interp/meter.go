package interp

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine/budget"
	"github.com/mnml/mnml/value"
)

// Meter gives budgets to the calls that are made under a context, and adds up
// what they use. Like a deadline, it can only tighten what is already in force.
// Calls on several goroutines may share one.
type Meter struct {
	// MaxSteps bounds the steps of each call. Zero means no bound.
	MaxSteps int64
	// MaxAllocated bounds the bytes that each call allocates, garbage included. Zero means no bound.
	MaxAllocated int64

	steps, allocated atomic.Int64
}

// Steps returns the steps that the finished calls took, those that failed included.
func (m *Meter) Steps() int64 { return m.steps.Load() }

// Allocated returns the bytes that the finished calls allocated.
func (m *Meter) Allocated() int64 { return m.allocated.Load() }

func (m *Meter) add(used budget.Usage) {
	m.steps.Add(used.Steps)
	m.allocated.Add(used.Bytes)
}

// WithMeter returns a context under which calls are bounded and counted by the meter.
func WithMeter(ctx context.Context, meter *Meter) context.Context {
	return context.WithValue(ctx, metersKey{}, &meters{meter, metersOf(ctx)})
}

// meters are those of a context, innermost first.
type meters struct {
	meter *Meter
	outer *meters
}

type metersKey struct{}

func metersOf(ctx context.Context) *meters {
	list, _ := ctx.Value(metersKey{}).(*meters)
	return list
}

// metered runs body under some meters. One that an enclosing call is under already covers this call too.
func (in *Interp) metered(list *meters, body kit.Thunk) value.Value {
	for list != nil && (list.meter == nil || slices.Contains(in.meters, list.meter)) {
		list = list.outer
	}
	if list == nil {
		return body()
	}
	in.meters = append(in.meters, list.meter)
	return in.session.Within(
		budget.Usage{Steps: list.meter.MaxSteps, Bytes: list.meter.MaxAllocated},
		func() value.Value { return in.metered(list.outer, body) },
		func(used budget.Usage) {
			in.meters = in.meters[:len(in.meters)-1]
			list.meter.add(used)
		})
}
