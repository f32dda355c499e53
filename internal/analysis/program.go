package analysis

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// Program is a file with all that it loads. Beside its expressions it holds
// what cannot be known of them: which names eval and its like may reach or define.
type Program struct {
	*Analysis
	Members []*File
	Exprs   []*Expr // each before its parts, and otherwise as written
	Frames  []*Frame

	arities     map[*value.Symbol]Arity // of the globals that it defines
	definitions map[*value.Symbol][]Definition
	values      map[*value.Symbol][]*Expr // what the walk has seen each global given
	first       map[*value.Symbol]firstSight
	frames      map[**value.Symbol]*Frame // by the names that all the scopes of a frame share
	exposures   map[*closure.Scope]exposure
	todo        []*Expr

	data     map[*value.Symbol]bool // the symbols that are quoted or passed unevaluated
	readFree map[*value.Symbol]bool // by some function, without a binding of its own
	// formsTravel is set once something that takes unevaluated arguments is used
	// as a value. Any function that is not known may then be such a one.
	formsTravel       bool
	buildsDefinitions bool // def or setq is used as data
	assignsAnyName    bool // <- is used with a name that is computed
	incomplete        bool // there may be definitions that cannot be seen
	callersExposed    bool // a function can reach all the names of its callers
	hasWith           bool
}

func (a *Analysis) newProgram(members []*File) *Program {
	p := &Program{
		Analysis: a, Members: members,
		arities: map[*value.Symbol]Arity{}, definitions: map[*value.Symbol][]Definition{}, first: map[*value.Symbol]firstSight{},
	}
	p.forgetWalk()
	var all []Definition
	for _, f := range members {
		all = append(all, f.definitions...)
		for name, how := range f.first {
			if p.first[name] != asUse {
				p.first[name] = how
			}
		}
	}
	for _, f := range members {
		for _, d := range f.brought {
			if a.needsLoad(d.Name) != "" {
				p.definitions[d.Name] = append(p.definitions[d.Name], d)
			} else if p.first[d.Name] != unseen {
				p.first[d.Name] = asUse // The load may undo a redefinition.
			}
		}
	}
	for _, d := range all {
		p.definitions[d.Name] = append(p.definitions[d.Name], d)
		if d.Name.Bound && p.first[d.Name] != asDefinition {
			define(p.arities, d.Name, arityBeforeRedefinition(d.Name))
		}
	}
	collect(p.arities, all)
	_, p.incomplete = p.arities[a.hole]
	return p
}

// forgetWalk leaves only what was known before any form was walked.
func (p *Program) forgetWalk() {
	p.Exprs, p.Frames = nil, nil
	p.values, p.frames, p.exposures = map[*value.Symbol][]*Expr{}, map[**value.Symbol]*Frame{}, map[*closure.Scope]exposure{}
	p.data, p.readFree = map[*value.Symbol]bool{}, map[*value.Symbol]bool{}
}

func arityBeforeRedefinition(name *value.Symbol) Arity {
	if specialForm(name.Global) != syntax.None {
		return takesAnyForms()
	}
	return arityOfValue(name.Global)
}

// globalArity returns what is known of a global, and whether anything binds it.
func (p *Program) globalArity(name *value.Symbol) (arity Arity, bound bool) {
	outside, isOutside := p.outside[name.Name]
	if arity, bound = p.arities[name]; bound && isOutside {
		return arity.or(outside), true
	} else if bound {
		return arity, true
	}
	arity, bound = p.alongside[name]
	switch {
	case isOutside:
		return outside, true
	case !name.Bound && !name.Library.IsNil() && p.Members[0].isLibrarySource():
		return arityOfValue(name.Library), true
	case !name.Bound:
		return arity, bound
	case bound:
		return arity.or(arityOfValue(name.Global)), true
	}
	return arityOfValue(name.Global), true
}

// isLibrarySource reports whether a file is the source of a part of the library, which has helpers
// that programs do not see. Such a file starts by defining a name that the library writes in Lisp.
func (f *File) isLibrarySource() bool {
	return len(f.definitions) > 0 && f.definitions[0].Name.Library.Is(value.KindFunction)
}

// isLibrary reports whether a global keeps the value that the library gives it.
func (p *Program) isLibrary(name *value.Symbol) bool {
	if !name.Bound {
		return false
	}
	_, redefined := p.arities[name]
	_, isOutside := p.outside[name.Name]
	return !redefined && !isOutside
}

// LibraryValue returns the library's function for a global that keeps it, and otherwise NIL.
func (p *Program) LibraryValue(name *value.Symbol) value.Value {
	if p.isLibrary(name) {
		return name.Library
	}
	return value.Nil()
}

func (p *Program) mentions(name string) bool { return p.first[p.Machine.Intern(name)] != unseen }

// mayDefine reports whether a global may be given a value that no definition shows.
func (p *Program) mayDefine(name *value.Symbol) bool {
	return p.incomplete || p.buildsDefinitions && (p.data[name] || p.mentions("sym"))
}

// Definitions returns all the places that bind a global before it can be used.
// It returns nil if the name may be bound from the start, or by what cannot be seen.
func (p *Program) Definitions(name *value.Symbol) []Definition {
	if _, isOutside := p.outside[name.Name]; isOutside || p.mayDefine(name) || name.Bound && p.needsLoad(name) == "" {
		return nil
	}
	return p.definitions[name]
}

// Values returns every expression that gives a mention's binding its value, or
// nil if there may be others. For a def that is the def itself.
func (m *Mention) Values() []*Expr {
	p, b := m.Scope.Program, m.Binding
	if b.Kind == Local {
		if b.init == nil || m.ambiguous || m.Doubtful || p.reaches(b) && p.data[b.symbol] {
			return nil
		}
		return b.values
	}
	_, isOutside := p.outside[b.Name]
	if isOutside || m.Doubtful || p.assignsAnyName && p.data[b.symbol] || p.mayDefine(b.symbol) ||
		b.symbol.Bound && p.first[b.symbol] != asDefinition || len(p.values[b.symbol]) != len(p.definitions[b.symbol]) {
		return nil
	}
	return p.values[b.symbol]
}

// Keeps reports whether a callee is still what its binding or its definitions say.
func (p *Program) Keeps(fn *Callee) bool {
	switch {
	case fn.Name == nil:
		return true
	case fn.Local != nil:
		return !fn.Local.Assigned && (!p.reaches(fn.Local) || !p.data[fn.Name])
	}
	_, local := p.locals[fn.Name]
	return (!p.buildsDefinitions || !p.data[fn.Name]) && (!p.Compat || !local)
}

// exposure says which bindings of a stack may be reached by code that is not written there.
type exposure uint8

const (
	noNames   exposure = iota
	dataNames          // those that occur as data, which a function that takes forms may evaluate
	allNames
)

// expose notes that an expression can reach the bindings of its stack by name, at run time.
func (p *Program) expose(by *Expr, how exposure) {
	for scope := by.Scope().scope; scope != nil && p.exposures[scope] < how; scope = scope.Outer {
		p.exposures[scope] = how
		if p.Compat && how == allNames && scope.Origin == closure.Call {
			p.callersExposed = true
		}
		if f := p.frameOf(scope); f != nil && f.exposure < how {
			f.exposure, f.exposedBy = how, by
		}
	}
}

// reaches reports whether code that is not written under a local may read or change it.
func (p *Program) reaches(b *Binding) bool {
	return p.callersExposed || b.Frame.exposure == allNames || b.Frame.exposure == dataNames && p.data[b.symbol]
}

// MayBeUsed reports whether anything may read or change a local.
func (b *Binding) MayBeUsed() bool {
	p := b.Frame.Expr.Program
	return b.used || p.reaches(b) || p.Compat && p.readFree[b.symbol]
}

// noteData notes the symbols of a form that is not evaluated where it stands.
func (p *Program) noteData(form value.Value) {
	for part := range parts(form) {
		if part.Is(value.KindSymbol) {
			p.data[part.Symbol()] = true
		}
	}
}

// HasHole reports whether a backquote gives a form, or an element or the tail of a list.
func (a *Analysis) HasHole(list value.Value) bool {
	for ; list.Is(value.KindPair); list = list.Pair().Cdr {
		if a.IsHole(list.Pair().Car) {
			return true
		}
	}
	return a.IsHole(list)
}

// IsHole reports whether a form stands for what a backquote would give.
func (a *Analysis) IsHole(form value.Value) bool {
	return form.Is(value.KindSymbol) && form.Symbol() == a.hole
}
