package eval

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/value"
)

// This file joins the evaluator to a machine. It keeps the record of the call
// in progress up to date: which form is being evaluated, for errors and
// warnings, and how much of Go's stack is left, so that it never overflows.

// Evaluator evaluates forms as they are written.
type Evaluator struct {
	m        *machine.Machine
	tracer   Tracer
	observer machine.Observer
	run      func(*machine.Call) value.Value // apply, bound to the evaluator once
}

// New makes an evaluator for a machine. The tracer may be nil.
func New(m *machine.Machine, tracer Tracer) *Evaluator {
	e := &Evaluator{m: m, tracer: tracer}
	e.observer, _ = tracer.(machine.Observer)
	e.run = e.apply
	return e
}

// Prepare makes the evaluator the one that runs a lambda.
func (e *Evaluator) Prepare(l *machine.Lambda) { l.Run = e.run }

// EvalIn evaluates x as a part of the call c.
func (e *Evaluator) EvalIn(c *machine.Call, x value.Value, site machine.Site) value.Value {
	e.m.Top = c
	return e.evaluate(x, site.Stack, site.Use)
}

// formCost estimates the bytes of Go's stack that a form holds while one inside it is evaluated.
const formCost = 704

func (e *Evaluator) isTooDeep() bool { return e.m.Top.StackLeft < 0 }

//go:noinline
func (e *Evaluator) evaluateDeeper(form value.Value, stack *closure.Frame, use kit.Use) value.Value {
	return e.m.Top.Deeper(func() value.Value { return e.evaluate(form, stack, use) })
}

// surroundings is what leave needs to return to the form around.
type surroundings struct {
	at                 machine.At
	operands, observed int // the machine's mark, and the observer's
}

// enter starts on a form inside the present one.
func (e *Evaluator) enter(form value.Value, stack *closure.Frame, use kit.Use) surroundings {
	around := surroundings{at: e.m.Top.At, operands: e.m.OperandMark()}
	e.m.Top.StackLeft -= formCost
	e.stepTo(form, use)
	if e.observer != nil {
		around.observed = e.observer.Entered(form, stack)
	}
	return around
}

// goOn moves to a form that takes the place of the present one.
func (e *Evaluator) goOn(form value.Value, stack *closure.Frame, use kit.Use) {
	e.stepTo(form, use)
	if e.observer != nil {
		e.observer.Continued(form, stack)
	}
}

// stepTo notes the form being evaluated. Built code has no position, and keeps that of the form around it.
func (e *Evaluator) stepTo(form value.Value, use kit.Use) {
	e.m.Top.At = e.m.Top.At.Then(form.Pos(), use)
	e.m.Step(1)
}

// leave ends a form whose value is v, and returns v.
func (e *Evaluator) leave(around surroundings, v value.Value) value.Value {
	e.m.Top.StackLeft += formCost
	e.m.ReleaseOperands(around.operands)
	if !machine.IsPending(v) { // After a tail call the record belongs to the callee.
		e.m.Top.At = around.at
	}
	if e.observer != nil {
		e.observer.Left(around.observed, v)
	}
	return v
}

// beginCall notes that a function's body starts on a frame, in which a backtrace finds the parameters.
func (e *Evaluator) beginCall(call *machine.Call, frame *closure.Frame) (mark int) {
	e.m.Top, call.Env, call.At = call, frame, machine.AtOf(frame.Scope.Pos, kit.Kept)
	return e.m.OperandMark()
}

// endCall ends the body whose value is v, and returns v.
func (e *Evaluator) endCall(mark int, v value.Value) value.Value {
	e.m.ReleaseOperands(mark)
	return v
}

// withMoreStack runs body, and counts the Go frames of a special form that waits for it.
func (e *Evaluator) withMoreStack(body kit.Thunk) value.Value {
	e.m.Top.StackLeft -= formCost
	v := body()
	e.m.Top.StackLeft += formCost
	return v
}

func (e *Evaluator) position() value.Pos { return e.m.Top.At.Pos() }

// newScope describes a frame that the present form pushes on a stack.
func (e *Evaluator) newScope(origin closure.Origin, stack *closure.Frame) closure.Scope {
	return closure.Scope{Origin: origin, Pos: e.position(), Library: stack.InLibrary()}
}

// failAt raises an error at a form inside the present one.
func (e *Evaluator) failAt(form value.Value, err *value.Error) {
	e.m.Top.At = e.m.Top.At.Then(form.Pos(), kit.Kept)
	panic(err)
}
