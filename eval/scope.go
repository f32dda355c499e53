package eval

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// parsedLet is the bindings of a let, with the scope of its body and of each initialiser.
type parsedLet struct {
	bindings []syntax.Binding
	scope    closure.Scope
	soFar    []closure.Scope
}

// let pushes a frame and makes its bindings in order. Each initialiser stands
// on a frame of the same values, in which only the names before it are visible.
func (e *Evaluator) let(c *machine.Call, list value.Value, stack *closure.Frame) *closure.Frame {
	let := e.parseLet(c, list, stack)
	frame := e.push(&let.scope, stack, len(let.scope.Names))
	closure.Unmake(frame.Values)
	for i := range let.bindings {
		soFar := closure.Push(&e.m.Heap, &let.soFar[i], stack, frame.Values)
		v := e.operand(c, let.bindings[i].Expr, soFar)
		if e.m.Dialect.CallerScope && let.bindings[i].Pattern.IsName() {
			e.nameLambda(v, let.scope.Names[let.bindings[i].Pattern.Index], soFar)
		}
		let.bindings[i].Pattern.Bind(&e.m.Heap, v, frame.Values)
	}
	e.pushed(frame)
	return frame
}

// nameLambda tells a lambda that was made on stack its own name, if a caller's binding would hide that.
func (e *Evaluator) nameLambda(v value.Value, name *value.Symbol, stack *closure.Frame) {
	if v.Is(value.KindFunction) && machine.FunctionOf(v).Stack == stack && !stack.InLibrary() && stack.InheritsFromCaller(&e.m.Heap, name) {
		machine.FunctionOf(v).Stack = closure.PushItself(&e.m.Heap, stack, name, v)
	}
}

func (e *Evaluator) parseLet(c *machine.Call, list value.Value, stack *closure.Frame) *parsedLet {
	kept := e.lets.at(c, list, stack)
	if *kept != nil {
		return *kept
	}
	bindings, err := syntax.ParseBindings(&e.m.Heap, list)
	if err != nil {
		panic(err)
	}
	names := bindings.Symbols
	let := &parsedLet{bindings: bindings.List, soFar: make([]closure.Scope, len(bindings.List))}
	let.scope = closure.Scope{Names: names, Visible: len(names), Origin: closure.Let, Pos: c.Pos, Library: stack.InLibrary()}
	for i, binding := range bindings.List {
		let.soFar[i] = let.scope
		if let.soFar[i].Visible = binding.Before; e.m.DialectOn(stack).CallerScope {
			let.soFar[i].Names = names[:binding.Before]
		}
	}
	value.Charge(&e.m.Heap, let, 192*(1+len(bindings.List)))
	*kept = let
	return let
}

// with pushes a copy of an alist.
func (e *Evaluator) with(c *machine.Call, x value.Value, stack *closure.Frame) *closure.Frame {
	alist := e.operand(c, x, stack)
	frame := e.m.PushWith(alist, stack, c.Pos)
	if frame != stack {
		e.pushed(frame)
	}
	return frame
}

// lambda captures the whole stack, by reference.
func (e *Evaluator) lambda(c *machine.Call, operands value.Value, stack *closure.Frame) value.Value {
	kept := e.lambdas.at(c, operands, stack)
	l := *kept
	if l == nil {
		args, body, _ := e.m.Split(operands)
		params, err := syntax.ParseParams(&e.m.Heap, args)
		if err != nil {
			panic(err)
		}
		e.m.Watch(operands)
		l = e.m.NewLambda(params, body, closure.Scope{Label: `\`, Pos: c.Pos, Library: stack.InLibrary()})
		*kept = l
	}
	return e.m.Close(l, stack)
}

// setq sets a global. The C interpreter ignores NIL, and has far fewer names of its own to be left in place by that.
func (e *Evaluator) setq(name *value.Symbol, v value.Value, stack *closure.Frame) value.Value {
	if !v.IsNil() || !e.m.DialectOn(stack).LenientAssign || name.Bound && !name.Set {
		e.m.SetGlobal(name, v)
	}
	return v
}
