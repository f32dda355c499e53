// Package builtins is the part of the library that is written in Go, one file
// a module. Each builtin's signature, doc and body stand together.
package builtins

import (
	"sync"

	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/value"
)

type builtin = machine.Builtin

// module is a group of builtins under the name that load knows it by.
type module struct {
	name     string
	builtins []builtin
}

func allModules() []module {
	return []module{
		{"std", append(formBuiltins(), stdBuiltins()...)},
		{"math", mathBuiltins()},
		{"logic", logicBuiltins()},
		{"io", append(printBuiltins(), streamBuiltins()...)},
		{"iterators", iteratorBuiltins()},
		{"unix", unixBuiltins()},
		{"http", httpBuiltins()},
		{"lists", listBuiltins()},
		{"tables", tableBuiltins()},
		{"numbers", numberBuiltins()},
		{"text", textBuiltins()},
		{"files", fileBuiltins()},
		{"json", jsonBuiltins()},
		{"debug", breakBuiltins()},
	}
}

// registry is made once and never changed, so all interpreters can share it.
type registry struct {
	modules []module
	byName  map[string]*builtin
}

var standard = sync.OnceValue(func() *registry {
	r := &registry{modules: allModules(), byName: make(map[string]*builtin, 256)}
	for _, module := range r.modules {
		for i := range module.builtins {
			b := &module.builtins[i]
			b.Init(len(r.byName))
			r.byName[b.Name] = b
		}
	}
	return r
})

// Bind gives a new symbol its built-in meaning, if it has one. It is a machine.Library.
func Bind(_ *machine.Machine, name *value.Symbol) {
	if b := standard().byName[name.Name]; b != nil {
		name.Library, name.Global, name.Bound = b.Value(), b.Value(), true
	}
}

// Names returns every name that is bound in a new interpreter, in no order.
func Names() []string {
	names := make([]string, 0, len(standard().byName))
	for name := range standard().byName {
		names = append(names, name)
	}
	return names
}
