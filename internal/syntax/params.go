package syntax

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/value"
)

// Params are a function's parameters.
//
// The rewrite of fn puts a builtin, which no text can hold, in front of
// &optional or &rest. The arguments from there on are evaluated, and gathered
// in one list. Its name is the one after &rest, or &optional if there are any
// optional ones, which the function's body then takes from it.
type Params struct {
	Names
	// Items match the arguments that the function waits for, and Index is the name for the others.
	Pattern
	Form value.Value
	// TakesForms is set if the arguments after Items arrive unevaluated.
	TakesForms bool
	// Gathers is set if they are evaluated, and arrive as a list.
	Gathers  bool
	optional int // the most that it gathers, or -1 for any number
}

// Arity says how many evaluated arguments a callable takes.
type Arity struct {
	Min, Max   int  // Max is -1 for any number
	TakesForms bool // operands after Max are passed unevaluated
}

// Exceeded reports whether count operands are too many.
func (a Arity) Exceeded(count int) bool { return a.Max >= 0 && count > a.Max && !a.TakesForms }

// Arity returns the arity of a function with these parameters.
func (p *Params) Arity() Arity {
	if p.optional < 0 {
		return Arity{Min: len(p.Items), Max: -1}
	}
	return Arity{len(p.Items), len(p.Items) + p.optional, p.TakesForms}
}

// Written returns the parameters as a person wrote them.
func (p *Params) Written(h *value.Heap) value.Value {
	if !p.Gathers {
		return p.Form
	}
	required, others := splitGathered(h, p.Form)
	return required.EndWith(others)
}

// ParseParams reads the ARGS of a lambda or a def.
func ParseParams(h *value.Heap, form value.Value) (*Params, *value.Error) {
	params := &Params{Pattern: Pattern{Index: -1}, Form: form}
	if form.IsNil() {
		return params, nil
	}
	if params.Gathers = isGathering(h, form); params.Gathers {
		form = params.gatherInTail(h)
	}
	var err *value.Error
	if params.Pattern, err = params.parse(h, form, 0); err != nil {
		return nil, err
	}
	_, end := h.Measure(form)
	params.TakesForms = !end.IsNil() && !params.Gathers
	closure.Declare(params.Symbols)
	return params, nil
}

// The words of fn's parameters.
const (
	Optional = "&optional"
	Rest     = "&rest"
)

// IsWord reports whether a form is the symbol with a name.
func IsWord(form value.Value, word string) bool {
	return form.Is(value.KindSymbol) && form.Symbol().Name == word
}

func isGathering(h *value.Heap, form value.Value) bool {
	count, end := h.Measure(form)
	for ; count > 2 && end.IsNil() && form.Is(value.KindPair); count, form = count-1, form.Pair().Cdr {
		if form.Pair().Car.Is(value.KindBuiltin) {
			next := h.Car(form.Pair().Cdr)
			return IsWord(next, Optional) || IsWord(next, Rest) && count == 3
		}
	}
	return false
}

// splitGathered returns what stands before and after the builtin in parameters for which isGathering holds.
func splitGathered(h *value.Heap, form value.Value) (required value.ListBuilder, others value.Value) {
	for ; !form.Pair().Car.Is(value.KindBuiltin); form = form.Pair().Cdr {
		required.Add(h, form.Pair().Car)
	}
	return required, form.Pair().Cdr
}

// gatherInTail counts the optional parameters, and returns the required ones with the name for the others as their tail.
func (p *Params) gatherInTail(h *value.Heap) value.Value {
	required, others := splitGathered(h, p.Form)
	words := h.Slice(others)
	if p.optional = len(words) - 1; IsWord(words[len(words)-2], Rest) {
		p.optional = -1
	}
	if IsWord(words[0], Rest) {
		return required.EndWith(words[1])
	}
	return required.EndWith(words[0].At(0))
}
