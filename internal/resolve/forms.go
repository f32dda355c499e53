package resolve

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/machine/budget"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

func (r *resolver) special(at At, form *machine.Builtin, operands value.Value) Node {
	if form.Form == syntax.Quote {
		if operands.IsNil() {
			r.m.Watch(at.Form)
		}
		return &Const{At: at, Value: operands, Quoted: true}
	}
	r.m.Watch(at.Form)
	forms, plain := r.operands(operands)
	if err := form.Signature.Check(&r.m.Heap, operands); err != nil {
		return r.opaque(at, err)
	}
	if !plain {
		return r.opaque(at, nil)
	}
	switch form.Form {
	case syntax.If:
		return &If{at, r.resolve(forms[0]), r.resolve(forms[1]), r.sequence(forms[2:])}
	case syntax.Rewrite:
		return r.rewritten(at, form, forms)
	case syntax.Prog:
		return &Seq{at, r.all(forms), true}
	case syntax.While:
		return &While{at, r.resolve(forms[0]), r.all(forms[1:])}
	case syntax.And, syntax.Or:
		return &Logic{at, form.Form == syntax.Or, r.all(forms)}
	case syntax.Cond, syntax.Match:
		return r.choice(&Choice{At: at, Match: form.Form == syntax.Match}, forms)
	case syntax.Pipe:
		return &Pipe{at, r.resolve(forms[0]), r.all(forms[1:])}
	case syntax.Escape:
		return &Escape{at, r.resolve(forms[0])}
	case syntax.Wrapper:
		if len(forms) == 0 {
			return &Wrap{at, form, nil, r.sequence(nil)}
		}
		return &Wrap{at, form, r.resolve(forms[0]), r.sequence(forms[1:])}
	case syntax.Let:
		return r.let(at, forms[0], forms[1:])
	case syntax.For, syntax.Collect:
		return r.each(&Each{At: at, Kind: form.Form}, forms[0], forms[1])
	case syntax.Lambda:
		return r.lambda(at, forms[0], operands.Pair().Cdr)
	case syntax.Def:
		return &Def{at, operands}
	case syntax.Setq:
		return &Assign{at, true, &Name{At: r.at(forms[0]), Symbol: forms[0].Symbol()}, r.resolve(forms[1])}
	case syntax.With:
		r.keep()
		return &With{at, r.resolve(forms[0]), operands.Pair().Cdr}
	case syntax.Fluid:
		return r.fluid(at, forms)
	case syntax.None, syntax.Quote:
	}
	panic(syntax.Unhandled(form.Form))
}

// rewritten resolves what a form stands for. The result keeps the form as it
// was written, which is what is evaluated if its head is ever redefined.
func (r *resolver) rewritten(at At, form *machine.Builtin, operands []value.Value) Node {
	meaning, err := budget.Recover(func() value.Value { return form.Rewrite(&r.m.Kit, operands) })
	if err != nil && !err.Kind.Catchable() {
		panic(err)
	} else if err != nil {
		return r.opaque(at, err)
	}
	switch node := r.resolve(meaning).(type) {
	case *If, *Let, *Lambda, *Each, *Escape, *Def:
		node.Where().Form = at.Form
		return node
	default:
		return &Seq{at, []Node{node}, true}
	}
}

func (r *resolver) fluid(at At, forms []value.Value) Node {
	bindings, plain := r.pairs(forms[0])
	if !plain {
		return r.opaque(at, nil)
	}
	node := &Fluid{At: at}
	for _, binding := range bindings {
		node.Names = append(node.Names, binding.Pair().Car.Symbol())
		node.Inits = append(node.Inits, r.resolve(binding.Pair().Cdr))
	}
	node.Body = r.sequence(forms[1:])
	return node
}

// pairs is operands for a list of bindings.
func (r *resolver) pairs(list value.Value) (items []value.Value, plain bool) {
	items, plain = r.operands(list)
	return items, plain && r.watchPairs(items)
}

// watchPairs reports whether all items are plain pairs. An item's cdr is a
// form, so only one that ends at once has to be watched here.
func (r *resolver) watchPairs(items []value.Value) bool {
	for _, item := range items {
		if !item.Is(value.KindPair) {
			return false
		}
		if item.Pair().Cdr.IsNil() {
			r.m.Watch(item)
		}
	}
	return true
}

func (r *resolver) choice(node *Choice, forms []value.Value) Node {
	if !r.watchPairs(forms[1:]) {
		return r.opaque(node.At, nil)
	}
	node.Subject = r.resolve(forms[0])
	for _, form := range forms[1:] {
		clause := Clause{Template: form.Pair().Car}
		if !node.Match && !clause.Template.Is(value.KindWildcard) {
			clause.Predicate = r.resolve(clause.Template)
		}
		clause.Body = r.resolve(form.Pair().Cdr)
		node.Clauses = append(node.Clauses, clause)
	}
	return node
}

func (r *resolver) let(at At, list value.Value, body []value.Value) Node {
	_, plain := r.pairs(list)
	bindings, err := syntax.ParseBindings(&r.m.Heap, list)
	if err != nil || !plain {
		return r.opaque(at, err)
	}
	outer, enter := r.block, r.newFrame(at, bindings)
	node := &Let{At: at}
	for i := range bindings.List {
		binding := &bindings.List[i]
		block := enter(binding.Before)
		node.Inits = append(node.Inits, Init{&binding.Pattern, r.resolve(binding.Expr), block})
	}
	node.Inner = enter(len(bindings.Symbols))
	node.Body = r.sequence(body)
	r.block = outer
	return node
}

func (r *resolver) each(node *Each, list, body value.Value) Node {
	_, plain := r.pairs(list)
	bindings, err := syntax.ParseBindings(&r.m.Heap, list)
	if err != nil || !plain {
		return r.opaque(node.At, err)
	}
	outer := r.block
	node.Pattern, node.Seq = &bindings.List[0].Pattern, r.resolve(bindings.List[0].Expr)
	node.Inner = r.newFrame(node.At, bindings)(len(bindings.Symbols))
	node.Body = r.resolve(body)
	r.block = outer
	return node
}

// newFrame lays out the frame of a let or a loop. It returns a function that
// enters a block on that frame, in which so many of its names are visible.
func (r *resolver) newFrame(at At, bindings *syntax.Bindings) (enter func(visible int) *Block) {
	outer, names := r.block, bindings.Symbols
	frame := &Frame{Names: bindings.Names, Base: r.inputs, Size: len(names)}
	if outer != nil && !outer.Frame.OnHeap {
		frame.Base = outer.Frame.Base + outer.Frame.Size
	}
	scope := closure.Scope{
		Names: names, Origin: closure.Let, Pos: at.Pos, Library: r.library, Static: true, Outer: r.scope(),
	}
	return func(visible int) *Block {
		soFar := scope
		soFar.Visible = visible
		r.enter(&Block{Scope: &soFar, Frame: frame, Outer: outer})
		return r.block
	}
}

func (r *resolver) lambda(at At, args, body value.Value) Node {
	params, err := syntax.ParseParams(&r.m.Heap, args)
	if err != nil {
		return r.opaque(at, err)
	}
	isCallback := value.Same(at.Form, r.callback)
	if !isCallback {
		r.keep()
	}
	scope := closure.Scope{Label: `\`, Pos: at.Pos, Library: r.library, Static: true, Outer: r.scope()}
	return &Lambda{at, r.m.NewLambda(params, body, scope), isCallback}
}
