package eval

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// This file has the special forms that push no frame, and the loop of for.

// special evaluates a special form. It keeps the operands that it has now, whatever conc may add while it runs.
func (e *Evaluator) special(form *machine.Builtin, list value.Value, stack *closure.Frame, use kit.Use) outcome {
	operands, _ := e.m.Forms(form.Signature.Operands(&e.m.Heap, list))
	switch form.Form {
	case syntax.Quote:
		return result(list)
	case syntax.Let:
		return e.let(operands[0], operands[1:], stack)
	case syntax.Lambda:
		return e.lambda(list, stack)
	case syntax.With:
		return e.with(operands[0], operands[1:], stack)
	case syntax.Def:
		return e.def(list)
	case syntax.Setq:
		return e.setq(operands, stack)
	case syntax.Fluid:
		return e.fluid(operands, stack, use)
	case syntax.If:
		return e.choose(operands, stack)
	case syntax.Prog:
		return e.body(operands, stack)
	case syntax.While:
		return e.while(operands, stack, use)
	case syntax.And:
		return e.and(operands, stack)
	case syntax.Or:
		return e.or(operands, stack)
	case syntax.Cond:
		return e.cond(operands, stack)
	case syntax.Match:
		return e.match(operands, stack)
	case syntax.Pipe:
		return e.pipe(operands, stack, use)
	case syntax.For, syntax.Collect:
		return e.each(form.Form, operands, stack)
	case syntax.Escape:
		return e.escape(operands, stack, use)
	case syntax.Wrapper:
		return e.wrap(form, operands, stack, use)
	case syntax.Rewrite:
		return then(form.Rewrite(&e.m.Kit, operands), stack)
	case syntax.None:
	}
	panic(syntax.Unhandled(form.Form))
}

// head evaluates the head of a form, again and again if need be, until it is a function.
func (e *Evaluator) head(form value.Value, stack *closure.Frame, use kit.Use) value.Value {
	if !form.Is(value.KindSymbol) {
		return e.function(e.evaluate(form, stack, kit.Kept), stack)
	}
	e.traceLookup(form, stack)
	if itself, ok := e.compatItself(form.Symbol(), stack, use); ok {
		return itself
	}
	if v, bound := e.Lookup(form.Symbol(), stack); bound {
		return e.function(v, stack)
	}
	return e.function(form, stack)
}

func (e *Evaluator) function(v value.Value, stack *closure.Frame) value.Value {
	fn, err := e.m.Head(v, stack)
	if err != nil && !e.compatAllowsAnyHead(stack) {
		panic(err)
	}
	return fn
}

func (e *Evaluator) holds(test value.Value, stack *closure.Frame) bool {
	return !e.evaluate(test, stack, kit.Tested).IsNil()
}

// sequence evaluates a body to its end, for a form that has more to do after it.
func (e *Evaluator) sequence(body []value.Value, stack *closure.Frame, use kit.Use) value.Value {
	return e.evaluate(e.body(body, stack).form, stack, use.Awaited())
}

func (e *Evaluator) def(operands value.Value) outcome {
	name, function := e.m.Def(operands, e.position(), false)
	e.setGlobal(name, function)
	return result(e.m.Car(operands))
}

func (e *Evaluator) setq(operands []value.Value, stack *closure.Frame) outcome {
	name, v := operands[0].Symbol(), e.evaluate(operands[1], stack, kit.Kept)
	if !e.compatIgnoresSetq(name, v, stack) {
		e.setGlobal(name, v)
	}
	return result(v)
}

func (e *Evaluator) setGlobal(name *value.Symbol, v value.Value) {
	e.m.SetGlobal(name, v)
	e.traceAssign(name, closure.Binding{})
}

func (e *Evaluator) fluid(operands []value.Value, stack *closure.Frame, use kit.Use) outcome {
	bindings := e.m.Slice(operands[0])
	names, forms := make([]*value.Symbol, len(bindings)), make([]value.Value, len(bindings))
	for i, binding := range bindings {
		names[i], forms[i] = e.m.Car(binding).Symbol(), e.m.Cdr(binding)
	}
	valueOf := func(i int) value.Value { return e.evaluate(forms[i], stack, kit.Kept) }
	body := func() value.Value { return e.sequence(operands[1:], stack, use) }
	return result(e.withMoreStack(func() value.Value { return e.m.Fluid(names, valueOf, body) }))
}

// choose is if.
func (e *Evaluator) choose(operands []value.Value, stack *closure.Frame) outcome {
	switch {
	case e.holds(operands[0], stack):
		return then(operands[1], stack)
	case len(operands) > 2:
		return then(operands[2], stack)
	}
	return result(value.Nil())
}

func (e *Evaluator) while(operands []value.Value, stack *closure.Frame, use kit.Use) outcome {
	last := value.Nil()
	for e.holds(operands[0], stack) {
		e.m.Step(1)
		last = e.sequence(operands[1:], stack, use)
	}
	return result(last)
}

func (e *Evaluator) and(tests []value.Value, stack *closure.Frame) outcome {
	all := true
	for i := 0; i < len(tests) && (all || e.compatEvaluatesAllOfAnd(stack)); i++ {
		all = e.holds(tests[i], stack) && all
	}
	return result(value.Bool(all))
}

func (e *Evaluator) or(tests []value.Value, stack *closure.Frame) outcome {
	for _, test := range tests {
		if e.holds(test, stack) {
			return result(value.True())
		}
	}
	return result(value.Nil())
}

// cond ends with the form of the first clause whose predicate accepts the subject.
func (e *Evaluator) cond(operands []value.Value, stack *closure.Frame) outcome {
	subject := e.evaluate(operands[0], stack, kit.Kept)
	for _, clause := range operands[1:] {
		predicate, form, _ := e.m.Split(clause)
		if predicate.Is(value.KindWildcard) || !e.pass(subject, predicate, stack, kit.Tested).IsNil() {
			return then(form, stack)
		}
	}
	return result(value.Nil())
}

// match ends with the form of the first clause whose template fits the subject.
func (e *Evaluator) match(operands []value.Value, stack *closure.Frame) outcome {
	subject := e.evaluate(operands[0], stack, kit.Kept)
	for _, clause := range operands[1:] {
		if template, form, _ := e.m.Split(clause); e.m.Matches(template, subject) {
			return then(form, stack)
		}
	}
	return result(value.Nil())
}

func (e *Evaluator) pipe(operands []value.Value, stack *closure.Frame, use kit.Use) outcome {
	v, stages := e.evaluate(operands[0], stack, kit.Kept), operands[1:]
	for ; len(stages) > 1; stages = stages[1:] {
		v = e.pass(v, stages[0], stack, kit.Kept)
	}
	if len(stages) == 1 {
		v = e.pass(v, stages[0], stack, use)
	}
	return result(v)
}

// pass evaluates a head and calls it with one value.
func (e *Evaluator) pass(v, head value.Value, stack *closure.Frame, use kit.Use) value.Value {
	fn := e.head(head, stack, use)
	if !kit.IsCallable(fn) {
		return e.m.List(fn, v)
	}
	e.stepTo(value.Nil(), use)
	return e.m.Top.Pass(fn, []value.Value{v}, machine.Site{Stack: stack, Use: use})
}

// each is one loop of for or collect: (((PATTERN . SEQ)) BODY). Every round has a frame of its own.
func (e *Evaluator) each(form syntax.Form, operands []value.Value, stack *closure.Frame) outcome {
	bindings := must(syntax.ParseBindings(&e.m.Heap, operands[0]))
	loop := e.startLoop(form, bindings.List[0].Expr, stack)
	for item, ok := loop.Next(); ok; item, ok = loop.Next() {
		frame := e.open(bindings.Symbols, stack)
		bindings.List[0].Pattern.Bind(&e.m.Heap, item, frame.Values)
		e.traceBind(frame)
		e.tracePush(frame)
		loop.Add(e.evaluate(operands[1], frame, loop.BodyUse()))
	}
	return result(loop.Result())
}

// startLoop evaluates the SEQ of a loop. Of (range FROM TO) it evaluates only the bounds.
func (e *Evaluator) startLoop(form syntax.Form, seq value.Value, stack *closure.Frame) *machine.Loop {
	loop := new(machine.Loop)
	if head, bounds, ok := e.m.SplitRange(seq); ok {
		if fn, _ := e.Lookup(head, stack); machine.IsRange(fn) {
			around := e.enter(seq, stack, kit.Kept)
			e.traceLookup(seq.Pair().Car, stack)
			from, to := e.evaluate(bounds[0], stack, kit.Kept), e.evaluate(bounds[1], stack, kit.Kept)
			loop.Count(e.m.Top, form, fn, from, to)
			e.leave(around, value.Nil())
			return loop
		}
	}
	loop.Walk(e.m, form, e.evaluate(seq, stack, kit.Kept))
	return loop
}

// escape evaluates a form that the function from Machine.Exit can leave.
func (e *Evaluator) escape(operands []value.Value, stack *closure.Frame, use kit.Use) outcome {
	return result(e.m.Top.Escapable(use, func() value.Value { return e.evaluate(operands[0], stack, use) }))
}

// wrap evaluates a form that is a builtin which takes its operands as Go functions, such as catch.
func (e *Evaluator) wrap(wrapper *machine.Builtin, operands []value.Value, stack *closure.Frame, use kit.Use) outcome {
	var first kit.Thunk
	rest := operands[min(1, len(operands)):]
	if len(operands) > 0 {
		first = func() value.Value {
			v := e.evaluate(operands[0], stack, wrapper.Callback)
			e.compatCallsFrom(stack)
			return v
		}
	}
	body := func() value.Value { return e.sequence(rest, stack, use) }
	return result(e.withMoreStack(func() value.Value { return wrapper.Wrap(&e.m.Kit, first, body) }))
}
