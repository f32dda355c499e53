package compile

import (
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/machine/symbols"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// stage is a head that cond or |> passes one value to.
type stage struct {
	nodeBase // of the whole form
	head     code
	name     *resolve.Name // if the head is one

	// If the head is still the builtin predicate known, kinds answers for it.
	known value.Value
	kinds kindSet
	// curried is set if the head gives the builtin known, which has a Quick, the first of its two arguments.
	curried *call
}

func (u *unit) stage(form, head resolve.Node, use kit.Use) *stage {
	s := &stage{nodeBase: *u.base(form, use)}
	name, named := head.(*resolve.Name)
	if call, ok := head.(*resolve.Call); ok && u.curriesQuick(call) {
		s.curried, s.known = u.newCall(call, kit.Kept), call.Callee
		return s
	}
	if !named || u.m.IsEvalName(name.Symbol) {
		s.head = u.compile(head, kit.Kept)
		return s
	}
	s.head, s.name = u.lookup(name, false), name
	if fn, _ := symbols.Global(name.Symbol, u.library); fn.Is(value.KindBuiltin) && machine.NativeOf(fn).Builtin.Standard {
		s.known, s.kinds = fn, kindsAccepted(machine.NativeOf(fn).Builtin.Name)
	}
	return s
}

func (u *unit) curriesQuick(call *resolve.Call) bool {
	if len(call.Args) != 1 || !machine.HasQuick(call.Callee) {
		return false
	}
	b := machine.NativeOf(call.Callee).Builtin
	return b.Signature.Min == 2 && b.Form == syntax.None && u.isStandardCall(call, b.Name)
}

func (s *stage) pass(c *machine.Call, v value.Value) value.Value {
	var fn value.Value
	switch {
	case s.curried == nil:
		fn = s.head(c)
	case s.epoch.Over:
		fn = s.curried.crawl(c)
	default:
		first := s.curried.first[0].get(c)()
		if result, ok := machine.NativeOf(s.known).Builtin.Quick(first, v); ok {
			return result
		}
		fn = s.curried.invoke(c, s.known, first)
	}
	if s.kinds != 0 && value.Refers(fn, machine.NativeOf(s.known)) {
		return value.Bool(s.kinds.has(v))
	}
	if fn.Is(value.KindFunction) && machine.FunctionOf(fn).Lambda.Direct == 1 {
		f, g := machine.FunctionOf(fn), s.record(c)
		g.Lambda, g.Env, g.Slots[0] = f.Lambda, f.Stack, v
		return s.finish(g)
	}
	if kit.IsCallable(fn) {
		if arity := machine.ArityOf(fn); !arity.Exceeded(1) && !needsStack(fn, arity) {
			return s.invoke(c, fn, v)
		}
	}
	if fn.IsNil() && s.name != nil {
		fn = s.name.Form // evaluated again, to tell an unbound name from one that is NIL
	}
	return s.within(c, func() value.Value {
		return c.Pass(fn, []value.Value{v}, machine.Site{Stack: s.stack(c), Use: s.here.Use()})
	})
}

func (u *unit) pipe(node *resolve.Pipe, use kit.Use) code {
	defer u.nested(2)()
	s, subject := u.base(node, use), u.operand(node.Subject, kit.Kept)
	stages := make([]*stage, len(node.Stages))
	for i, head := range node.Stages {
		if i < len(stages)-1 {
			stages[i] = u.stage(node, head, kit.Kept)
		} else {
			stages[i] = u.stage(node, head, use)
		}
	}
	return func(c *machine.Call) value.Value {
		if s.epoch.Over {
			return s.crawl(c)
		}
		v := subject.get(c)()
		for _, next := range stages {
			v = next.pass(c, v)
		}
		return v
	}
}

func (u *unit) choice(node *resolve.Choice, use kit.Use) code {
	if node.Match {
		return u.match(node, use)
	}
	defer u.nested(1)()
	type clause struct {
		predicate *stage
		body      code
	}
	s, subject := u.base(node, use), u.operand(node.Subject, kit.Kept)
	clauses := make([]clause, len(node.Clauses))
	for i, written := range node.Clauses {
		if clauses[i].body = u.compile(written.Body, use); written.Predicate != nil {
			clauses[i].predicate = u.stage(node, written.Predicate, kit.Tested)
		}
	}
	return func(c *machine.Call) value.Value {
		if s.epoch.Over {
			return s.crawl(c)
		}
		v := subject.get(c)()
		for _, next := range clauses {
			if next.predicate == nil || !next.predicate.pass(c, v).IsNil() {
				return next.body(c)
			}
		}
		return value.Nil()
	}
}
