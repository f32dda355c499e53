// Package eval is the reference evaluator, and so the definition of the
// language. This file is its centre, and reads beside docs/language.md: how a
// form is evaluated, how a function is applied, and the forms that make scope.
//
// A stack is a *closure.Frame: names with their values, and the frame beneath.
// Nothing here is done for speed. The other special forms are in forms.go, the
// bookkeeping of depth and positions in progress.go, what --trace-scope sees in
// trace.go, and the C interpreter's differences in compat.go.
package eval

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/machine/symbols"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// evaluate returns the value of a form on a stack. A symbol is looked up, data
// is itself, and any other list is a special form or a call.
//
// The use says what becomes of the value. It makes a call a tail call, and it
// decides whether a call with too few arguments deserves a warning.
func (e *Evaluator) evaluate(form value.Value, stack *closure.Frame, use kit.Use) value.Value {
	switch {
	case form.Is(value.KindSymbol):
		return e.variable(form, stack)
	case !syntax.IsCode(&e.m.Heap, form):
		return form
	case e.isTooDeep():
		return e.evaluateDeeper(form, stack, use)
	}
	around := e.enter(form, stack, use)
	return e.leave(around, e.list(form.Pair(), stack, use))
}

// list evaluates a special form or a call. A special form may end by naming
// another form to evaluate in its place, as if does with one of its branches.
func (e *Evaluator) list(form *value.Pair, stack *closure.Frame, use kit.Use) value.Value {
	for {
		head := e.head(form.Car, stack, use)
		special := e.m.SpecialForm(head, form.Cdr)
		if special == nil {
			return e.call(head, form, stack, use)
		}
		next := e.special(special, form.Cdr, stack, use)
		switch {
		case next.isValue:
			return next.form
		case !syntax.IsCode(&e.m.Heap, next.form):
			return e.evaluate(next.form, next.stack, use)
		}
		form, stack = next.form.Pair(), next.stack
		e.goOn(next.form, stack, use)
	}
}

// outcome is how a special form ends: with a value, or with a form to evaluate on a stack.
type outcome struct {
	form    value.Value
	stack   *closure.Frame
	isValue bool
}

func result(v value.Value) outcome { return outcome{form: v, isValue: true} }

func then(form value.Value, stack *closure.Frame) outcome { return outcome{form: form, stack: stack} }

// variable returns the value of a symbol. An unbound one is NIL, unless --strict is on.
func (e *Evaluator) variable(name value.Value, stack *closure.Frame) value.Value {
	e.traceLookup(name, stack)
	v, bound := e.Lookup(name.Symbol(), stack)
	if !bound && e.m.Strict {
		e.failAt(name, symbols.Unbound(name.Symbol()))
	}
	return v
}

// Lookup crawls a stack for a name, from the top. The globals come last.
func (e *Evaluator) Lookup(name *value.Symbol, stack *closure.Frame) (v value.Value, bound bool) {
	if found := stack.Find(&e.m.Heap, name); found.Frame != nil {
		v, bound = *found.Place(), true
	} else {
		v, bound = symbols.Global(name, stack.InLibrary())
	}
	if e.m.IsEvalName(name) {
		v = e.m.TieEval(v, stack) // The builtin eval remembers the stack where its name was written.
	}
	return v, bound
}

// call evaluates the arguments from left to right, and calls the function. The
// machine curries it if they are too few, and otherwise comes back to apply.
func (e *Evaluator) call(fn value.Value, form *value.Pair, stack *closure.Frame, use kit.Use) value.Value {
	if e.isCompatCall(fn, form.Cdr, stack) {
		return e.compatCall(fn, form.Cdr, stack)
	}
	args, unevaluated := e.m.Operands(fn, form.Cdr)
	argumentUse := machine.OperandUse(form.Car, fn)
	for i := range args {
		args[i] = e.evaluate(args[i], stack, argumentUse)
	}
	return e.m.Top.Invoke(fn, args, unevaluated, machine.Site{Stack: stack, Use: use})
}

// apply pushes a frame of the arguments on the stack that the function
// captured, never on the caller's, and evaluates the body there.
func (e *Evaluator) apply(call *machine.Call) value.Value {
	lambda, captured := call.Lambda, call.Env
	frame := e.push(lambda.Scope, captured, lambda.FrameSize())
	mark := e.beginCall(call, frame)
	call.BindParams(frame.Values)
	e.tracePush(frame)
	forms, _ := e.m.Forms(lambda.Body)
	return e.endCall(mark, e.evaluate(e.body(forms, frame).form, frame, kit.Tail))
}

// body evaluates forms in order, and ends with the last.
func (e *Evaluator) body(forms []value.Value, stack *closure.Frame) outcome {
	if len(forms) == 0 {
		return result(value.Nil())
	}
	for _, form := range forms[:len(forms)-1] {
		e.m.Step(1)
		e.evaluate(form, stack, kit.Discarded)
	}
	return then(forms[len(forms)-1], stack)
}

// let is (let ((PATTERN . EXPR) ...) . BODY). It pushes one frame and binds in
// order. Each EXPR sees that frame as far as it has been filled.
func (e *Evaluator) let(list value.Value, body []value.Value, stack *closure.Frame) outcome {
	bindings := must(syntax.ParseBindings(&e.m.Heap, list))
	frame := e.open(bindings.Symbols, stack)
	for _, binding := range bindings.List {
		soFar := e.firstNames(frame, binding.Before)
		v := e.evaluate(binding.Expr, soFar, kit.Kept)
		e.compatBind(&binding.Pattern, v, frame, soFar)
		binding.Pattern.Bind(&e.m.Heap, v, frame.Values)
		e.traceBind(frame)
	}
	e.tracePush(frame)
	return e.body(body, frame)
}

// open pushes the frame of a let, in which no binding has been made yet.
func (e *Evaluator) open(names []*value.Symbol, stack *closure.Frame) *closure.Frame {
	scope := e.newScope(closure.Let, stack)
	scope.Names, scope.Visible = names, len(names)
	frame := e.push(&scope, stack, len(names))
	closure.Unmake(frame.Values)
	e.traceOpen(frame)
	return frame
}

// lambda is (\ ARGS . BODY). It pairs the code with the whole stack, by reference.
func (e *Evaluator) lambda(operands value.Value, stack *closure.Frame) outcome {
	args, body, _ := e.m.Split(operands)
	scope := e.newScope(closure.Call, stack)
	scope.Label = `\`
	code := e.m.NewLambda(must(syntax.ParseParams(&e.m.Heap, args)), body, scope)
	function := e.m.Close(code, stack)
	e.traceCapture(function)
	return result(function)
}

// Assign is (<- NAME VALUE). It changes the binding that a lookup would find, and returns the old value.
func (e *Evaluator) Assign(name *value.Symbol, v value.Value, stack *closure.Frame) (old value.Value) {
	found := stack.Find(&e.m.Heap, name)
	switch {
	case found.Frame != nil:
		old, *found.Place() = *found.Place(), v
	case name.Bound:
		old = name.Global
		e.m.SetGlobal(name, v)
	case e.compatIgnoresAssign(stack):
		return value.Nil()
	default:
		panic(symbols.Unbound(name))
	}
	e.traceAssign(name, found)
	return old
}

// with is (with ALIST . BODY). It pushes a copy of an alist as a frame.
func (e *Evaluator) with(alist value.Value, body []value.Value, stack *closure.Frame) outcome {
	alist = e.evaluate(alist, stack, kit.Kept)
	frame := e.m.PushWith(alist, stack, e.position())
	if frame != stack {
		e.tracePush(frame)
	}
	return e.body(body, frame)
}

// Eval is (eval X [STACK]). It evaluates X on STACK, or else on the stack
// where the name eval was written, which the site holds.
func (e *Evaluator) Eval(args []value.Value, site machine.Site) value.Value {
	if len(args) == 2 {
		var ok bool
		if site.Stack, ok = closure.FromList(&e.m.Heap, args[1]); !ok {
			panic(value.Errorf(value.TypeError, "eval expects a stack of alists, got %s", e.m.Brief(args[1])))
		}
	}
	return e.m.Top.Eval(args[0], site)
}

// must raises the error of a malformed pattern. Inside the interpreter an error travels as a panic.
func must[T any](parsed *T, err *value.Error) *T {
	if err != nil {
		panic(err)
	}
	return parsed
}
