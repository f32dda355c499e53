package machine

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/value"
)

// Quick does a builtin's work on two operands in the cases where that cannot
// fail, take long or depend on the dialect. For any others it returns false.
type Quick func(a, b value.Value) (value.Value, bool)

// HasQuick reports whether fn is a builtin with a Quick.
func HasQuick(fn value.Value) bool {
	return fn.Is(value.KindBuiltin) && NativeOf(fn).Builtin.Quick != nil
}

// QuickOf returns the Quick of a builtin or a partial that has two operands
// once it is given count more, and those it has already. Otherwise it returns nil.
func QuickOf(fn value.Value, count int) (quick Quick, given []value.Value) {
	if !fn.Is(value.KindBuiltin) && !fn.Is(value.KindPartial) || len(NativeOf(fn).Given)+count != 2 {
		return nil, nil
	}
	return NativeOf(fn).Builtin.Quick, NativeOf(fn).Given
}

// quickly calls fn through its Quick, if it can.
func quickly(fn value.Value, args []value.Value) (value.Value, bool) {
	switch quick, given := QuickOf(fn, len(args)); {
	case quick == nil:
		return value.Nil(), false
	case len(given) > 0:
		return quick(given[0], args[0])
	default:
		return quick(args[0], args[1])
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

// Apply calls a function from a builtin. Use a Callback for one that is called often.
func (m *Machine) Apply(fn value.Value, args ...value.Value) value.Value {
	c := m.Top
	if !fn.Is(value.KindFunction) || FunctionOf(fn).Lambda.Direct != len(args) {
		if result, ok := quickly(fn, args); ok {
			return result
		}
		if RoleOf(fn) == Evaluates && NativeOf(fn).tied && len(args) == 1 {
			return c.Eval(args[0], Site{Stack: NativeOf(fn).stack})
		}
		return c.Pass(fn, args, Site{Stack: m.callbackStack()})
	}
	f, g := FunctionOf(fn), c.Push(CallCost)
	g.Lambda, g.Env = f.Lambda, f.Stack
	for i, arg := range args { //nolint:staticcheck // copy calls the runtime, which is slower for so few
		g.Slots[i] = arg
	}
	result := g.Run()
	m.Top = c
	return result
}

// Callback is a function that the running builtin calls again and again, with one or two arguments.
type Callback struct {
	caller *Call
	fn     value.Value
	direct int // as in Lambda
	quick  Quick
	given  *value.Value // the first operand of quick, if fn is a partial
}

// Callback turns a builtin's argument into a function, as a head is.
func (m *Machine) Callback(v value.Value) Callback {
	k := Callback{caller: m.Top, fn: m.Callable(v), direct: -1}
	if k.fn.Is(value.KindFunction) {
		k.direct = FunctionOf(k.fn).Lambda.Direct
	} else if n := NativeOf(k.fn); len(n.Given) < 2 {
		if k.quick = n.Builtin.Quick; k.quick != nil && len(n.Given) == 1 {
			k.given = &n.Given[0]
		}
	}
	return k
}

// Call1 calls the function with one argument.
func (k *Callback) Call1(x value.Value) value.Value {
	if k.direct == 1 {
		f, g := FunctionOf(k.fn), k.caller.Push(CallCost)
		g.Lambda, g.Env, g.Slots[0] = f.Lambda, f.Stack, x
		result := g.Run()
		k.caller.M.Top = k.caller
		return result
	}
	if k.given != nil {
		if result, ok := k.quick(*k.given, x); ok {
			return result
		}
	}
	return k.caller.M.Apply(k.fn, x)
}

// Call2 calls the function with two arguments.
func (k *Callback) Call2(x, y value.Value) value.Value {
	if k.direct == 2 {
		f, g := FunctionOf(k.fn), k.caller.Push(CallCost)
		g.Lambda, g.Env, g.Slots[0], g.Slots[1] = f.Lambda, f.Stack, x, y
		result := g.Run()
		k.caller.M.Top = k.caller
		return result
	}
	if k.quick != nil && k.given == nil {
		if result, ok := k.quick(x, y); ok {
			return result
		}
	}
	return k.caller.M.Apply(k.fn, x, y)
}
