// Package eval is the reference evaluator, and so the definition of the
// language: it crawls a stack of alists for every name.
//
// Its functions are cut so that little of Go's stack is held while an operand
// is evaluated, which decides how deep a program can recurse.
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
	nestingCost = 512
	wrapperCost = 512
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
	var room [1]value.Value
	body, _ := e.m.Elements(room[:0], l.Body)
	return e.eval(c, e.allButLast(c, body, frame), frame, true)
}

// EvalIn evaluates x as a part of the call c.
func (e *Evaluator) EvalIn(c *machine.Call, x value.Value, site machine.Site) value.Value {
	e.m.Top = c
	return e.eval(c, x, site.Stack, site.Tail)
}

// eval evaluates x on a stack. In tail position a call is left Pending.
func (e *Evaluator) eval(c *machine.Call, x value.Value, stack *closure.Frame, tail bool) value.Value {
	switch {
	case x.Is(value.KindSymbol):
		v, bound := e.lookup(x, stack)
		if !bound && e.m.Strict {
			at(c, x.Pos())
			panic(machine.Unbound(x.Symbol()))
		}
		return v
	case !syntax.IsCode(&e.m.Heap, x):
		return x
	case c.Room < 0:
		return e.evalDeeper(c, x, stack, tail)
	}
	outer := c.Pos
	at(c, x.Pos())
	c.Room -= nestingCost
	v := e.list(c, x.Pair(), stack, tail)
	if c.Room += nestingCost; !tail {
		c.Pos = outer // errors point at the form around this one again
	}
	return v
}

func (e *Evaluator) operand(c *machine.Call, x value.Value, stack *closure.Frame) value.Value {
	return e.eval(c, x, stack, false)
}

//go:noinline
func (e *Evaluator) evalDeeper(c *machine.Call, x value.Value, stack *closure.Frame, tail bool) value.Value {
	return c.Deeper(func() value.Value { return e.eval(c, x, stack, tail) })
}

func (e *Evaluator) lookup(name value.Value, stack *closure.Frame) (v value.Value, bound bool) {
	if e.tracer != nil {
		e.tracer.Resolved(name, stack)
	}
	return e.m.Lookup(name.Symbol(), stack)
}

// list evaluates a form. It has the operands that it has once its head is
// evaluated, whatever conc may add while it runs.
func (e *Evaluator) list(c *machine.Call, form *value.Pair, stack *closure.Frame, tail bool) value.Value {
	var room [3]value.Value
	for {
		e.m.Step(1)
		fn, callable := e.head(c, form.Car, stack)
		if !callable {
			return e.m.Cons(fn, form.Cdr)
		}
		special := e.m.SpecialForm(fn, form.Cdr)
		if special != nil && special.Form == syntax.Quote {
			return form.Cdr
		}
		operands, end := e.m.Elements(room[:0], form.Cdr)
		if special == nil {
			return e.call(c, fn, form, operands, end, machine.Site{Stack: stack, Tail: tail})
		}
		if !special.Shape.NeedsNoCheck(len(operands), end) {
			special.Shape.MustCheck(&e.m.Heap, form.Cdr)
		}
		var last value.Value
		var more bool
		switch last, stack, more = e.special(c, special, form, operands, stack, tail); {
		case !more:
			return last
		case !syntax.IsCode(&e.m.Heap, last):
			return e.operand(c, last, stack)
		}
		form = last.Pair()
		at(c, last.Pos())
	}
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

// call evaluates the operands from left to right, in place, and calls fn.
func (e *Evaluator) call(c *machine.Call, fn value.Value, form *value.Pair, args []value.Value, end value.Value, site machine.Site) value.Value {
	var forms value.Value
	if quick, given := machine.QuickOf(fn, len(args)); quick != nil && given == nil && end.IsNil() {
		args[0], args[1] = e.operand(c, args[0], site.Stack), e.operand(c, args[1], site.Stack)
		if v, ok := quick(args[0], args[1]); ok {
			return v
		}
		return c.Invoke(fn, args, forms, site)
	}
	switch arity := machine.ArityOf(fn); {
	case arity.TakesForms && len(args) >= arity.Max:
		args, forms = args[:arity.Max], e.m.After(arity.Max, form.Cdr)
	case e.m.Dialect.BackwardList && machine.RoleOf(fn) == machine.Lists && !site.Stack.InLibrary() && !end.IsCell():
		return e.backwardList(c, args, end, site.Stack)
	case !end.IsNil() || arity.Exceeded(len(args)):
		return e.m.RefuseOperands(fn, form.Cdr, site.Stack)
	}
	for i, x := range args {
		args[i] = e.operand(c, x, site.Stack)
	}
	return c.Invoke(fn, args, forms, site)
}

func (e *Evaluator) backwardList(c *machine.Call, forms []value.Value, list value.Value, stack *closure.Frame) value.Value {
	for i := len(forms) - 1; i >= 0; i-- {
		list = e.m.Cons(e.operand(c, forms[i], stack), list)
	}
	return list
}

// allButLast evaluates a body up to its last form, and returns that form.
func (e *Evaluator) allButLast(c *machine.Call, body []value.Value, stack *closure.Frame) (last value.Value) {
	for i, form := range body {
		if last = form; i < len(body)-1 {
			e.m.Step(1)
			e.operand(c, form, stack)
		}
	}
	return last
}

// push makes a frame. Under --compat its values are allocated apart, because
// copies of the frame share them, and must not keep each other alive.
func (e *Evaluator) push(scope *closure.Scope, outer *closure.Frame, size int) *closure.Frame {
	if e.m.Dialect.CallerScope {
		return closure.Push(&e.m.Heap, scope, outer, make([]value.Value, size))
	}
	return closure.New(&e.m.Heap, scope, outer, size)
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
