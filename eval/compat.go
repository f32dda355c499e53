package eval

import (
	"slices"

	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// This file has every step of evaluation that --compat changes, but for the
// stack that a call stands on, which is closure.Over. kit.Dialect lists the differences.

// push makes a frame. Under --compat its values are allocated apart, because
// copies of the frame share them, and must not keep each other alive.
func (e *Evaluator) push(scope *closure.Scope, outer *closure.Frame, size int) *closure.Frame {
	if e.m.Dialect.CallerScope {
		return closure.Push(&e.m.Heap, scope, outer, make([]value.Value, size))
	}
	return closure.New(&e.m.Heap, scope, outer, size)
}

// firstNames returns a let's frame with only its first count names visible.
// The others are its later bindings, which --compat does not have.
func (e *Evaluator) firstNames(frame *closure.Frame, count int) *closure.Frame {
	scope := *frame.Scope
	if scope.Visible = count; e.m.DialectOn(frame).CallerScope {
		scope.Names = scope.Names[:count]
	}
	value.Charge(&e.m.Heap, &scope, scopeSize)
	return closure.Push(&e.m.Heap, &scope, frame.Outer, frame.Values)
}

const scopeSize = 96

// compatBind tells a lambda that a let has just made its own name, if a caller's binding would hide that.
func (e *Evaluator) compatBind(pattern *syntax.Pattern, v value.Value, frame, soFar *closure.Frame) {
	if !e.m.DialectOn(frame).CallerScope || !pattern.IsName() || !v.Is(value.KindFunction) {
		return
	}
	name, function := frame.Scope.Names[pattern.Index], machine.FunctionOf(v)
	if function.Stack == soFar && soFar.InheritsFromCaller(&e.m.Heap, name) {
		function.Stack = closure.PushItself(&e.m.Heap, soFar, name, v)
	}
}

// compatItself returns the running function, if a tail call uses the name that compatBind gave it.
func (e *Evaluator) compatItself(name *value.Symbol, stack *closure.Frame, use kit.Use) (function value.Value, ok bool) {
	if use != kit.Tail || !e.m.Dialect.CallerScope || !name.Local {
		return value.Nil(), false
	}
	return stack.Itself(name)
}

// isCompatCall reports whether the C interpreter makes something else of a call.
func (e *Evaluator) isCompatCall(fn, operands value.Value, stack *closure.Frame) bool {
	if !e.m.Dialect.LenientCalls || stack.InLibrary() {
		return false
	}
	if !kit.IsCallable(fn) {
		return true
	}
	count, end := e.m.Measure(operands)
	return e.isBackwardList(fn) && !end.IsCell() || end.IsNil() && machine.ArityOf(fn).Exceeded(count)
}

func (e *Evaluator) isBackwardList(fn value.Value) bool {
	return e.m.Dialect.BackwardList && machine.RoleOf(fn) == kit.Lists
}

// compatCall makes a list of a call whose head is no function, gives NIL for
// too many arguments, and evaluates those of list from right to left.
func (e *Evaluator) compatCall(fn, operands value.Value, stack *closure.Frame) value.Value {
	switch {
	case !kit.IsCallable(fn):
		return e.m.Cons(fn, operands)
	case !e.isBackwardList(fn):
		return value.Nil()
	}
	forms, list := e.m.Elements(operands)
	for _, form := range slices.Backward(forms) {
		list = e.m.Cons(e.evaluate(form, stack, kit.Kept), list)
	}
	return list
}

func (e *Evaluator) compatAllowsAnyHead(stack *closure.Frame) bool {
	return e.m.DialectOn(stack).LenientCalls
}

func (e *Evaluator) compatEvaluatesAllOfAnd(stack *closure.Frame) bool {
	return e.m.DialectOn(stack).EagerAnd
}

func (e *Evaluator) compatIgnoresAssign(stack *closure.Frame) bool {
	return e.m.DialectOn(stack).LenientAssign
}

// compatIgnoresSetq holds for NIL. A name that only mnml predefines is still
// set, because to the C interpreter it would be unbound, and so NIL already.
func (e *Evaluator) compatIgnoresSetq(name *value.Symbol, v value.Value, stack *closure.Frame) bool {
	return v.IsNil() && e.compatIgnoresAssign(stack) && (!name.Bound || name.Set)
}

// compatCallsFrom makes a stack the one on which the handler of a catch is called.
func (e *Evaluator) compatCallsFrom(stack *closure.Frame) {
	if e.m.Dialect.CallerScope {
		e.m.Top.Env = stack
	}
}
