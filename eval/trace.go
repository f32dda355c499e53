package eval

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/value"
)

// This file tells a tracer what the evaluator does. A tracer that is also a
// machine.Observer, as the explorer's is, hears of more.

// Tracer is told of each frame pushed and each name resolved.
type Tracer interface {
	Pushed(frame *closure.Frame)
	Resolved(name value.Value, stack *closure.Frame)
}

func (e *Evaluator) traceLookup(name value.Value, stack *closure.Frame) {
	if e.tracer != nil {
		e.tracer.Resolved(name, stack)
	}
}

func (e *Evaluator) tracePush(frame *closure.Frame) {
	if e.tracer != nil {
		e.tracer.Pushed(frame)
	}
}

func (e *Evaluator) traceOpen(frame *closure.Frame) {
	if e.observer != nil {
		e.observer.Opened(frame)
	}
}

func (e *Evaluator) traceBind(frame *closure.Frame) {
	if e.observer != nil {
		e.observer.Bound(frame)
	}
}

func (e *Evaluator) traceCapture(function value.Value) {
	if e.observer != nil {
		e.observer.Captured(function)
	}
}

func (e *Evaluator) traceAssign(name *value.Symbol, binding closure.Binding) {
	if e.observer != nil {
		e.observer.Assigned(name, binding)
	}
}
