package check

import (
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// shape is what is known of how a value takes arguments. Its zero is nothing.
type shape struct {
	machine.Arity
	known bool
}

func takesAnyForms() shape { return shape{machine.Arity{TakesForms: true}, true} }

// or returns a shape that allows every call that either allows.
func (a shape) or(b shape) shape {
	switch {
	case a.TakesForms && (!b.TakesForms || a.Max < b.Max):
		return a
	case b.TakesForms:
		return b
	case !a.known || !b.known:
		return shape{}
	case a.Max < 0 || b.Max < 0:
		return shape{machine.Arity{Min: min(a.Min, b.Min), Max: -1}, true}
	}
	return shape{machine.Arity{Min: min(a.Min, b.Min), Max: max(a.Max, b.Max)}, true}
}

// given returns the shape of a call's result, which is only known if the call curries.
func (a shape) given(count int) shape {
	if count >= a.Min {
		return shape{}
	}
	if a.Min -= count; a.Max >= 0 {
		a.Max -= count
	}
	return a
}

func define(globals map[*value.Symbol]shape, name *value.Symbol, s shape) {
	if other, ok := globals[name]; ok {
		s = s.or(other)
	}
	globals[name] = s
}

// collect gives each global a shape that fits all the values it may have.
func collect(globals map[*value.Symbol]shape, definitions []definition) {
	for _, d := range definitions {
		if !d.changes {
			define(globals, d.name, d.shape)
		}
	}
	for _, d := range definitions {
		if _, defined := globals[d.name]; !defined {
			continue
		}
		define(globals, d.name, d.shape)
		if d.alias == nil {
			continue
		}
		if s := globals[d.alias].or(shapeOfValue(d.alias.Global)); s.TakesForms {
			define(globals, d.name, s)
		}
	}
}

func specialForm(v value.Value) syntax.Form {
	if v.Is(value.KindBuiltin) {
		return machine.NativeOf(v).Builtin.Form
	}
	return syntax.None
}

// shapeOfValue returns the shape of one of the library's values.
func shapeOfValue(v value.Value) shape {
	switch specialForm(v) {
	case syntax.Quote, syntax.Cond, syntax.Match, syntax.Let, syntax.Lambda, syntax.Def, syntax.Setq, syntax.With, syntax.Fluid:
		return takesAnyForms()
	}
	if kit.IsCallable(v) { // the operands of if and the like are all code
		return shape{machine.ArityOf(v), true}
	}
	return shape{}
}

// callee is what is known of the value of a node.
type callee struct {
	shape
	// name and binding say where the shape comes from: it holds only while they keep their value.
	name    *value.Symbol
	binding *binding
	curried bool
}

func (p *program) calleeOf(node resolve.Node) callee {
	switch node := node.(type) {
	case *resolve.Lambda:
		return callee{shape: p.shapeOfParams(node.Code.Params.Form)}
	case *resolve.Call:
		fn := p.calleeOf(node.Head)
		fn.shape, fn.curried = fn.given(len(node.Args)), true
		return fn
	case *resolve.Name:
		if node.Symbol == p.hole {
			return callee{shape: takesAnyForms()}
		}
		if node.IsGlobal() {
			s, _ := p.global(node.Symbol)
			return callee{shape: s, name: node.Symbol}
		}
		b := p.bindingOf(node)
		if s, global := p.global(node.Symbol); node.Local == nil && (global || len(node.Later) > 1) {
			return callee{shape: b.shape.or(s).or(shape{})} // which one is called depends on the time
		}
		return callee{shape: b.shape, name: node.Symbol, binding: b}
	}
	return callee{}
}

// spellsFormTaker reports whether quoted data could be called, and then take forms.
func (p *program) spellsFormTaker(data value.Value) bool {
	if data.Is(value.KindSymbol) {
		s, _ := p.global(data.Symbol())
		return s.TakesForms
	}
	first, rest, _ := p.m.Split(data)
	second := p.m.Car(rest)
	if headName(data) == `\` {
		return p.shapeOfParams(second).TakesForms
	}
	_, end := p.m.Measure(first)
	return end.Is(value.KindSymbol) && p.m.Cdr(rest).IsCell() && (second.IsNil() || p.m.Car(second).IsCell())
}
