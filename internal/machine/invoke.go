package machine

import (
	"slices"

	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// Site is where a call is made.
type Site struct {
	Stack *closure.Frame
	Use   kit.Use // with kit.Tail, the call may be left Pending in the caller's record
}

// Invoke calls fn from c with no more arguments than it takes, and the
// unevaluated forms after them. Too few arguments curry.
func (c *Call) Invoke(fn value.Value, args []value.Value, forms value.Value, site Site) value.Value {
	c.M.Top = c
	if !fn.Is(value.KindFunction) {
		return c.invokeNative(fn, args, site)
	}
	if f := FunctionOf(fn); len(args) < len(f.Lambda.Params.Items) {
		if len(args) > 0 {
			fn = c.M.curry(f, args)
		}
		return c.judge(fn, len(args) > 0)
	}
	return c.finish(c.load(FunctionOf(fn), args, forms, site))
}

// recordFor returns the record in which a call from c runs: c itself for a tail call.
func (c *Call) recordFor(site Site) *Call {
	if site.Use != kit.Tail {
		return c.Push(invokeCost)
	}
	c.Release(0)
	return c
}

func (c *Call) finish(loaded *Call) value.Value {
	if loaded == c {
		return Pending()
	}
	result := loaded.Run()
	c.M.Top = c
	return result
}

func (c *Call) load(f *Function, args []value.Value, forms value.Value, site Site) *Call {
	m, l, env, given := c.M, f.Lambda, f.Stack, args
	if m.Dialect.CallerScope {
		if l.Scope.Library {
			env = closure.Bridge(&m.Heap, env, site.Stack.Dynamic())
		} else {
			env = closure.Over(&m.Heap, l.Scope, env, site.Stack.Dynamic())
		}
	}
	var extra []value.Value
	if l.Params.Gathers {
		args, extra = args[:len(l.Params.Items)], []value.Value{m.List(args[len(l.Params.Items):]...)}
	} else if l.Params.TakesForms {
		extra = []value.Value{forms, closure.Hold(site.Stack)}[:l.Inputs()-len(args)]
	}
	if l.Packed {
		args, extra = []value.Value{m.pack(args, extra)}, nil
	}
	g := c.recordFor(site)
	g.Lambda, g.Env = l, env
	for i, arg := range args { //nolint:staticcheck // copy calls the runtime, which is slower for so few
		g.Slots[i] = arg
	}
	for i, input := range extra {
		g.Slots[len(args)+i] = input
	}
	m.releaseArguments(given)
	return g
}

func (m *Machine) pack(args, extra []value.Value) value.Value {
	var list value.ListBuilder
	for _, arg := range args {
		list.Add(&m.Heap, arg)
	}
	return list.EndWith(m.List(extra...))
}

func (c *Call) invokeNative(fn value.Value, args []value.Value, site Site) value.Value {
	n := NativeOf(fn)
	b, count := n.Builtin, len(n.Given)+len(args)
	if result, ok := quickly(fn, args); ok {
		return result
	}
	switch {
	case count < b.Signature.Min:
		return c.judge(c.M.partial(fn, args), len(args) > 0)
	case b.Role == kit.Evaluates:
		return c.invokeEval(n, args, site)
	}
	g := c.PushBuiltin(b, 0, count)
	all := g.Slots[:]
	if count > len(all) {
		all = make([]value.Value, count)
		copy(g.Slots[copy(g.Slots[:], n.Given):], args)
	}
	copy(all, n.Given)
	for i, arg := range args {
		all[len(n.Given)+i] = arg
	}
	c.M.releaseArguments(args)
	g.Env = site.Stack
	result := g.RunBuiltin(b, all[:count])
	c.M.Top = c
	return result
}

func (m *Machine) partial(fn value.Value, args []value.Value) value.Value {
	if len(args) == 0 {
		return fn
	}
	n := NativeOf(fn)
	both := &struct {
		Native
		first [1]value.Value
	}{Native: *n}
	both.Given = append(append(both.first[:0], n.Given...), args...)
	return m.nativeValue(&both.Native)
}

// invokeEval gives eval the stack where its name was written, or under --compat that of its caller.
func (c *Call) invokeEval(n *Native, args []value.Value, site Site) value.Value {
	if n.tied || !c.M.Dialect.CallerScope {
		site.Stack = n.stack
	} else {
		site.Stack = site.Stack.Dynamic()
	}
	return c.M.Evaluator.Eval(slices.Clone(args), site) // The copy keeps every caller's arguments off the heap.
}

// Eval evaluates x on the site's stack, as a call from c.
func (c *Call) Eval(x value.Value, site Site) value.Value {
	g, pos := c.recordFor(site), c.At.Pos()
	if c.Lambda.builtin {
		pos = 0
	}
	g.LoadEval(x, site.Stack, pos)
	return c.finish(g)
}

// LoadEval makes c a call of eval. Built code is reported at pos.
func (c *Call) LoadEval(x value.Value, stack *closure.Frame, pos value.Pos) {
	c.Lambda, c.Env, c.Slots[0], c.At = &evalLambda, stack, x, At(pos)
}

// LoadPart is LoadEval for a form of the caller's own, which a backtrace shows as part of that call.
func (c *Call) LoadPart(x value.Value, stack *closure.Frame, pos value.Pos) {
	c.LoadEval(x, stack, pos)
	c.Lambda = &partLambda
}

// Eval evaluates x on a stack, for a value that is kept.
func (m *Machine) Eval(x value.Value, stack *closure.Frame) value.Value {
	c, at := m.Top, m.Top.At
	c.At = at.Then(0, kit.Kept)
	v := c.Eval(x, Site{Stack: stack})
	c.At = at
	return v
}

// Pass calls fn with values. Whatever takes unevaluated operands receives them quoted.
func (c *Call) Pass(fn value.Value, args []value.Value, site Site) value.Value {
	m := c.M
	m.Top = c
	fn = m.MustHead(fn, site.Stack)
	if fn.Is(value.KindBuiltin) && NativeOf(fn).Builtin.Fn == nil && NativeOf(fn).Builtin.Form != syntax.None {
		return c.Eval(m.Cons(fn, m.quoteAll(m.Intern("quote").Library, args)), site)
	}
	switch arity := ArityOf(fn); {
	case arity.Exceeded(len(args)) && m.DialectOn(site.Stack).LenientCalls:
		return value.Nil()
	case arity.Exceeded(len(args)):
		panic(TooMany(NameOf(fn), arity, len(args)))
	case arity.TakesForms && len(args) > arity.Max:
		return c.Invoke(fn, args[:arity.Max], m.quoteAll(m.Symbol("quote"), args[arity.Max:]), site)
	}
	return c.Invoke(fn, args, value.Nil(), site)
}

func (m *Machine) quoteAll(quote value.Value, args []value.Value) value.Value {
	var forms value.ListBuilder
	for _, arg := range args {
		forms.Add(&m.Heap, m.Cons(quote, arg))
	}
	return forms.List()
}
