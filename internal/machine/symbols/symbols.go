// Package symbols holds one interpreter's symbols, and the globals that they
// stand for. It touches nothing but values.
//
// Compiled code may assume that a global, such as + or if, keeps its value.
// Setting such a global ends the epoch, which tells that code it is out of date.
package symbols

import (
	"slices"

	"github.com/mnml/mnml/value"
)

// Table is the symbols of one interpreter.
type Table struct {
	// Epoch ends when something that compiled code assumed stops being true.
	Epoch *Epoch

	heap      *value.Heap
	byName    index
	predefine func(*value.Symbol)
	deferred  Deferred // may be nil
}

// Deferred are globals that a program has defined, but whose values are made only when their symbols are.
type Deferred interface {
	// Define gives a new symbol its value, if it is one of them.
	Define(name *value.Symbol)
	// InternAll makes the symbols of them all.
	InternAll()
}

// Defer has a table consult some deferred globals for each new symbol.
func Defer(t *Table, globals Deferred) { t.deferred = globals }

// Has reports whether a table has made the symbol of a name.
func Has(t *Table, name string) bool { return t.byName.find(name) != nil }

// Epoch is a span of time in which compiled code stays valid.
type Epoch struct{ Over bool }

// symbolSize is about what a symbol takes, in bytes.
const symbolSize = 128

// NewTable makes an empty table. It calls predefine once for each new symbol.
func NewTable(heap *value.Heap, predefine func(*value.Symbol)) Table {
	return Table{Epoch: &Epoch{}, heap: heap, byName: newIndex(), predefine: predefine}
}

// Intern returns the symbol with the given name.
func (t *Table) Intern(name string) *value.Symbol {
	if s := t.byName.find(name); s != nil {
		return s
	}
	return t.add(string([]byte(name))) // It is a copy, in case name is part of a long text.
}

// InternWhole is Intern for a name that is no part of a longer string, and so needs no copy.
func InternWhole(t *Table, name string) *value.Symbol {
	if s := t.byName.find(name); s != nil {
		return s
	}
	return t.add(name)
}

func (t *Table) add(name string) *value.Symbol {
	s := &value.Symbol{Name: name}
	value.Charge(t.heap, s, symbolSize+len(name))
	t.byName.add(s)
	if t.predefine(s); t.deferred != nil {
		t.deferred.Define(s)
	}
	return s
}

// Symbol is Intern as a value.
func (t *Table) Symbol(name string) value.Value { return t.Intern(name).Value() }

// Symbols returns the symbols that have been used so far, in no order.
func (t *Table) Symbols() []*value.Symbol {
	if t.deferred != nil {
		t.deferred.InternAll()
	}
	return slices.Clone(t.byName.all)
}

// Global returns the value of a name that no frame binds, and whether it has one.
// For the library's own code a built-in name keeps its built-in meaning.
func Global(name *value.Symbol, inLibrary bool) (value.Value, bool) {
	if inLibrary && !name.Library.IsNil() {
		return name.Library, true
	}
	return name.Global, name.Bound
}

// Unbound returns the error for a name that is bound nowhere.
func Unbound(name *value.Symbol) *value.Error {
	err := value.Errorf(value.UnboundError, "%s is not bound", name.Name)
	err.Name = name.Name
	return err
}

// SetGlobal gives a global a value.
func (t *Table) SetGlobal(name *value.Symbol, v value.Value) {
	if name.Assumed {
		t.withdraw(name, v)
	}
	name.Global, name.Bound, name.Set = v, true, true
}

// withdraw ends the epoch if v breaks what was assumed of a global. That
// global is never assumed again, or a loop that sets it would compile forever.
func (t *Table) withdraw(name *value.Symbol, v value.Value) {
	if !value.Same(name.Global, v) {
		name.Assumed, name.Unfixed = false, true
		t.CodeChanged()
	}
}

// CodeChanged ends the epoch, so that all compiled code is made again.
func (t *Table) CodeChanged() {
	t.Epoch.Over = true
	t.Epoch = &Epoch{}
}

// Assume reports whether code may rely on the value of a global for as long as the epoch lasts.
func Assume(name *value.Symbol, inLibrary bool) bool {
	if inLibrary && !name.Library.IsNil() {
		return true
	}
	name.Assumed = !name.Unfixed
	return name.Assumed
}

// Fluid gives each global in turn the value that valueOf computes for its
// position, and restores them all however body is left.
func (t *Table) Fluid(names []*value.Symbol, valueOf func(i int) value.Value, body func() value.Value) value.Value {
	saved := make([]value.Symbol, 0, len(names))
	defer func() {
		for i, old := range slices.Backward(saved) {
			t.SetGlobal(names[i], old.Global)
			names[i].Bound = old.Bound
		}
	}()
	for i, name := range names {
		v := valueOf(i)
		saved = append(saved, value.Symbol{Global: name.Global, Bound: name.Bound})
		t.SetGlobal(name, v)
	}
	return body()
}
