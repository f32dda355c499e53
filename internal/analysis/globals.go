package analysis

import (
	"iter"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// This file finds the globals, and how each takes its arguments. Both must be
// known before any form is walked, since they decide which operands are code.
// So it goes by spelling, and includes what is quoted or passed unevaluated.

// Definition is one place that may give a global a value.
type Definition struct {
	Name   *value.Symbol
	File   *File
	Offset int // of the top-level form that it stands in
	// Changes is set for <-, which needs a binding and makes none.
	Changes bool
	Loads   bool // it is a load of one of the library's modules

	arity Arity
	alias *value.Symbol // set for (setq NAME ALIAS)
}

// firstSight says how a file first mentions one of the library's names.
type firstSight uint8

const (
	unseen firstSight = iota
	asUse
	asDefinition // a top-level def, so the file never sees the library's value
)

// parts yields a form and every car and cdr in it, in the order they are written.
func parts(form value.Value) iter.Seq[value.Value] {
	return partsOf(form, func(part value.Value) value.Value { return part })
}

// partsOf is parts, with each list replaced by what meaning gives for it.
func partsOf(form value.Value, meaning func(value.Value) value.Value) iter.Seq[value.Value] {
	return func(yield func(value.Value) bool) {
		for todo := append(make([]value.Value, 0, 16), form); len(todo) > 0; {
			next := meaning(todo[len(todo)-1])
			if todo = todo[:len(todo)-1]; !yield(next) {
				return
			}
			if next.Is(value.KindPair) {
				todo = append(todo, next.Pair().Cdr, next.Pair().Car)
			}
		}
	}
}

// headName returns the name that a list starts with, or "". A rewrite puts the builtin itself there.
func headName(form value.Value) string {
	switch {
	case !form.Is(value.KindPair):
	case form.Pair().Car.Is(value.KindSymbol):
		return form.Pair().Car.Symbol().Name
	case form.Pair().Car.Is(value.KindBuiltin):
		return machine.NameOf(form.Pair().Car)
	}
	return ""
}

// rewritten returns what a list stands for, if it starts with a form that is defined by a rewrite.
func (a *Analysis) rewritten(form value.Value) value.Value {
	for form.Is(value.KindPair) {
		m, head, operands := a.Machine, form.Pair().Car, form.Pair().Cdr
		if head.Is(value.KindSymbol) && head.Pos() != form.Pos() { // In the middle of a list the two are equal.
			head = head.Symbol().Global
		}
		b := m.SpecialForm(head, operands)
		if b == nil || b.Rewrite == nil || b.Signature.Check(&m.Heap, operands) != nil {
			break
		}
		meaning, err := m.Catch(func() value.Value { return b.Rewrite(&m.Kit, m.Slice(operands)) })
		if err != nil {
			break
		}
		form = meaning
	}
	return form
}

// scanDefinitions looks at the tails of lists too, since (x . (setq y 1)) is read as (x setq y 1).
func (a *Analysis) scanDefinitions(f *File, top topForm) {
	m := a.Machine
	sees := func(name value.Value, how firstSight) {
		if name.Is(value.KindSymbol) && name.Symbol().Bound && f.first[name.Symbol()] == unseen {
			f.first[name.Symbol()] = how
		}
	}
	defines := func(name value.Value, d Definition) {
		if name.Is(value.KindSymbol) {
			if d.Name, d.File, d.Offset = name.Symbol(), f, top.item.Start; top.guessed {
				d.arity = takesAnyForms()
			}
			f.definitions = append(f.definitions, d)
		}
	}
	if form := a.rewritten(top.form); headName(form) == "def" {
		sees(m.Car(m.Cdr(form)), asDefinition)
	}
	for part := range partsOf(top.form, a.rewritten) {
		sees(part, asUse)
		head := headName(part)
		if !definesGlobals(head) && head != "<-" {
			continue
		}
		name, second := m.Car(m.Cdr(part)), m.Car(m.Cdr(m.Cdr(part)))
		switch {
		case head == "def":
			defines(name, Definition{arity: a.arityOfParams(second)})
		case head == "setq":
			defines(name, a.definitionBy(second))
		case head == "fluid":
			for binding := range m.Items(name) {
				defines(m.Car(binding), a.definitionBy(m.Cdr(binding)))
			}
		case headName(name) == "quote":
			d := a.definitionBy(second)
			d.Changes = true
			defines(name.Pair().Cdr, d)
		}
	}
}

func definesGlobals(name string) bool { return name == "def" || name == "setq" || name == "fluid" }

func (a *Analysis) definitionBy(expr value.Value) Definition {
	switch expr = a.rewritten(expr); {
	case headName(expr) == `\`:
		return Definition{arity: a.arityOfParams(a.Machine.Car(expr.Pair().Cdr))}
	case expr.Is(value.KindSymbol):
		return Definition{alias: expr.Symbol()}
	}
	return Definition{}
}

// Arity is what is known of how a value takes arguments. Its zero is nothing.
type Arity struct {
	machine.Arity
	Known bool
}

func takesAnyForms() Arity { return Arity{machine.Arity{TakesForms: true}, true} }

func (a *Analysis) arityOfParams(params value.Value) Arity {
	if parsed, err := syntax.ParseParams(&a.Machine.Heap, params); err == nil {
		return Arity{parsed.Arity(), true}
	}
	count, end := a.Machine.Measure(params)
	return Arity{machine.Arity{Min: count, Max: count, TakesForms: !end.IsNil()}, true}
}

func specialForm(v value.Value) syntax.Form {
	if v.Is(value.KindBuiltin) {
		return machine.NativeOf(v).Builtin.Form
	}
	return syntax.None
}

// arityOfValue returns the arity of a value that exists already, such as one of the library's.
func arityOfValue(v value.Value) Arity {
	switch specialForm(v) {
	case syntax.None, syntax.If, syntax.Prog, syntax.While, syntax.And, syntax.Or, syntax.Pipe, syntax.Wrapper:
		if kit.IsCallable(v) { // The operands of these forms are all code.
			return Arity{machine.ArityOf(v), true}
		}
		return Arity{}
	default:
		return takesAnyForms()
	}
}

// or returns an arity that allows every call that either allows.
func (a Arity) or(b Arity) Arity {
	switch {
	case a.TakesForms && (!b.TakesForms || a.Max < b.Max):
		return a
	case b.TakesForms:
		return b
	case !a.Known || !b.Known:
		return Arity{}
	case a.Max < 0 || b.Max < 0:
		return Arity{machine.Arity{Min: min(a.Min, b.Min), Max: -1}, true}
	}
	return Arity{machine.Arity{Min: min(a.Min, b.Min), Max: max(a.Max, b.Max)}, true}
}

// given returns the arity of a call's result, which is only known if the call curries.
func (a Arity) given(count int) Arity {
	if count >= a.Min {
		return Arity{}
	}
	if a.Min -= count; a.Max >= 0 {
		a.Max -= count
	}
	return a
}

func define(globals map[*value.Symbol]Arity, name *value.Symbol, arity Arity) {
	if other, ok := globals[name]; ok {
		arity = arity.or(other)
	}
	globals[name] = arity
}

// collect gives each global an arity that fits all the values it may have.
func collect(globals map[*value.Symbol]Arity, definitions []Definition) {
	for _, d := range definitions {
		if !d.Changes {
			define(globals, d.Name, d.arity)
		}
	}
	for _, d := range definitions {
		if _, defined := globals[d.Name]; !defined {
			continue
		}
		define(globals, d.Name, d.arity)
		if d.alias == nil {
			continue
		}
		if arity := globals[d.alias].or(arityOfValue(d.alias.Global)); arity.TakesForms {
			define(globals, d.Name, arity)
		}
	}
}

// Callee is what is known of the head of a call.
type Callee struct {
	Arity
	// Name and Local say where the arity comes from. It holds only while they keep their value.
	Name    *value.Symbol
	Local   *Binding
	Curried bool
	Library value.Value // the library's function that the head names, or NIL
}

// LibraryName returns the name of the library's function that is called, or "".
func (c *Callee) LibraryName() string {
	if c.Curried || !kit.IsCallable(c.Library) {
		return ""
	}
	return machine.NameOf(c.Library)
}

func (p *Program) calleeOf(node resolve.Node) Callee {
	switch node := node.(type) {
	case *resolve.Const:
		if node.Value.Is(value.KindBuiltin) {
			return Callee{Arity: arityOfValue(node.Value), Library: node.Value}
		}
	case *resolve.Lambda:
		return Callee{Arity: Arity{node.Code.Params.Arity(), true}}
	case *resolve.Call:
		fn := p.calleeOf(node.Head)
		fn.Arity, fn.Curried = fn.given(len(node.Args)), true
		return fn
	case *resolve.Name:
		if node.Symbol == p.hole {
			return Callee{Arity: takesAnyForms()}
		}
		arity, global := p.globalArity(node.Symbol)
		if node.IsGlobal() {
			return Callee{Arity: arity, Name: node.Symbol, Library: p.LibraryValue(node.Symbol)}
		}
		b := p.likeliest(node)
		if node.Local == nil && (global || len(node.Later) > 1) {
			return Callee{Arity: b.arity.or(arity).or(Arity{})} // Which one is called depends on the time.
		}
		return Callee{Arity: b.arity, Name: node.Symbol, Local: b}
	}
	return Callee{}
}

// spellsFormTaker reports whether quoted data could be called, and then take forms.
func (p *Program) spellsFormTaker(data value.Value) bool {
	if data.Is(value.KindSymbol) {
		arity, _ := p.globalArity(data.Symbol())
		return arity.TakesForms
	}
	m := p.Machine
	first, rest, _ := m.Split(data)
	second := m.Car(rest)
	if headName(data) == `\` {
		return p.arityOfParams(second).TakesForms
	}
	_, end := m.Measure(first)
	return end.Is(value.KindSymbol) && m.Cdr(rest).IsCell() && (second.IsNil() || m.Car(second).IsCell())
}
