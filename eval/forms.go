package eval

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// special evaluates a special form, with results as for list.
func (e *Evaluator) special(c *machine.Call, form *machine.Builtin, operands value.Value, stack *closure.Frame, tail bool) (_ value.Value, _ *closure.Frame, more bool) {
	if err := form.Shape.Check(&e.m.Heap, operands); err != nil {
		panic(err)
	}
	first, rest, _ := e.m.Split(operands)
	switch form.Form {
	case syntax.If:
		if e.operand(c, first, stack).IsNil() {
			rest = e.m.Cdr(rest)
		}
		return e.m.Car(rest), stack, true
	case syntax.When, syntax.Unless:
		if e.operand(c, first, stack).IsNil() == (form.Form == syntax.When) {
			rest = value.Nil()
		}
		return e.allButLast(c, rest, stack), stack, true
	case syntax.Prog:
		return e.allButLast(c, operands, stack), stack, true
	case syntax.Cond:
		return e.cond(c, e.operand(c, first, stack), rest, stack), stack, true
	case syntax.Match:
		return e.match(e.operand(c, first, stack), rest), stack, true
	case syntax.Let:
		stack = e.let(c, first, stack)
		return e.allButLast(c, rest, stack), stack, true
	case syntax.With:
		stack = e.with(c, first, stack)
		return e.allButLast(c, rest, stack), stack, true
	case syntax.Pipe:
		return e.pipe(c, first, rest, stack, tail), nil, false
	}
	return e.valueOf(c, form, operands, stack), nil, false
}

// valueOf evaluates the special forms that have no tail position.
func (e *Evaluator) valueOf(c *machine.Call, form *machine.Builtin, operands value.Value, stack *closure.Frame) value.Value {
	first, rest, _ := e.m.Split(operands)
	switch form.Form {
	case syntax.Quote:
		return operands
	case syntax.While:
		var last value.Value
		for !e.operand(c, first, stack).IsNil() {
			e.m.Step(1)
			last = e.sequence(c, rest, stack)
		}
		return last
	case syntax.And, syntax.Or:
		return e.logic(c, form.Form == syntax.Or, operands, stack)
	case syntax.Lambda:
		return e.lambda(c, first, rest, stack)
	case syntax.Def:
		e.m.SetGlobal(e.m.Def(operands, c.Pos, false))
		return first
	case syntax.Setq:
		v := e.operand(c, e.m.Car(rest), stack)
		if !v.IsNil() || !e.m.DialectOn(stack).LenientAssign {
			e.m.SetGlobal(first.Symbol(), v)
		}
		return v
	}
	c.Room -= wrapperCost
	v := e.wrap(c, form, operands, stack)
	c.Room += wrapperCost
	return v
}

func (e *Evaluator) sequence(c *machine.Call, body value.Value, stack *closure.Frame) value.Value {
	return e.operand(c, e.allButLast(c, body, stack), stack)
}

// logic is and, or with decisive set, or: the first operand of that truth decides.
func (e *Evaluator) logic(c *machine.Call, decisive bool, operands value.Value, stack *closure.Frame) value.Value {
	result := !decisive
	for x := range e.m.Items(operands) {
		if !e.operand(c, x, stack).IsNil() == decisive {
			result = decisive
			if decisive || !e.m.DialectOn(stack).EagerAnd {
				break
			}
		}
	}
	return value.Bool(result)
}

// cond returns the form of the first clause whose predicate accepts the subject.
func (e *Evaluator) cond(c *machine.Call, subject, clauses value.Value, stack *closure.Frame) value.Value {
	for clause := range e.m.Items(clauses) {
		predicate, form, _ := e.m.Split(clause)
		if predicate.Is(value.KindWildcard) || !e.pass(c, predicate, subject, machine.Site{Stack: stack}).IsNil() {
			return form
		}
	}
	return value.Nil()
}

// match returns the form of the first clause whose template fits the subject.
func (e *Evaluator) match(subject, clauses value.Value) value.Value {
	for clause := range e.m.Items(clauses) {
		if template, form, _ := e.m.Split(clause); e.m.Matches(template, subject) {
			return form
		}
	}
	return value.Nil()
}

func (e *Evaluator) pipe(c *machine.Call, first, stages value.Value, stack *closure.Frame, tail bool) value.Value {
	v := e.operand(c, first, stack)
	for stages.IsCell() {
		var stage value.Value
		stage, stages, _ = e.m.Split(stages)
		v = e.pass(c, stage, v, machine.Site{Stack: stack, Tail: tail && !stages.IsCell()})
	}
	return v
}

// pass evaluates a head and calls it with one value.
func (e *Evaluator) pass(c *machine.Call, head, v value.Value, site machine.Site) value.Value {
	fn, _ := e.head(c, head, site.Stack)
	return c.Pass(fn, []value.Value{v}, site)
}

// wrap evaluates fluid, and the forms that are builtins taking their operands as Go functions.
func (e *Evaluator) wrap(c *machine.Call, form *machine.Builtin, operands value.Value, stack *closure.Frame) value.Value {
	delay := func(x value.Value) machine.Thunk {
		return func() value.Value {
			v := e.operand(c, x, stack)
			e.offerToCallbacks(c, stack)
			return v
		}
	}
	first, rest, hasFirst := e.m.Split(operands)
	body := func() value.Value { return e.sequence(c, rest, stack) }
	switch {
	case form.Form == syntax.Fluid:
		var names []*value.Symbol
		var inits []machine.Thunk
		for binding := range e.m.Items(first) {
			names, inits = append(names, e.m.Car(binding).Symbol()), append(inits, delay(e.m.Cdr(binding)))
		}
		return e.m.Fluid(names, inits, body)
	case hasFirst:
		return form.Wrap(e.m, delay(first), body)
	}
	return form.Wrap(e.m, nil, body)
}

// offerToCallbacks makes stack the caller's stack for a handler that a wrapper calls.
func (e *Evaluator) offerToCallbacks(c *machine.Call, stack *closure.Frame) {
	if e.m.Dialect.CallerScope {
		c.Env = stack
	}
}
