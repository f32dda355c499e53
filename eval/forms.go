package eval

import (
	"slices"

	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// special evaluates a special form. If more is set, the result is itself a
// form, whose value on the returned stack is the value of this one.
func (e *Evaluator) special(c *machine.Call, special *machine.Builtin, form *value.Pair, operands []value.Value,
	stack *closure.Frame, tail bool,
) (_ value.Value, _ *closure.Frame, more bool) {
	switch special.Form {
	case syntax.If:
		switch {
		case !e.operand(c, operands[0], stack).IsNil():
			return operands[1], stack, true
		case len(operands) > 2:
			return operands[2], stack, true
		}
		return value.Nil(), stack, false
	case syntax.Rewrite:
		return special.Rewrite(&e.m.Kit, slices.Clone(operands)), stack, true
	case syntax.Let:
		stack = e.let(c, operands[0], stack)
	case syntax.With:
		stack = e.with(c, operands[0], stack)
	case syntax.Prog:
		return e.allButLast(c, operands, stack), stack, true
	case syntax.Cond:
		return e.cond(c, e.operand(c, operands[0], stack), operands[1:], stack), stack, true
	case syntax.Match:
		return e.match(e.operand(c, operands[0], stack), operands[1:]), stack, true
	case syntax.Pipe:
		return e.pipe(c, operands, stack, tail), stack, false
	case syntax.Fluid:
		return e.fluid(c, operands, stack), stack, false
	default:
		return e.valueOf(c, special.Form, form, operands, stack), stack, false
	}
	return e.allButLast(c, operands[1:], stack), stack, true
}

// valueOf evaluates the simple special forms that have no tail position.
func (e *Evaluator) valueOf(c *machine.Call, kind syntax.Form, form *value.Pair, operands []value.Value, stack *closure.Frame) (v value.Value) {
	switch kind {
	case syntax.While:
		for !e.operand(c, operands[0], stack).IsNil() {
			e.m.Step(1)
			v = e.sequence(c, operands[1:], stack)
		}
		return v
	case syntax.And, syntax.Or:
		return e.logic(c, kind == syntax.Or, operands, stack)
	case syntax.Lambda:
		return e.lambda(c, form.Cdr, stack)
	case syntax.Def:
		e.m.SetGlobal(e.m.Def(form.Cdr, c.Pos, false))
		return operands[0]
	}
	return e.setq(operands[0].Symbol(), e.operand(c, operands[1], stack), stack)
}

func (e *Evaluator) sequence(c *machine.Call, body []value.Value, stack *closure.Frame) value.Value {
	return e.operand(c, e.allButLast(c, body, stack), stack)
}

// logic is and, or with decisive set, or: the first operand of that truth decides.
func (e *Evaluator) logic(c *machine.Call, decisive bool, operands []value.Value, stack *closure.Frame) value.Value {
	result := !decisive
	for _, x := range operands {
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
func (e *Evaluator) cond(c *machine.Call, subject value.Value, clauses []value.Value, stack *closure.Frame) value.Value {
	for _, clause := range clauses {
		predicate, form, _ := e.m.Split(clause)
		if predicate.Is(value.KindWildcard) || !e.pass(c, predicate, subject, machine.Site{Stack: stack}).IsNil() {
			return form
		}
	}
	return value.Nil()
}

// match returns the form of the first clause whose template fits the subject.
func (e *Evaluator) match(subject value.Value, clauses []value.Value) value.Value {
	for _, clause := range clauses {
		if template, form, _ := e.m.Split(clause); e.m.Matches(template, subject) {
			return form
		}
	}
	return value.Nil()
}

func (e *Evaluator) pipe(c *machine.Call, operands []value.Value, stack *closure.Frame, tail bool) value.Value {
	v, stages := e.operand(c, operands[0], stack), operands[1:]
	for i, stage := range stages {
		v = e.pass(c, stage, v, machine.Site{Stack: stack, Tail: tail && i == len(stages)-1})
	}
	return v
}

// pass evaluates a head and calls it with one value.
func (e *Evaluator) pass(c *machine.Call, head, v value.Value, site machine.Site) value.Value {
	fn, callable := e.head(c, head, site.Stack, site.Tail)
	if !callable {
		return e.m.List(fn, v)
	}
	return c.Pass(fn, []value.Value{v}, site)
}
