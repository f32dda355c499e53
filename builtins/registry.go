// Package builtins is the library: one file a module, in which each builtin's
// signature, doc and body stand together, and the registry that binds them.
package builtins

//go:generate go test -run TestManualIsCurrent . -update

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/lib"
	"github.com/mnml/mnml/value"
)

// Version is the version of mnml.
const Version = "0.1.0"

type builtin = kit.Builtin

// module is a group of names under the name that load knows it by.
type module struct {
	name, about string
	builtins    [][]builtin
	lisp        string // the source of the part that is written in Lisp
	onRequest   bool   // its names are unbound until it is loaded
}

// in lists the groups of builtins that make up a module.
func in(groups ...[]builtin) [][]builtin { return groups }

func allModules() []module {
	return slices.Concat([]module{
		{name: "std", about: "Forms, pairs, symbols and types.", builtins: in(formBuiltins(), stdBuiltins(), loadBuiltins())},
		{name: "math", about: "Arithmetic and order.", builtins: in(mathBuiltins())},
		{name: "logic", about: "Truth and equality.", builtins: in(logicBuiltins())},
		{name: "io", about: "Printing, reading and redirection.", builtins: in(printBuiltins(), streamBuiltins())},
		{name: "sys", about: "The clock.", builtins: in(sysBuiltins())},
		{name: "unix", about: "Descriptors, sockets and child processes.", builtins: in(unixBuiltins())},
		{name: "iterators", about: "Folds and maps.", builtins: in(iteratorBuiltins())},
		{name: "manips", about: "Taking lists apart.", builtins: in(manipBuiltins())},
		{name: "sequences", about: "Joining, searching and ordering lists.", builtins: in(sequenceBuiltins(), orderBuiltins())},
		{name: "strings", about: "Splitting, trimming and converting strings.", builtins: in(stringBuiltins())},
		{name: "filter", about: "Filtering.", builtins: in(filterBuiltins())},
		{name: "args", about: "The script's command line.", lisp: lib.Args},
		{name: "term", about: "Colour and padding for terminals.", lisp: lib.Term},
		{name: "test", about: "Test suites.", lisp: lib.Test, builtins: in(assertBuiltins()), onRequest: true},
		{name: "http", about: "An HTTP client and server.", builtins: in(httpBuiltins())},
		{name: "lists", about: "Ranges, slices, sorting and searching.", builtins: in(listBuiltins())},
		{name: "tables", about: "Hash tables.", builtins: in(tableBuiltins())},
		{name: "numbers", about: "More arithmetic.", builtins: in(numberBuiltins())},
		{name: "text", about: "Case, formatting and regular expressions.", builtins: in(textBuiltins())},
		{name: "files", about: "Whole files and folders.", builtins: in(fileBuiltins())},
		{name: "json", about: "JSON.", builtins: in(jsonBuiltins())},
		{name: "control", about: "Loops, escapes, optional parameters, templates and modules.", builtins: in(controlBuiltins()), onRequest: true},
		{name: "debug", about: "Stopping a program to look at it.", builtins: in(breakBuiltins())},
	}, dataModules(), systemModules())
}

func allGlobals() []global { return slices.Concat(globals(), dataGlobals()) }

// visibility says who sees a name in a new interpreter.
type visibility uint8

const (
	everyone  visibility = iota
	afterLoad            // programs that load its module
	private              // the library's own Lisp code
)

// entry is a name of the library. It has a builtin, a def or a global.
type entry struct {
	name    string
	seenBy  visibility
	builtin *builtin
	def     lispDef
	global  *global

	id        int
	completed atomic.Pointer[machine.Builtin] // set when an interpreter first meets the name
}

// value returns the entry's builtin as a value, which is the same one for all interpreters.
func (e *entry) value() value.Value {
	if e.completed.Load() == nil {
		e.completed.CompareAndSwap(nil, machine.Complete(e.builtin, e.id))
	}
	return e.completed.Load().Value()
}

// registry is made once and never changed, so all interpreters can share it.
type registry struct {
	modules  []module
	byName   map[string]*entry
	members  map[string][]*entry // the public entries of each module
	dropping *entry              // Minima.l's filter
}

// The registry is reached through a function, since load is both in it and a user of it.
var (
	registryOnce   sync.Once
	sharedRegistry *registry
)

func standard() *registry {
	registryOnce.Do(func() { sharedRegistry = newRegistry() })
	return sharedRegistry
}

func newRegistry() *registry {
	r := &registry{modules: allModules(), byName: make(map[string]*entry, 512), members: make(map[string][]*entry, 48)}
	for _, module := range r.modules {
		seenBy := everyone
		if module.onRequest {
			seenBy = afterLoad
		}
		var members []*entry
		for def := range lispDefs(module.lisp) {
			if def.doc == "" {
				r.add(&entry{name: def.name, seenBy: private, def: def})
			} else {
				members = append(members, r.add(&entry{name: def.name, seenBy: seenBy, def: def}))
			}
		}
		for _, group := range module.builtins {
			members = append(members, r.addBuiltins(group, seenBy)...)
		}
		r.members[module.name] = members
	}
	r.addBuiltins(supportBuiltins(), private)
	r.addBuiltins(controlSupportBuiltins(), private)
	r.addBuiltins(testSupportBuiltins(), private)
	for _, g := range allGlobals() {
		r.add(&entry{name: g.name, global: &g})
	}
	r.dropping = &entry{builtin: droppingFilter(), id: len(r.byName)}
	return r
}

func (r *registry) add(e *entry) *entry {
	r.byName[e.name] = e
	return e
}

func (r *registry) addBuiltins(group []builtin, seenBy visibility) []*entry {
	entries, added := make([]entry, len(group)), make([]*entry, len(group))
	for i := range group {
		e := &entries[i]
		e.name, e.seenBy, e.builtin, e.id = group[i].Name(), seenBy, &group[i], len(r.byName)
		added[i] = r.add(e)
	}
	return added
}

// Bind gives a new symbol its built-in meaning, if it has one. It is the Library of machine.Options.
func Bind(m *machine.Machine, name *value.Symbol) {
	e := standard().byName[name.Name]
	switch {
	case e == nil:
		return
	case e.global != nil: // a variable, which the library reads as the program has set it
		name.Global, name.Bound = unmetered(m, func() value.Value { return e.global.initial(&m.Kit) }), true
		return
	case e.builtin == nil:
		name.Library = unmetered(m, func() value.Value { return e.def.function(m) })
	case e.name == "filter" && m.Dialect.FilterDrops:
		name.Library = standard().dropping.value()
	default:
		name.Library = e.value()
	}
	if e.seenBy == everyone {
		name.Global, name.Bound = name.Library, true
	}
}

// unmetered runs a short piece of work that no interrupt or budget may stop,
// because a symbol has only one chance to be bound.
func unmetered(m *machine.Machine, work kit.Thunk) value.Value {
	fuel := m.Fuel
	defer func() { m.Fuel = fuel }()
	m.Fuel = 1 << 30
	return work()
}

// Names returns every name that is bound in a new interpreter, sorted.
// The names of the module test are not among them: ResolveLoad gives those.
func Names() []string {
	var names []string
	for name, e := range standard().byName {
		if e.seenBy == everyone {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}
