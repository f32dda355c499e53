// Package eval is the reference evaluator, and so the definition of the
// language: it crawls a stack of alists for every name.
//
// Its functions are cut so that little of Go's stack is held while an operand
// is evaluated, which decides how deep a program can recurse.
package eval

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/machine/symbols"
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

	lets    memo[parsedLet]
	lambdas memo[machine.Lambda]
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
	if l.Body.Is(value.KindPair) && l.Body.Pair().Cdr.IsNil() {
		return e.eval(c, l.Body.Pair().Car, frame, true)
	}
	return e.eval(c, e.bodyButLast(c, l.Body, frame), frame, true)
}

func (e *Evaluator) bodyButLast(c *machine.Call, body value.Value, stack *closure.Frame) value.Value {
	var few value.Few
	count, end := few.Fill(body)
	forms := few[:count]
	if end.IsCell() {
		forms, _ = e.m.Elements(body)
	}
	return e.allButLast(c, forms, stack)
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
		e.resolving(x, stack)
		v, bound := e.m.Lookup(x.Symbol(), stack)
		if !bound && e.m.Strict {
			at(c, x.Pos())
			panic(symbols.Unbound(x.Symbol()))
		}
		return v
	case !x.Is(value.KindPair) || !x.Pair().Car.Is(value.KindSymbol) && syntax.IsData(&e.m.Heap, x):
		return x
	case c.StackLeft < 0:
		return e.evalDeeper(c, x, stack, tail)
	}
	outer := c.Pos
	at(c, x.Pos())
	c.StackLeft -= nestingCost
	v := e.list(c, x.Pair(), stack, tail)
	if c.StackLeft += nestingCost; !tail {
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

func (e *Evaluator) resolving(name value.Value, stack *closure.Frame) {
	if e.tracer != nil {
		e.tracer.Resolved(name, stack)
	}
}

// list evaluates a form. It has the operands that it has once its head is
// evaluated, whatever conc may add while it runs.
func (e *Evaluator) list(c *machine.Call, form *value.Pair, stack *closure.Frame, tail bool) value.Value {
	var few value.Few
	for {
		e.m.Step(1)
		fn, callable := e.head(c, form.Car, stack, tail)
		if !callable {
			return e.m.Cons(fn, form.Cdr)
		}
		special := e.m.SpecialForm(fn, form.Cdr)
		if special != nil && special.Form == syntax.Quote {
			return form.Cdr
		}
		count, end := few.Fill(form.Cdr)
		operands := few[:count]
		if end.IsCell() {
			operands, end = e.m.Elements(form.Cdr)
		}
		if special == nil {
			// A call stands here, and not in a function, whose frame would shorten every recursion.
			if len(operands) == 2 && end.IsNil() && machine.HasQuick(fn) {
				operands[0] = e.operand(c, operands[0], stack)
				operands[1] = e.operand(c, operands[1], stack)
				if v, ok := machine.NativeOf(fn).Builtin.Quick(operands[0], operands[1]); ok {
					return v
				}
				return c.Invoke(fn, operands, value.Nil(), machine.Site{Stack: stack})
			}
			args, forms, ok := e.arguments(fn, form, operands, end, stack)
			if !ok {
				return e.oddCall(c, fn, form, stack)
			}
			for i := range args {
				args[i] = e.operand(c, args[i], stack)
			}
			return c.Invoke(fn, args, forms, machine.Site{Stack: stack, Tail: tail})
		}
		if !special.Signature.NeedsNoCheck(len(operands), end) {
			special.Signature.MustCheck(&e.m.Heap, form.Cdr)
		}
		if special.Form == syntax.Wrapper {
			return e.wrap(c, special, operands, stack)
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
