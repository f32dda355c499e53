package trace

import (
	"slices"

	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// This file records what happens to names: their lookups, and their assignments.

// Resolved records a lookup.
func (r *recorder) Resolved(name value.Value, stack *frame) {
	if stack.InLibrary() {
		return
	}
	r.noticeFluids(FluidSets)
	form, symbol := r.current(), name.Symbol()
	isHead := form.atHead && value.Same(form.code.Pair().Car, name)
	found, v, detail := r.find(symbol, stack, isHead)
	if form.atHead = false; isHead {
		r.headIs(form, v)
		if detail == Library && !r.everBound[symbol] {
			return
		}
	}
	step := Step{Kind: Lookup, Detail: detail, At: r.place(name.Pos()), Stack: r.stack(stack), Text: symbol.Name, Value: r.value(v)}
	answer := hashText(string(detail))
	if detail != Library && detail != Unbound {
		step.Frame, step.Index = r.binding(symbol, found)
		step.HidesLibrary = r.isLibrarys(symbol) || found.Frame == nil && !symbol.Library.IsNil()
		r.change(step.Frame, step.Index, step.Value) // Nothing reports what load does to a global.
		answer = r.frameKeys[step.Frame]
		if found.Frame != nil {
			answer = mix(answer, uint64(step.Index))
		}
	}
	r.noticeEdit(step.Value)
	r.hold(step.Value)
	r.emit(step, mark{key: r.keyAt(Lookup, step.At, symbol.Name), answer: answer})
}

// find says what the evaluator is about to find for a name.
func (r *recorder) find(name *value.Symbol, stack *frame, isHead bool) (closure.Binding, value.Value, Detail) {
	if isHead && r.m.Dialect.CallerScope && r.m.Top.At.Use() == kit.Tail {
		if function, ok := stack.Itself(name); ok {
			let := machine.FunctionOf(function).Stack.Outer
			return closure.Binding{Frame: let, Index: let.Scope.Visible}, function, Itself
		}
	}
	switch found := stack.Find(&r.m.Heap, name); {
	case found.Frame != nil && found.IsLater():
		return found, *found.Place(), Later
	case found.Frame != nil:
		return found, *found.Place(), ""
	case !name.Bound:
		return found, value.Nil(), Unbound
	case r.isLibrarys(name):
		return found, name.Global, Library
	default:
		return found, name.Global, ""
	}
}

// Assigned records a <-, a setq or a def.
func (r *recorder) Assigned(name *value.Symbol, found closure.Binding) {
	_, isProgramsGlobal := r.globals[name]
	if found.Frame.InLibrary() || found.Frame == nil && r.inLibrary() && !isProgramsGlobal {
		return
	}
	form := r.current()
	var detail Detail
	if form.special == syntax.Setq || form.special == syntax.Def {
		detail = SetsGlobal
	} else if found.Frame != nil && found.IsLater() {
		detail = Later
	}
	r.retractEnter(form)
	if !r.inLibrary() {
		form.lastStep = r.now()
	}
	r.assign(name, found, detail)
}

func (r *recorder) assign(name *value.Symbol, found closure.Binding, detail Detail) {
	form := r.current()
	step := Step{Kind: Assign, Detail: detail, At: form.at, Stack: form.stack, Text: name.Name}
	step.Frame, step.Index = r.binding(name, found)
	if found.Frame != nil {
		step.Value = r.value(*found.Place())
	} else if name.Bound {
		step.Value = r.value(name.Global)
	}
	r.change(step.Frame, step.Index, step.Value)
	r.emit(step, mark{key: r.keyAt(Assign, form.at, name.Name)})
}

// watchFluids has noticeFluids look at the names that a fluid binds.
func (r *recorder) watchFluids(bindings value.Value) {
	// The form has not been checked yet, so the walk must end on any shape.
	count, _ := r.m.Measure(bindings)
	for ; count > 0; count, bindings = count-1, r.m.Cdr(bindings) {
		if name := r.m.Car(r.m.Car(bindings)); name.Is(value.KindSymbol) && !slices.Contains(r.fluids, name.Symbol()) {
			r.fluids = append(r.fluids, name.Symbol())
			if _, index := r.binding(name.Symbol(), closure.Binding{}); name.Symbol().Bound {
				r.change(Globals, index, r.value(name.Symbol().Global))
			}
		}
	}
}

// noticeFluids records what a fluid has done to the globals since the last look.
func (r *recorder) noticeFluids(detail Detail) {
	for _, name := range r.fluids {
		id := NoValue
		if name.Bound {
			id = r.value(name.Global)
		}
		if id != r.cells[Globals][r.globals[name]] {
			r.assign(name, closure.Binding{}, detail)
		}
	}
}
