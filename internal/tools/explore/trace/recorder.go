package trace

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/scopes"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

// This file follows the forms that the evaluator enters and leaves. With names.go
// and pushes.go it makes fewer steps than there are reports: none inside the
// library, none for a quote, none to find a head such as + that no frame has
// ever bound, and a single one for a form in which nothing else happens.

type frame = closure.Frame

// recorder is the evaluator's tracer and observer for one run.
type recorder struct {
	m       *machine.Machine
	source  *reader.Source
	places  []int
	run     *Run
	written written
	entries int // counted against maxEntries

	forms      []openForm // the first stands for the top level
	calls      []activation
	tailCalled bool            // the program's last form has ended in a tail call
	calledAs   string          // the name by which the function that is about to start was called
	fluids     []*value.Symbol // the globals that a fluid may change, which the evaluator does not report

	valueTable
	frameTable
	lifetimes
	landmarks
}

var _ machine.Observer = (*recorder)(nil)

// openForm is a form whose evaluation is in progress.
type openForm struct {
	shown int // the index of the innermost form that is not the library's
	code  value.Value
	at    int
	stack int
	key   uint64

	enterStep int         // the step that entered it, or 0
	lastStep  int         // the step that has told its outcome already, or 0
	atHead    bool        // its head is looked up next
	special   syntax.Form // what its head has turned out to be
	inLibrary bool        // its head is a function of the library
	silent    bool        // its value gets no step
	continued bool        // it has taken the place of another form
	called    bool        // it has pushed a frame, for a call or a let
	operands  []int       // the values that it holds until its call is over
	bindings  value.Value // those that a let has still to make
}

// callee returns the name by which the form calls a function of the program, or "".
func (form *openForm) callee() string {
	if form.inLibrary || form.called || !form.code.Is(value.KindPair) || !form.code.Pair().Car.Is(value.KindSymbol) {
		return ""
	}
	return form.code.Pair().Car.Symbol().Name
}

func newRecorder(places []int) *recorder {
	r := &recorder{places: places, run: &Run{}, forms: []openForm{{at: Nowhere, special: syntax.Prog}}}
	r.initValues()
	r.initFrames()
	r.occurrences = map[uint64]uint64{}
	r.append(Step{Kind: Start, At: Nowhere}, mark{key: startKey})
	return r
}

// now returns the index of the step that is being prepared.
func (r *recorder) now() int { return len(r.run.Steps) }

// current returns the innermost open form of the program's own.
func (r *recorder) current() *openForm { return &r.forms[r.forms[len(r.forms)-1].shown] }

func (r *recorder) inLibrary() bool { return r.forms[len(r.forms)-1].shown != len(r.forms)-1 }

func (r *recorder) place(pos value.Pos) int {
	if !r.source.Holds(pos) {
		return Nowhere
	}
	return r.places[pos-r.source.Start()]
}

// emit adds a step while the program runs.
func (r *recorder) emit(step Step, m mark) {
	r.checkLimits()
	r.noticeEdits()
	r.append(step, m)
}

func (r *recorder) append(step Step, m mark) {
	if len(r.written.pending) > 0 {
		r.run.Output = append(r.run.Output, Output{r.now(), string(r.written.pending)})
		r.written.pending = r.written.pending[:0]
	}
	r.entries += len(step.Text) / bytesPerEntry
	r.reached(stackNode, step.Stack, r.now())
	r.reached(valueNode, step.Value, r.now())
	r.run.Steps, r.marks = append(r.run.Steps, step), append(r.marks, m)
}

// retract takes a step back if it is the latest, so that the next one can tell both.
func (r *recorder) retract(step int) {
	if step > 0 && step == r.now()-1 {
		r.run.Steps, r.marks = r.run.Steps[:step], r.marks[:step]
	}
}

// retractEnter retracts the step that entered a form.
func (r *recorder) retractEnter(form *openForm) {
	r.retract(form.enterStep)
	form.enterStep = 0
}

// stepOf returns a step about a form.
func (r *recorder) stepOf(kind StepKind, form *openForm) Step {
	step := Step{Kind: kind, At: form.at, Stack: form.stack}
	if form.at == Nowhere {
		step.Text = scopes.ShowCode(r.m, form.code, codeWidth)
	}
	return step
}

// Entered opens a form.
func (r *recorder) Entered(code value.Value, stack *frame) (depth int) {
	depth = len(r.forms)
	if stack.InLibrary() {
		r.forms = append(r.forms, openForm{shown: r.forms[depth-1].shown})
		return depth
	}
	r.noticeFluids(FluidSets)
	r.current().atHead = false
	around := *r.current()
	r.forms = append(r.forms, openForm{shown: depth, at: around.at, stack: around.stack, key: r.keyAt(Enter, r.place(code.Pos()), "")})
	r.begin(code, stack)
	return depth
}

// Continued puts a form in the place of the innermost one.
func (r *recorder) Continued(code value.Value, stack *frame) {
	if !r.inLibrary() && !stack.InLibrary() {
		r.reached(stackNode, r.current().stack, r.now()-1)
		r.current().continued, r.current().called = true, false
		r.begin(code, stack)
	}
}

// begin starts on the code of the current form.
func (r *recorder) begin(code value.Value, stack *frame) {
	form, head := r.current(), code.Pair().Car
	known := len(r.run.Frames)
	form.code, form.stack, form.atHead, form.special = code, r.stack(stack), true, syntax.None
	for id := known; id < len(r.run.Frames); id++ { // An eval has made these frames of a list.
		r.calls = append(r.calls, activation{frame: id, depth: len(r.forms)})
	}
	r.tailCalled = false
	if head.Is(value.KindBuiltin) { // A rewrite made this form, and the program's own has been shown.
		form.silent = form.silent || !form.continued
		if at := r.place(code.Pos()); at != Nowhere {
			form.at = at
		}
		r.headIs(form, head)
		return
	}
	form.at, form.enterStep, form.silent = r.place(code.Pos()), r.now(), false
	r.emit(r.stepOf(Enter, form), mark{key: r.keyAt(Enter, form.at, "")})
}

// headIs notes what kind of form the current one has turned out to be.
func (r *recorder) headIs(form *openForm, head value.Value) {
	form.atHead = false
	form.inLibrary = !head.Is(value.KindFunction) || machine.FunctionOf(head).Lambda.Scope.Library
	if around := &r.forms[form.shown-1]; isLoop(around) && !around.called && machine.IsRange(head) {
		form.silent = true // A loop counts through a range, and makes no list of it.
	}
	operands := form.code.Pair().Cdr
	special := r.m.SpecialForm(head, operands)
	if special == nil {
		return
	}
	form.special, form.bindings = special.Form, r.m.Car(operands)
	if form.special == syntax.Quote && !form.continued {
		form.silent = true
		r.retractEnter(form)
	}
	if form.special == syntax.Fluid {
		r.watchFluids(form.bindings)
	}
}

// Left closes a form.
func (r *recorder) Left(depth int, v value.Value) {
	if depth >= len(r.forms) {
		return
	}
	r.unwind(depth + 1)
	switch form := &r.forms[depth]; {
	case r.inLibrary():
		r.closeForms(depth)
	case machine.IsPending(v):
		r.tailCalled, r.calledAs = !form.inLibrary || form.special != syntax.None, form.callee()
		r.closeForms(depth)
	default:
		id := r.result(form, v)
		r.closeForms(depth)
		r.hold(id)
	}
}

// result tells the value of the current form, unless another step has.
func (r *recorder) result(form *openForm, v value.Value) (id int) {
	if form.silent || form.lastStep > 0 && form.lastStep == r.now()-1 {
		return r.value(v)
	}
	if form.special == syntax.Fluid {
		r.noticeFluids(FluidRestore)
	}
	r.retractEnter(form)
	for _, operand := range form.operands {
		r.noticeEdit(operand)
	}
	step := r.stepOf(Result, form)
	step.Value = r.value(v)
	if n := len(r.calls) - 1; n >= 0 && r.calls[n].record != nil && r.calls[n].depth == len(r.forms) {
		if !form.inLibrary {
			step.Frame = r.calls[n].frame
		}
		r.endActivations(n)
	}
	r.tailCalled = false
	r.emit(step, mark{key: r.keyAt(Result, form.at, "")})
	return step.Value
}

// hold keeps the value of an operand reachable until its call is made.
func (r *recorder) hold(id int) {
	if form := r.current(); form.special == syntax.None && !form.called && !r.inLibrary() {
		form.operands = append(form.operands, id)
	}
}

func (r *recorder) release(form *openForm) {
	for _, operand := range form.operands {
		r.reached(valueNode, operand, r.now()-1)
	}
	form.operands = nil
}

// unwind closes the forms beyond a depth, which an error or an escape has left.
func (r *recorder) unwind(depth int) {
	if len(r.forms) <= depth {
		return
	}
	if r.forms[len(r.forms)-1].shown >= depth {
		r.emit(r.stepOf(Unwind, r.current()), mark{key: r.keyAt(Unwind, r.current().at, "")})
	}
	r.closeForms(depth)
	r.noticeFluids(FluidRestore)
}

// closeForms leaves so many forms open, and ends the frames that the others pushed.
func (r *recorder) closeForms(depth int) {
	depth = max(depth, 1)
	for i := depth; i < len(r.forms); i++ {
		r.reached(stackNode, r.forms[i].stack, r.now()-1)
		r.release(&r.forms[i])
	}
	r.forms = r.forms[:depth]
	keep := len(r.calls)
	for keep > 0 && r.calls[keep-1].depth > depth {
		keep--
	}
	r.endActivations(keep)
}
