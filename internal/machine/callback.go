package machine

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

// HasQuick reports whether fn is a builtin with a Quick.
func HasQuick(fn value.Value) bool {
	return fn.Is(value.KindBuiltin) && NativeOf(fn).Builtin.Quick != nil
}

// quickly calls a builtin or a partial through its Quick, if it can.
func quickly(fn value.Value, args []value.Value) (value.Value, bool) {
	switch n := NativeOf(fn); {
	case n.Builtin.Quick == nil || len(n.Given)+len(args) != 2:
		return value.Nil(), false
	case len(n.Given) > 0:
		return n.Builtin.Quick(n.Given[0], args[0])
	default:
		return n.Builtin.Quick(args[0], args[1])
	}
}

// callbackStack is the stack on which a builtin calls a function.
func (m *Machine) callbackStack() *closure.Frame {
	if m.Dialect.CallerScope {
		return m.Top.Env.Dynamic()
	}
	return nil
}

// Callable turns a builtin's argument into a function, as a head is.
func (m *Machine) Callable(v value.Value) value.Value { return m.MustHead(v, m.callbackStack()) }

// CallWith calls a function from a builtin.
func (m *Machine) CallWith(fn value.Value, args []value.Value) value.Value {
	return m.Top.Pass(fn, args, Site{Stack: m.callbackStack()})
}

// Call1 is CallWith for one argument, and faster.
func (m *Machine) Call1(fn, x value.Value) value.Value {
	c := m.Top
	switch {
	case fn.Is(value.KindFunction) && FunctionOf(fn).Lambda.Direct == 1:
		f, g := FunctionOf(fn), c.Push(CallCost)
		g.Lambda, g.Env, g.Slots[0] = f.Lambda, f.Stack, x
		result := g.Start()()
		m.Top = c
		return result
	case fn.Is(value.KindPartial):
		if n := NativeOf(fn); len(n.Given) == 1 && n.Builtin.Quick != nil {
			if result, ok := n.Builtin.Quick(n.Given[0], x); ok {
				return result
			}
		}
	case fn.Is(value.KindBuiltin) && NativeOf(fn).Builtin.QuickOne != nil:
		if result, ok := NativeOf(fn).Builtin.QuickOne(x); ok {
			return result
		}
	case fn.Is(value.KindBuiltin) && NativeOf(fn).tied:
		return c.Eval(x, Site{Stack: NativeOf(fn).stack})
	}
	return m.CallWith(fn, []value.Value{x})
}

// Call2 is CallWith for two arguments, and faster.
func (m *Machine) Call2(fn, x, y value.Value) value.Value {
	if c := m.Top; fn.Is(value.KindFunction) && FunctionOf(fn).Lambda.Direct == 2 {
		f, g := FunctionOf(fn), c.Push(CallCost)
		g.Lambda, g.Env, g.Slots[0], g.Slots[1] = f.Lambda, f.Stack, x, y
		result := g.Start()()
		m.Top = c
		return result
	}
	if HasQuick(fn) {
		if result, ok := NativeOf(fn).Builtin.Quick(x, y); ok {
			return result
		}
	}
	return m.CallWith(fn, []value.Value{x, y})
}

// About tells a builtin of a callable.
func (m *Machine) About(fn value.Value) kit.Function {
	inLibrary := fn.Is(value.KindFunction) && FunctionOf(fn).Lambda.Scope.Library
	return kit.Function{Name: NameOf(fn), Required: ArityOf(fn).Min, InLibrary: inLibrary}
}
