package machine

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// curried is a lambda split in two: the parameters that were given, and a lambda of the rest.
type curried struct {
	given *syntax.Params
	scope *closure.Scope
	rest  *Lambda
}

func (m *Machine) curry(f *Function, args []value.Value) value.Value {
	l := f.Lambda
	m.Captures++
	if l.curried == nil {
		l.curried = make([]*curried, len(l.Params.Items))
	}
	split := l.curried[len(args)]
	if split == nil {
		split = m.splitLambda(l, len(args))
		l.curried[len(args)] = split
	}
	rest, values := m.CloseOver(split.rest, split.scope, f.Stack, len(split.scope.Names))
	for i, arg := range args {
		split.given.Items[i].Bind(&m.Heap, arg, values)
	}
	return rest
}

func (m *Machine) splitLambda(l *Lambda, count int) *curried {
	var first value.ListBuilder
	forms := m.Walk(l.Params.Form)
	for range count {
		form, _ := forms.Next()
		first.Add(&m.Heap, form)
	}
	given, rest := m.mustParseParams(first.List()), m.mustParseParams(forms.Rest)
	scope := *l.Scope
	scope.Origin, scope.Names, scope.Visible, scope.KeepsCaller = closure.Curry, given.Symbols, len(given.Symbols), false
	inner := *l.Scope
	inner.Outer = &scope
	split := &curried{given, &scope, m.NewLambda(rest, l.Body, inner)}
	split.rest.Doc, split.rest.from = l.Doc, l
	return split
}

// uncurried returns the lambda as it was written.
func (l *Lambda) uncurried() *Lambda {
	for l.from != nil {
		l = l.from
	}
	return l
}

func (m *Machine) mustParseParams(form value.Value) *syntax.Params {
	params, err := syntax.ParseParams(&m.Heap, form)
	if err != nil {
		panic(err)
	}
	return params
}
