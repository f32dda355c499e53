package resolve

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/machine/symbols"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// Beyond these a form is Deferred. They bound Go's stack, and the work spent
// on built code that shares itself but is never run.
const (
	maxDepth = 128
	maxForms = 1 << 14
)

type resolver struct {
	m        *machine.Machine
	base     *closure.Scope // what the unit stands on
	library  bool
	block    *Block
	pos      value.Pos
	depth    int
	forms    int
	inputs   int // how many slots hold the call's arguments, which backtraces show
	pushed   []*Frame
	callback value.Value // the operand being resolved, if a builtin will only call it
	isPart   bool
	survey   *Survey // nil for code that is to run
	found    []int   // the buffer that indexes uses
}

// Survey resolves code that is to be read and not run. It takes lists of any
// length, and leaves Eval.Caller unset.
type Survey struct {
	m         *machine.Machine
	shortcuts map[search]map[*closure.Scope]shortcut
}

// NewSurvey makes a survey.
func NewSurvey(m *machine.Machine) *Survey {
	return &Survey{m, map[search]map[*closure.Scope]shortcut{}}
}

// Form is as the function Form.
func (s *Survey) Form(form value.Value, scope *closure.Scope, pos value.Pos) Unit {
	return resolver{m: s.m, survey: s}.form(form, scope, pos)
}

// Function is as the function Function.
func (s *Survey) Function(l *machine.Lambda) Unit { return resolver{m: s.m, survey: s}.function(l) }

// Form resolves a form that is evaluated on frames of a static scope, or on
// none. A form without a position takes pos.
func Form(m *machine.Machine, form value.Value, scope *closure.Scope, pos value.Pos) Unit {
	return resolver{m: m}.form(form, scope, pos)
}

// Part is Form for a form that runs within a call, whose first slots are taken.
func Part(m *machine.Machine, form value.Value, scope *closure.Scope, pos value.Pos, taken int) Unit {
	return resolver{m: m, inputs: taken, isPart: true}.form(form, scope, pos)
}

func (r resolver) form(form value.Value, scope *closure.Scope, pos value.Pos) Unit {
	r.base, r.library, r.pos = scope, scope != nil && scope.Library, pos
	root := r.resolve(form)
	return Unit{root, nil, r.slotsUsed()}
}

// Function resolves the body of a lambda whose scope is static.
func Function(m *machine.Machine, l *machine.Lambda) Unit { return resolver{m: m}.function(l) }

func (r resolver) function(l *machine.Lambda) Unit {
	r.base, r.library, r.pos = l.Scope.Outer, l.Scope.Library, l.Scope.Pos
	frame := &Frame{Names: l.Params.Names, Size: l.FrameSize()}
	if r.inputs = min(l.Inputs(), value.SlotCount); !l.InputsAreFrame() {
		frame.Base = l.Inputs()
	}
	params := &Block{Scope: l.Scope, Frame: frame}
	r.enter(params)
	if forms, ok := r.operands(l.Body); ok {
		root := r.sequence(forms)
		return Unit{root, params, r.slotsUsed()}
	}
	r.keep()
	return Unit{&Opaque{At: r.at(r.m.Cons(r.m.Intern("prog").Library, l.Body))}, params, r.slotsUsed()}
}

func (r *resolver) at(form value.Value) At {
	if pos := form.Pos(); pos != 0 {
		return At{form, pos, r.block}
	}
	return At{form, r.pos, r.block}
}

// scope returns the scope of the top frame.
func (r *resolver) scope() *closure.Scope {
	if r.block == nil {
		return r.base
	}
	return r.block.Scope
}

func (r *resolver) enter(block *Block) {
	limit := machine.WideSlots
	if r.isPart { // It cannot choose the record that it runs in.
		limit = value.SlotCount
	}
	if r.block = block; block.Frame.Base+block.Frame.Size > limit {
		r.keep()
	} else {
		r.pushed = append(r.pushed, block.Frame)
	}
}

// slotsUsed returns how many slots the frames reach to that have not moved to the heap.
func (r *resolver) slotsUsed() (count int) {
	for _, frame := range r.pushed {
		if !frame.OnHeap {
			count = max(count, frame.Base+frame.Size)
		}
	}
	return count
}

// keep notes that the whole of the current stack is needed at run time.
func (r *resolver) keep() {
	for b := r.block; b != nil && !b.Kept; b = b.Outer {
		b.Kept, b.Frame.OnHeap = true, true
	}
}

func (r *resolver) resolve(form value.Value) Node {
	r.m.Step(1)
	at := r.at(form)
	switch {
	case form.Is(value.KindSymbol):
		if r.m.IsEvalName(form.Symbol()) {
			r.keep()
		}
		return r.name(form)
	case !form.Is(value.KindPair) || syntax.IsData(&r.m.Heap, form):
		return &Const{At: at, Value: form}
	}
	return r.code(at)
}

// code resolves a list that is not data.
func (r *resolver) code(at At) Node {
	if r.depth >= maxDepth || r.forms >= maxForms {
		r.keep()
		return &Deferred{at}
	}
	outerPos := r.pos
	r.pos, r.depth, r.forms = at.Pos, r.depth+1, r.forms+1
	node := r.list(at)
	r.pos, r.depth = outerPos, r.depth-1
	return node
}

func (r *resolver) all(forms []value.Value) []Node {
	nodes := make([]Node, len(forms))
	for i, form := range forms {
		nodes[i] = r.resolve(form)
	}
	return nodes
}

func (r *resolver) sequence(forms []value.Value) Node {
	switch len(forms) {
	case 0:
		return r.resolve(value.Nil())
	case 1:
		return r.resolve(forms[0])
	}
	return &Seq{At: r.at(value.Nil()), Items: r.all(forms)}
}

// operands returns the elements of a proper list of plain pairs, and watches it for changes.
func (r *resolver) operands(list value.Value) (forms []value.Value, ok bool) {
	n, end := r.m.Measure(list)
	if n > maxForms && r.survey == nil { // nodes for it would take many times the memory of the list
		return nil, false
	}
	forms = make([]value.Value, 0, n)
	for rest := list; len(forms) < n && rest.Is(value.KindPair); rest = rest.Pair().Cdr {
		forms = append(forms, rest.Pair().Car)
	}
	r.m.Watch(list)
	return forms, len(forms) == n && end.IsNil()
}

// head resolves the head of a form, and returns its present value if it is a global.
func (r *resolver) head(form value.Value) (Node, value.Value) {
	if form.Is(value.KindPair) { // not data, or the form around it would be
		r.m.Step(1)
		return r.code(r.at(form)), value.Nil()
	}
	if !form.Is(value.KindSymbol) {
		return r.resolve(form), value.Nil()
	}
	name := r.name(form)
	if !name.IsGlobal() {
		return name, value.Nil()
	}
	callee, _ := symbols.Global(name.Symbol, r.library)
	return name, callee
}

func (r *resolver) list(at At) Node {
	first, operands := at.Form.Pair().Car, at.Form.Pair().Cdr
	head, callee := r.head(first)
	if first.Is(value.KindBuiltin) {
		callee = first
	}
	if form := r.m.SpecialForm(callee, operands); form != nil {
		if first.Is(value.KindSymbol) && !symbols.Assume(first.Symbol(), r.library) {
			return r.opaque(at, nil)
		}
		return r.special(at, form, operands)
	}
	r.m.Watch(at.Form)
	forms, ok := r.operands(operands)
	if !ok {
		return r.opaque(at, nil)
	}
	return r.call(&Call{At: at, Head: head, Callee: callee}, forms)
}

func (r *resolver) opaque(at At, err *value.Error) Node {
	r.keep()
	return &Opaque{at, err}
}
