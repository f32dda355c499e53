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

// Apply calls a function from a builtin. Use a Callback for one that is called often.
func (m *Machine) Apply(fn value.Value, args ...value.Value) value.Value {
	c := m.Top
	if !fn.Is(value.KindFunction) || FunctionOf(fn).Lambda.Direct != len(args) {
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

// set turns a builtin's argument into the function, as a head is.
func (k *Callback) set(m *Machine, v value.Value) {
	if !IsCallable(v) {
		v = m.Callable(v)
	}
	k.caller, k.fn, k.direct = m.Top, v, -1
	if v.Is(value.KindFunction) {
		k.direct = FunctionOf(v).Lambda.Direct
	} else if n := NativeOf(v); len(n.Given) < 2 && n.Builtin.Quick != nil {
		if k.quick = n.Builtin.Quick; len(n.Given) == 1 {
			k.given = &n.Given[0]
		}
	}
}

// Callback returns a new Callback for v. It is small enough to be inlined, and so allocates nothing.
func (m *Machine) Callback(v value.Value) *Callback {
	k := &Callback{}
	k.set(m, v)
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
	} else if RoleOf(k.fn) == Evaluates && NativeOf(k.fn).tied {
		return k.caller.Eval(x, Site{Stack: NativeOf(k.fn).stack})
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
