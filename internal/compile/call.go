package compile

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// call is a call node. It looks at its head each time.
type call struct {
	head   operand
	global *value.Value // where the head is if it is a global, and otherwise a NIL
	nodeBase
	first [maxOperands]operand // a copy of the first args, one load nearer
	args  []operand
	named bool // evaluating the head again has no effect
}

func (u *unit) call(node *resolve.Call, use kit.Use) code {
	if name := u.primitive(node); name != "" {
		return u.inline(node, name, use)
	}
	name, named := node.Head.(*resolve.Name)
	if named && u.m.IsEvalName(name.Symbol) {
		return u.callEvalName(node, name, use)
	}
	if named && name.Symbol.Name == "not" { // Whether its operand is tested depends on what the name means when it runs.
		return u.base(node, use).crawl
	}
	n := u.newCall(node, use)
	if n.named = named; named {
		if n.head = u.location(name); name.Later != nil { // indirect deals with one that is not made
			n.head = u.route(name.Block, &name.Later[0]).operand
		}
		n.head.run = u.lookup(name, false)
	} else if constant, ok := node.Head.(*resolve.Const); ok && constant.Value.Is(value.KindBuiltin) && !constant.Quoted {
		n.head, named = constantOperand(constant.Value), true // A rewrite has put it there.
	} else {
		n.head = operand{shape: computed, run: u.compile(node.Head, kit.Kept)}
	}
	switch {
	case u.leaves[node]:
		return u.leave(n)
	case kit.IsCallable(node.Callee) && machine.ArityOf(node.Callee).TakesForms:
		return callWithForms(n, node)
	case node.Callee.Is(value.KindBuiltin) && named && n.isPlain(node.Callee):
		if lambda := callbackOf(node); lambda != nil {
			return callWithCallback(&callbackNode{call: n, native: machine.NativeOf(node.Callee), lambda: lambda.Code})
		}
		return specialiseBuiltin(n, node.Callee)
	}
	return specialiseCall(n)
}

func (u *unit) newCall(node *resolve.Call, use kit.Use) *call {
	n := &call{nodeBase: *u.base(node, use)}
	defer u.nested(2)() // the slow paths evaluate arguments from further down
	n.args = u.operands(node.Args)
	copy(n.first[:], n.args)
	return n
}

// callEvalName compiles the calls of eval that are no resolve.Eval.
func (u *unit) callEvalName(node *resolve.Call, name *resolve.Name, use kit.Use) code {
	if kit.IsCallable(node.Callee) && machine.ArityOf(node.Callee).TakesForms {
		return u.base(node, use).crawl
	}
	n := u.newCall(node, use)
	n.named, n.head = true, operand{shape: computed, run: u.evalName(name, false)}
	return specialiseCall(n)
}

// isPlain reports whether fn takes all the arguments evaluated, and has no use for the stack.
func (n *call) isPlain(fn value.Value) bool {
	arity := machine.ArityOf(fn)
	return !arity.Exceeded(len(n.args)) && !needsStack(fn, arity)
}

func needsStack(fn value.Value, arity machine.Arity) bool {
	if fn.Is(value.KindFunction) {
		return arity.TakesForms
	}
	b := machine.NativeOf(fn).Builtin
	return b.Role == kit.UsesStack || b.Form != syntax.None && fn.Is(value.KindBuiltin)
}

// indirect goes on with a call whose head has any value at all.
func (n *call) indirect(c *machine.Call, fn value.Value) value.Value {
	if !closure.IsMade(fn) {
		fn = n.head.run(c)
	}
	if len(n.args) == 2 && machine.HasQuick(fn) && !n.epoch.Over {
		return n.quickly(c, fn)
	}
	if !kit.IsCallable(fn) {
		if n.named && fn.IsNil() {
			return n.crawl(c) // to tell an unbound name from one that is NIL
		}
		fn = n.within(c, func() value.Value { return c.M.MustHead(fn, n.stack(c)) })
	}
	if !n.isPlain(fn) || n.epoch.Over {
		n.retire()
		return n.crawlForm(c, c.M.Cons(fn, n.Form.Pair().Cdr))
	}
	args := make([]value.Value, 0, 4)
	for i := range n.args {
		args = append(args, n.args[i].get(c)())
	}
	return n.invoke(c, fn, args...)
}

// quickly calls a builtin that has a Quick with two arguments.
func (n *call) quickly(c *machine.Call, fn value.Value) value.Value {
	x := n.first[0].get(c)()
	y := n.first[1].get(c)()
	if v, ok := machine.NativeOf(fn).Builtin.Quick(x, y); ok {
		return v
	}
	return n.invoke(c, fn, x, y)
}

// partial calls a curried builtin with one argument.
func (n *call) partial(c *machine.Call, fn value.Value) value.Value {
	native := machine.NativeOf(fn)
	if native.Builtin.Quick == nil || len(native.Given) != 1 {
		return n.indirect(c, fn)
	}
	x := n.first[0].get(c)()
	if v, ok := native.Builtin.Quick(native.Given[0], x); ok {
		return v
	}
	return n.invoke(c, fn, x)
}

// maxFixed is how many evaluated arguments callWithForms can pass before the forms.
const maxFixed = 3

// callWithForms expects a function that takes unevaluated arguments, for which
// the resolver has left the later operands out.
//
//go:noinline
func callWithForms(n *call, node *resolve.Call) code {
	if len(n.args) > maxFixed {
		return n.crawl
	}
	forms := node.Forms
	return func(c *machine.Call) value.Value {
		fn := *n.head.address
		if !fn.Is(value.KindFunction) {
			return n.crawl(c)
		}
		l := machine.FunctionOf(fn).Lambda
		if !l.Params.TakesForms || len(l.Params.Items) != len(n.args) || n.epoch.Over {
			return n.crawl(c)
		}
		var args [maxFixed]value.Value
		for i := range n.args {
			args[i] = n.args[i].get(c)()
		}
		var caller value.Value
		if l.Scope.KeepsCaller {
			caller = closure.Hold(n.stack(c))
		}
		g := n.record(c)
		for i := range n.args {
			g.Slots[i] = args[i]
		}
		g.Lambda, g.Env, g.Slots[len(n.args)], g.Slots[len(n.args)+1] = l, machine.FunctionOf(fn).Stack, forms, caller
		return n.finish(g)
	}
}
