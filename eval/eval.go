// Package eval is the reference evaluator, and so the definition of the
// language: it crawls a stack of alists for every name.
package eval

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// Tracer is told of each frame pushed and each name resolved.
type Tracer interface {
	Pushed(frame *closure.Frame)
	Resolved(name value.Value, stack *closure.Frame)
}

// Evaluator evaluates forms as they are written.
type Evaluator struct {
	m      *machine.Machine
	tracer Tracer
	run    func(*machine.Call) value.Value
}

// New makes an evaluator for a machine. The tracer may be nil.
func New(m *machine.Machine, tracer Tracer) *Evaluator {
	e := &Evaluator{m: m, tracer: tracer}
	e.run = e.runFunction
	return e
}

// What one level of nesting takes from a call's room, in bytes.
const (
	nestingCost = 448
	wrapperCost = 1024
)

// Prepare makes the evaluator the one that runs a lambda.
func (e *Evaluator) Prepare(l *machine.Lambda) { l.Run = e.run }

// runFunction pushes the frame of a call on the stack that its function captured.
func (e *Evaluator) runFunction(c *machine.Call) value.Value {
	l := c.Lambda
	c.Pos = l.Scope.Pos
	frame := e.push(l.Scope, c.Env, l.FrameSize())
	c.BindParams(frame.Values)
	e.pushed(frame)
	return e.eval(c, e.allButLast(c, l.Body, frame), frame, true)
}

// EvalIn evaluates x as a part of the call c.
func (e *Evaluator) EvalIn(c *machine.Call, x value.Value, site machine.Site) value.Value {
	e.m.Top = c
	return e.eval(c, x, site.Stack, site.Tail)
}

// eval evaluates x on a stack. In tail position a call is left Pending.
func (e *Evaluator) eval(c *machine.Call, x value.Value, stack *closure.Frame, tail bool) value.Value {
	if c.Room < 0 {
		return e.evalDeeper(c, x, stack, tail)
	}
	c.Room -= nestingCost
	for more := true; more; {
		switch {
		case x.Is(value.KindSymbol):
			x, more = e.name(c, x, stack), false
		case !x.Is(value.KindPair) || syntax.IsData(&e.m.Heap, x):
			more = false
		default:
			x, stack, more = e.list(c, x, stack, tail)
		}
	}
	c.Room += nestingCost
	return x
}

func (e *Evaluator) evalDeeper(c *machine.Call, x value.Value, stack *closure.Frame, tail bool) value.Value {
	return c.Deeper(func() value.Value { return e.eval(c, x, stack, tail) })
}

func (e *Evaluator) name(c *machine.Call, x value.Value, stack *closure.Frame) value.Value {
	v, bound := e.lookup(x, stack)
	if !bound && e.m.Strict {
		at(c, x.Pos())
		panic(machine.Unbound(x.Symbol()))
	}
	return v
}

func (e *Evaluator) lookup(name value.Value, stack *closure.Frame) (v value.Value, bound bool) {
	if e.tracer != nil {
		e.tracer.Resolved(name, stack)
	}
	return e.m.Lookup(name.Symbol(), stack)
}

// list evaluates a form. If more is set, the result is itself a form, whose
// value on the returned stack is the value of this one.
func (e *Evaluator) list(c *machine.Call, x value.Value, stack *closure.Frame, tail bool) (_ value.Value, _ *closure.Frame, more bool) {
	at(c, x.Pos())
	e.m.Step(1)
	operands := x.Pair().Cdr
	fn, callable := e.head(c, x.Pair().Car, stack)
	if !callable {
		return e.m.Cons(fn, operands), nil, false
	}
	if form := e.m.SpecialForm(fn, operands); form != nil {
		return e.special(c, form, operands, stack, tail)
	}
	return e.call(c, fn, operands, stack, tail), nil, false
}

// head evaluates the head of a form. Only a lenient dialect lets it be no function.
func (e *Evaluator) head(c *machine.Call, x value.Value, stack *closure.Frame) (fn value.Value, callable bool) {
	if !x.Is(value.KindSymbol) {
		x = e.operand(c, x, stack)
	} else if v, bound := e.lookup(x, stack); bound {
		x = v
	}
	if machine.IsCallable(x) {
		return x, true
	}
	fn, err := e.m.Head(x, stack)
	if err != nil && !e.m.DialectOn(stack).LenientCalls {
		panic(err)
	}
	return fn, err == nil
}

// operand evaluates a part of the current form, which stays the one that errors point at.
func (e *Evaluator) operand(c *machine.Call, x value.Value, stack *closure.Frame) value.Value {
	if x.Is(value.KindSymbol) {
		return e.name(c, x, stack)
	}
	pos := c.Pos
	v := e.eval(c, x, stack, false)
	c.Pos = pos
	return v
}

// call evaluates the arguments from left to right, and calls fn.
func (e *Evaluator) call(c *machine.Call, fn, operands value.Value, stack *closure.Frame, tail bool) value.Value {
	if e.isBackwardList(fn, stack) {
		return e.backwardList(c, operands, stack)
	}
	count, ok := e.m.Evaluated(fn, operands, stack)
	if !ok {
		return value.Nil()
	}
	args := make([]value.Value, 0, 3)
	for range count {
		args = append(args, e.operand(c, e.m.Car(operands), stack))
		operands = e.m.Cdr(operands)
	}
	return c.Invoke(fn, args, operands, machine.Site{Stack: stack, Tail: tail})
}

func (e *Evaluator) isBackwardList(fn value.Value, stack *closure.Frame) bool {
	return fn.Is(value.KindBuiltin) && machine.NativeOf(fn).Builtin.Role == machine.Lists &&
		e.m.DialectOn(stack).BackwardList
}

func (e *Evaluator) backwardList(c *machine.Call, operands value.Value, stack *closure.Frame) value.Value {
	forms := e.m.Slice(operands)
	_, list := e.m.Measure(operands)
	for i := len(forms) - 1; i >= 0; i-- {
		list = e.m.Cons(e.operand(c, forms[i], stack), list)
	}
	return list
}

// allButLast evaluates a body up to its last form, and returns that form.
func (e *Evaluator) allButLast(c *machine.Call, body value.Value, stack *closure.Frame) value.Value {
	for {
		form, rest, _ := e.m.Split(body)
		if !rest.IsCell() {
			return form
		}
		e.m.Step(1)
		e.operand(c, form, stack)
		body = rest
	}
}

// push makes a frame. Its values are allocated apart, because --compat shares
// them between copies of the frame, which must not keep each other alive.
func (e *Evaluator) push(scope *closure.Scope, outer *closure.Frame, size int) *closure.Frame {
	return closure.Push(&e.m.Heap, scope, outer, make([]value.Value, size))
}

func (e *Evaluator) pushed(frame *closure.Frame) {
	if e.tracer != nil {
		e.tracer.Pushed(frame)
	}
}

// at notes the form being evaluated. Built code has no position, and keeps that of the form around it.
func at(c *machine.Call, pos value.Pos) {
	if pos != 0 {
		c.Pos = pos
	}
}
