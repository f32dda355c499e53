package machine

import (
	"strings"

	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// maxViews bounds Go's stack when the view of one function needs that of the next.
const maxViews = 500

// View returns a function as a new list, (ARGS CLOSURE . BODY).
func (m *Machine) View(v value.Value) value.Value {
	if v.Is(value.KindPartial) {
		return m.viewPartial(NativeOf(v))
	}
	f := FunctionOf(v)
	if f.Lambda.viewing {
		panic(value.Errorf(value.TypeError, "the list is circular: conc has made a function end in itself"))
	}
	if m.views >= maxViews {
		panic(value.Errorf(value.DepthError, "conc has joined more than %d functions end to end", maxViews))
	}
	f.Lambda.viewing, m.views = true, m.views+1
	defer func() { f.Lambda.viewing, m.views = false, m.views-1 }()
	var later map[*value.Symbol]bool
	if f.Stack.HasLater() {
		later = syntax.Mentioned(&m.Heap, f.Lambda.Body)
		for _, name := range f.Lambda.Params.Symbols {
			delete(later, name)
		}
	}
	return m.Cons(m.copyList(f.Lambda.Params.Form), m.Cons(f.Stack.View(&m.Heap, later), m.copyList(f.Lambda.Body)))
}

// viewPartial shows (+ 1) as ((b) (((a . 1))) (<builtin +> a b)).
func (m *Machine) viewPartial(n *Native) value.Value {
	var given, rest, call value.ListBuilder
	call.Add(&m.Heap, n.Builtin.Value())
	for i, parameter := range n.Builtin.required {
		name := m.Symbol(strings.ToLower(parameter))
		call.Add(&m.Heap, name)
		if i < len(n.Given) {
			given.Add(&m.Heap, m.Cons(name, n.Given[i]))
		} else {
			rest.Add(&m.Heap, name)
		}
	}
	return m.List(rest.List(), m.List(given.List()), call.List())
}

// FunctionFromList makes a function of a plain list of the shape (ARGS CLOSURE . BODY).
func (m *Machine) FunctionFromList(list value.Value) (function value.Value, ok bool) {
	args, rest, _ := m.Split(list)
	frames, body, ok := m.Split(rest)
	if !ok || args.Is(value.KindSymbol) && args.Symbol().Name == `\` {
		return value.Nil(), false
	}
	stack, ok := closure.FromList(&m.Heap, frames)
	if _, end := m.Measure(body); !ok || !end.IsNil() {
		return value.Nil(), false
	}
	params, err := syntax.ParseParams(&m.Heap, args)
	if err != nil {
		return value.Nil(), false
	}
	return m.Close(m.NewLambda(params, body, closure.Scope{Label: `\`, Pos: list.Pos()}), stack), true
}
