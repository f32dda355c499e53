package resolve

import (
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/machine/symbols"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// call resolves the operands of a call. Where the callee is likely to want the
// caller's stack the frames are kept; any other callee gets a view of the slots.
func (r *resolver) call(node *Call, forms []value.Value) Node {
	switch {
	case node.Callee.Is(value.KindBuiltin):
		if direct := r.stackBuiltin(node, forms); direct != nil {
			return direct
		}
	case node.Callee.Is(value.KindFunction):
		l := machine.FunctionOf(node.Callee).Lambda
		if evaluated := len(l.Params.Items); l.Params.TakesForms && len(forms) >= evaluated {
			node.Forms, forms = node.Form.Pair().Cdr, forms[:evaluated]
			for range evaluated {
				node.Forms = node.Forms.Pair().Cdr
			}
		}
		if l.Scope.KeepsCaller {
			r.keep()
		}
	}
	node.Args = make([]Node, len(forms))
	for i, form := range forms {
		if i == 0 && onlyCallsBack(node.Callee) {
			r.callback = form
		}
		node.Args[i] = r.resolve(form)
		r.callback = value.Nil()
	}
	return node
}

// onlyCallsBack reports whether fn is a builtin that calls its first argument, and neither keeps it nor passes it on.
func onlyCallsBack(fn value.Value) bool {
	if !fn.Is(value.KindBuiltin) || !machine.NativeOf(fn).Builtin.Standard {
		return false
	}
	switch machine.NativeOf(fn).Builtin.Name {
	case "iter", "iter2", "map", "map2", "foldl", "foldr", "filter", "find", "any?", "all?", "sort",
		"seq:count", "seq:index", "seq:flat-map", "seq:sort-by", "seq:min-by", "seq:max-by", "seq:group-by":
		return true
	}
	return false
}

// stackBuiltin resolves the usual spellings of eval and <-, which need no stack at run time.
func (r *resolver) stackBuiltin(node *Call, forms []value.Value) Node {
	head, named := node.Head.(*Name)
	b := machine.NativeOf(node.Callee).Builtin
	switch {
	case b.Role != kit.UsesStack && b.Role != kit.Evaluates:
		return nil
	case !named || !value.Same(node.Callee, b.Value()):
	case b.Role == kit.Evaluates && len(forms) == 1 && r.m.IsEvalName(head.Symbol):
		if symbols.Assume(head.Symbol, r.library) {
			return r.eval(node.At, forms[0])
		}
	case b.Name == "<-" && len(forms) == 2:
		if name, ok := r.quotedName(forms[0]); ok && symbols.Assume(head.Symbol, r.library) {
			return &Assign{At: node.At, Target: r.name(name), Value: r.resolve(forms[1])}
		}
	}
	r.keep()
	return nil
}

func (r *resolver) eval(at At, code value.Value) Node {
	node := &Eval{At: at, Code: r.resolve(code)}
	if r.survey != nil {
		return node
	}
	for place := (Place{Scope: r.scope(), Block: r.block}); place.Scope != nil; place = place.up(place.Scope.Outer, 1) {
		r.m.Step(place.Distance >> 4 & 1)
		if place.Scope.KeepsCaller {
			place.Index = len(place.Scope.Names)
			node.Caller = &place
			return node
		}
	}
	r.keep()
	return node
}

func (r *resolver) quotedName(form value.Value) (name value.Value, ok bool) {
	if !form.Is(value.KindPair) || !form.Pair().Car.Is(value.KindSymbol) {
		return name, false
	}
	quote, name := form.Pair().Car, form.Pair().Cdr
	_, callee := r.head(quote)
	special := r.m.SpecialForm(callee, name)
	return name, name.Is(value.KindSymbol) && special != nil && special.Form == syntax.Quote &&
		symbols.Assume(quote.Symbol(), r.library)
}
