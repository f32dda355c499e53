// Package syntax checks the operands of special forms and takes them apart,
// once for both evaluators and the checker. It reads forms and evaluates nothing.
package syntax

import "github.com/mnml/mnml/value"

// Form identifies a special form: a builtin that receives its operands unevaluated.
type Form uint8

// The special forms.
const (
	None Form = iota
	Quote
	If
	Prog
	While
	And
	Or
	Cond
	Match
	Pipe
	Let
	Lambda
	Def
	Setq
	With
	Fluid
	For     // one loop of for: (((PATTERN . SEQ)) BODY)
	Collect // one loop of collect
	Escape  // a form that can be left early
	Wrapper // a builtin that receives its first operand and its body as Go functions
	Rewrite // a builtin that stands for other forms
)

// Unhandled returns the error for a form that a switch over all of them has missed.
func Unhandled(form Form) *value.Error {
	return value.Errorf(value.InternalError, "this is a fault in mnml: the special form %d is not handled", form)
}

// Signature is what the operands of a special form must look like.
type Signature struct {
	Form     Form
	Usage    string
	Min, Max int // Max is -1 for any number
}

func (s *Signature) malformed(h *value.Heap, problem string, culprit value.Value) *value.Error {
	return value.Errorf(value.SyntaxError, "%s: %s; the form is %s", problem, h.Brief(culprit), s.Usage)
}

// Check returns what is wrong with the operands, or nil. Patterns are checked
// by ParseBindings and ParseParams.
func (s *Signature) Check(h *value.Heap, operands value.Value) *value.Error {
	if s.Form == Quote {
		return nil
	}
	switch n, end := h.Measure(operands); {
	case !end.IsNil():
		return s.malformed(h, "the operands are not a proper list", operands)
	case n < s.Min:
		return value.Errorf(value.SyntaxError, "too few operands; the form is %s", s.Usage)
	case s.Max >= 0 && n > s.Max:
		return s.malformed(h, "too many operands", operands)
	}
	switch s.Form {
	case Cond, Match:
		return s.checkPairs(h, "clause", h.Cdr(operands))
	case Let:
		return s.checkPairs(h, "binding", h.Car(operands))
	case For, Collect:
		if count, _ := h.Measure(h.Car(operands)); count != 1 {
			return s.malformed(h, "a loop has one binding", h.Car(operands))
		}
		return s.checkPairs(h, "binding", h.Car(operands))
	case Fluid:
		return s.checkFluid(h, h.Car(operands))
	case Def, Setq:
		return s.checkName(h, h.Car(operands))
	default:
		return nil
	}
}

// Operands returns a list of operands, or raises what Check finds wrong with it. A quote has none.
func (s *Signature) Operands(h *value.Heap, list value.Value) value.Value {
	if s.Form == Quote {
		return value.Nil()
	}
	if err := s.Check(h, list); err != nil {
		panic(err)
	}
	return list
}

func (s *Signature) checkPairs(h *value.Heap, what string, list value.Value) *value.Error {
	n, end := h.Measure(list)
	if !end.IsNil() {
		return s.malformed(h, "the "+what+"s are not a proper list", list)
	}
	for range n {
		var item value.Value
		if item, list, _ = h.Split(list); !item.IsCell() {
			return s.malformed(h, "a "+what+" is not a pair", item)
		}
	}
	return nil
}

func (s *Signature) checkFluid(h *value.Heap, bindings value.Value) *value.Error {
	if err := s.checkPairs(h, "binding", bindings); err != nil {
		return err
	}
	for binding := range h.Items(bindings) {
		if err := s.checkName(h, h.Car(binding)); err != nil {
			return err
		}
	}
	return nil
}

func (s *Signature) checkName(h *value.Heap, name value.Value) *value.Error {
	if !name.Is(value.KindSymbol) {
		return s.malformed(h, "not a name that can be bound", name)
	}
	return nil
}

// IsCode reports whether x is a list that does not evaluate to itself.
func IsCode(h *value.Heap, x value.Value) bool {
	return x.Is(value.KindPair) && (x.Pair().Car.Is(value.KindSymbol) || !IsData(h, x))
}

// IsData reports whether a list evaluates to itself: it starts with a number,
// a character, NIL, T or _, or with such a list.
func IsData(h *value.Heap, list value.Value) bool {
	for depth := 0; list.Is(value.KindPair); depth++ {
		if depth > value.MaxNesting {
			return false // it contains itself, and evaluating it says so
		}
		list = list.Pair().Car
		h.Fuel -= depth >> 4 & 1
	}
	switch list.Kind() {
	case value.KindSymbol, value.KindFunction, value.KindPartial, value.KindBuiltin, value.KindTable, value.KindObject:
		return false
	default:
		return true
	}
}

// SplitDoc takes the docstring off the body of a def, unless it is the whole body.
func SplitDoc(h *value.Heap, body value.Value) (doc string, rest value.Value) {
	first, rest, _ := h.Split(body)
	if text, ok := h.Text(first); ok && text != "" && !rest.IsNil() {
		return text, rest
	}
	return "", body
}

// Mentioned returns the symbols that occur anywhere in a form, quoted or not, and watches its lists.
func Mentioned(h *value.Heap, form value.Value) map[*value.Symbol]bool {
	const trusted = 1000 // cells walked before sharing and cycles are suspected
	names := map[*value.Symbol]bool{}
	seen := map[*value.Pair]bool{}
	todo := []value.Value{form}
	for count := 0; len(todo) > 0; count++ {
		h.Step(1)
		next := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		switch {
		case next.Is(value.KindSymbol):
			names[next.Symbol()] = true
		case next.Is(value.KindPair) && !seen[next.Pair()]:
			if count > trusted {
				seen[next.Pair()] = true
			}
			if next.Pair().Cdr.IsNil() {
				h.Watch(next)
			}
			todo = append(todo, next.Pair().Cdr, next.Pair().Car)
		}
	}
	return names
}
