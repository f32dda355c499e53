package eval

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// let pushes a frame and makes its bindings in order. Each initialiser stands
// on a frame of the same values, in which only those before it are visible.
func (e *Evaluator) let(c *machine.Call, list value.Value, stack *closure.Frame) *closure.Frame {
	bindings, err := syntax.ParseBindings(&e.m.Heap, list)
	if err != nil {
		panic(err)
	}
	names := bindings.Symbols
	scope := &closure.Scope{Names: names, Visible: len(names), Origin: closure.Let, Pos: c.Pos, Library: stack.InLibrary()}
	frame := e.push(scope, stack, len(names))
	value.Charge(&e.m.Heap, scope, 128)
	closure.Unmake(frame.Values)
	for _, binding := range bindings.List {
		sofar := *scope
		sofar.Visible = binding.Before
		if e.m.DialectOn(stack).CallerScope {
			sofar.Names = names[:binding.Before]
		}
		v := e.operand(c, binding.Expr, closure.Push(&e.m.Heap, &sofar, stack, frame.Values))
		binding.Pattern.Bind(&e.m.Heap, v, frame.Values)
	}
	e.pushed(frame)
	return frame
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
func (e *Evaluator) lambda(c *machine.Call, args, body value.Value, stack *closure.Frame) value.Value {
	params, err := syntax.ParseParams(&e.m.Heap, args)
	if err != nil {
		panic(err)
	}
	scope := closure.Scope{Label: `\`, Pos: c.Pos, Library: stack.InLibrary()}
	return e.m.Close(e.m.NewLambda(params, body, scope), stack)
}

// setq sets a global. The C interpreter ignores NIL, and has far fewer names of its own to be left in place by that.
func (e *Evaluator) setq(name *value.Symbol, v value.Value, stack *closure.Frame) value.Value {
	if !v.IsNil() || !e.m.DialectOn(stack).LenientAssign || name.Bound && !name.Set {
		e.m.SetGlobal(name, v)
	}
	return v
}
