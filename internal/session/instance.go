package session

import (
	"slices"

	"github.com/mnml/mnml/internal/machine/symbols"
	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

// This file runs a Program. Most of a script is defs, and a short-lived
// interpreter calls few of them. So a def whose name the interpreter has never
// met is only noted, and its function is made when that name first becomes a
// symbol. No program can tell, because it needs the symbol to look.

// instance is one run of a program in one interpreter.
type instance struct {
	*Program
	session *Session
	source  *reader.Source
	anchor  value.Value // keeps the source from being forgotten
	reached int         // the forms before this one have been evaluated or deferred
}

// RunProgram evaluates the forms of a program within a run, and returns the last value.
func (s *Session) RunProgram(p *Program) value.Value {
	source := s.Sources.AddTransient(p.Name, p.Text)
	if s.Dialect.LenientReader { // It reads by other rules than ReadProgram did.
		return s.EvalSource(reader.FromBytes(p.Text), source)
	}
	run := &instance{Program: p, session: s, source: source, anchor: source.Anchor()}
	if len(p.deferrable) > 0 {
		s.deferred.add(run)
	}
	return s.EvalForms(run.next)
}

// next returns the next form that has to be evaluated, or false at the end.
func (run *instance) next() (form value.Value, ok bool) {
	s := run.session
	def := symbols.InternWhole(&s.Table, "def")
	for run.reached < len(run.forms) {
		stored := &run.forms[run.reached]
		if stored.defines != "" && !value.Same(def.Global, def.Library) {
			s.deferred.remove(run)
		}
		canWait := stored.defines != "" && s.deferred.canWait(run, stored.defines)
		if run.reached++; !canWait {
			return run.form(stored), true
		}
		s.Step(1)
	}
	return value.Nil(), false
}

// form makes the interpreter's own copy of a form.
func (run *instance) form(stored *storedForm) value.Value {
	const cellSize = 32
	s := run.session
	if stored.readAgain {
		input := reader.FromBytes(run.Text)
		input.Skip(stored.start)
		form, _ := s.NewReader(input, run.source).Read()
		return form
	}
	s.Step(len(stored.cells))
	cells := make([]value.Pair, len(stored.cells)+1)
	value.Charge(&s.Heap, &cells[0], len(cells)*cellSize)
	for i := range stored.cells {
		cells[i].Car, cells[i].Cdr = run.value(&stored.cells[i][0], cells), run.value(&stored.cells[i][1], cells)
	}
	cells[len(stored.cells)].Car = run.anchor
	return run.value(&stored.whole, cells)
}

func (run *instance) value(p *part, cells []value.Pair) value.Value {
	switch pos := run.source.Start() + value.Pos(p.offset); p.kind {
	case cellPart:
		return value.Wrap(value.KindPair, &cells[p.index], 0).At(pos)
	case symbolPart:
		return symbols.InternWhole(&run.session.Table, run.texts[p.index]).Value().At(pos)
	case stringPart:
		return run.session.String(run.texts[p.index]) // The bytes are shared, and the tail that conc sets is not.
	case atomPart:
		return run.atoms[p.index]
	case nilPart:
	}
	return value.Nil()
}

// deferredDefs are the defs that programs have passed and whose functions are
// not made yet. A name waits in at most one instance.
type deferredDefs struct {
	instances []*instance
	// Making one function makes symbols, which may call for more functions. They wait here, to avoid recursion.
	queue  []deferredDef
	making bool
}

type deferredDef struct {
	run  *instance
	form int
}

// maxInstances bounds the programs that each new symbol is looked up in.
const maxInstances = 8

func (d *deferredDefs) add(run *instance) {
	if len(d.instances) == maxInstances {
		d.remove(d.instances[0])
	}
	d.instances = append(d.instances, run)
	symbols.Defer(&run.session.Table, d)
}

// remove makes the functions that wait in an instance, and lets it defer no more.
func (d *deferredDefs) remove(run *instance) {
	if i := slices.Index(d.instances, run); i >= 0 {
		run.internAll()
		d.instances = slices.Delete(d.instances, i, i+1)
	}
}

// canWait reports whether the def of a name may be deferred, which it may if nothing has the name yet.
func (d *deferredDefs) canWait(run *instance, name string) bool {
	for _, other := range d.instances {
		if other == run {
			continue
		}
		if _, waits := other.waiting(name); waits {
			run.session.Intern(name)
		}
	}
	return !symbols.Has(&run.session.Table, name) && slices.Contains(d.instances, run)
}

func (run *instance) waiting(name string) (form int, ok bool) {
	form, ok = run.deferrable[name]
	return form, ok && form < run.reached
}

func (run *instance) internAll() {
	for i := range run.reached {
		if name := run.forms[i].defines; name != "" {
			run.session.Intern(name)
		}
	}
}

// InternAll makes every function that waits.
func (d *deferredDefs) InternAll() {
	for _, run := range d.instances {
		run.internAll()
	}
}

// Define makes the function that waits for a new symbol, if one does.
func (d *deferredDefs) Define(name *value.Symbol) {
	for _, run := range d.instances {
		if form, waits := run.waiting(name.Name); waits {
			if d.queue = append(d.queue, deferredDef{run, form}); !d.making {
				d.makeQueued(run.session)
			}
			return
		}
	}
}

// makeQueued takes no steps, so that no budget can leave a symbol without its function.
func (d *deferredDefs) makeQueued(s *Session) {
	defer func(fuel int) { s.Fuel, d.making = fuel, false }(s.Fuel)
	for d.making = true; len(d.queue) > 0; {
		last := len(d.queue) - 1
		next := d.queue[last]
		d.queue[last], d.queue, s.Fuel = deferredDef{}, d.queue[:last], 1<<30
		form := next.run.form(&next.run.forms[next.form])
		s.SetGlobal(s.Def(form.Pair().Cdr, form.Pos(), false))
	}
}
