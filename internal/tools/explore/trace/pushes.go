package trace

import (
	"slices"

	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// This file records the frames that are pushed, the bindings made in them and the
// functions that capture them, and keeps track of whose call or form is in progress.

// activation is a frame whose call or form is in progress.
type activation struct {
	frame  int
	depth  int           // how many forms were open when it was pushed
	record *machine.Call // nil unless it is a call
}

// endActivations notes that all but the first so many activations are over.
func (r *recorder) endActivations(keep int) {
	for _, ended := range r.calls[keep:] {
		r.run.Frames[ended.frame].LastActive = r.now() - 1
		r.reached(frameNode, ended.frame, r.now()-1)
		delete(r.callIn, ended.record)
	}
	r.calls = r.calls[:keep]
}

// Pushed records the frame of a call or a with. That of a let has been recorded by Opened.
func (r *recorder) Pushed(f *frame) {
	switch {
	case f.Scope.Origin == closure.Call:
		r.pushCall(f)
	case f.Scope.Origin == closure.With && !f.InLibrary():
		r.push(f, "", nil)
	}
}

func (r *recorder) pushCall(f *frame) {
	// A call that ran in the same record is over: it has made this tail call, or an error has left it.
	if i, ok := r.callIn[r.m.Top]; ok {
		r.unwind(r.calls[i].depth)
		r.endActivations(min(i, len(r.calls)))
	}
	// So is one that the same form has made before, as map does.
	if n := len(r.calls) - 1; n >= 0 && r.calls[n].record != nil && r.calls[n].depth == len(r.forms) {
		r.endActivations(n)
	}
	var detail Detail
	if r.tailCalled {
		detail, r.tailCalled = TailCall, false
	} else {
		r.calledAs = r.current().callee()
	}
	if f.InLibrary() {
		return
	}
	form := r.current()
	if form.called = true; !form.inLibrary {
		r.release(form)
	}
	r.callIn[r.m.Top] = len(r.calls)
	r.push(f, detail, r.m.Top)
}

func (r *recorder) push(f *frame, detail Detail, record *machine.Call) {
	id := r.addFrame(f, r.stack(f.Outer))
	r.calls = append(r.calls, activation{id, len(r.forms), record})
	at := r.run.Frames[id].At
	r.emit(Step{Kind: Push, Detail: detail, At: at, Stack: r.stack(f), Frame: id}, mark{key: r.keyAt(Push, at, "")})
}

// Opened records the frame of a let, or of a round of a loop.
func (r *recorder) Opened(f *frame) {
	if f.InLibrary() {
		return
	}
	form := r.current()
	if n := len(r.calls) - 1; isLoop(form) && form.called && n >= 0 && r.calls[n].depth == len(r.forms) {
		r.endActivations(n) // The round before is over.
	}
	form.called = true
	r.retractEnter(form)
	r.push(f, "", nil)
}

func isLoop(form *openForm) bool { return form.special == syntax.For || form.special == syntax.Collect }

// Bound records the values that a let has just made.
func (r *recorder) Bound(f *frame) {
	if f.InLibrary() {
		return
	}
	form, id := r.current(), r.frameIDs[identityOf(f)]
	step := Step{Kind: Bind, At: r.place(r.m.Car(form.bindings).Pos()), Stack: r.stack(f), Frame: id}
	if !isLoop(form) {
		form.bindings = r.m.Cdr(form.bindings)
	}
	m := mark{key: r.keyAt(Bind, step.At, "")}
	if last := r.now() - 1; r.run.Steps[last].Kind == Push && r.run.Steps[last].Frame == id && !slices.ContainsFunc(f.Values, isUnmade) {
		step, m = r.run.Steps[last], r.marks[last]
		r.retract(last)
	}
	// A value that was made before is changed only by assignments, which are reported.
	for i := f.Scope.Visible - 1; i >= 0; i-- {
		if r.cells[id][i] == NoValue {
			r.change(id, i, r.value(f.Values[i]))
		}
	}
	r.emit(step, m)
}

func isUnmade(v value.Value) bool { return !closure.IsMade(v) }

// Captured records a new function.
func (r *recorder) Captured(function value.Value) {
	if machine.FunctionOf(function).Lambda.Scope.Library {
		return
	}
	form := r.current()
	r.retractEnter(form)
	step := r.stepOf(Capture, form)
	step.Value, form.lastStep = r.value(function), r.now()
	r.emit(step, mark{key: r.keyAt(Capture, form.at, "")})
}
