package check

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// program is a file with all that it loads.
type program struct {
	*checker
	members []*file
	globals map[*value.Symbol]shape
	first   map[*value.Symbol]mention

	// data holds the symbols that are quoted or passed unevaluated.
	data map[*value.Symbol]bool
	// formsTravel is set once something that takes unevaluated arguments is used
	// as a value. Any function that is not known may then be such a one.
	formsTravel bool
	// buildsDefinitions is set once def or setq is used as data.
	buildsDefinitions bool
	// incomplete is set if there may be definitions that cannot be seen.
	incomplete bool
	// callersExposed is set once a function can reach all the names of its callers.
	callersExposed bool
	hasWith        bool

	todo      []task
	loops     []*loop // those around the task at hand, outermost first
	frames    map[**value.Symbol]*frame
	exposures map[*closure.Scope]exposure
	variables map[*value.Symbol]*variable // of the globals
	changed   map[change]bool
	readFree  map[*value.Symbol]bool // by some function, without a binding of its own
	spellings []string               // of the globals, for suggestions
}

func (c *checker) newProgram(members []*file) *program {
	p := &program{
		checker: c, members: members,
		globals: map[*value.Symbol]shape{}, first: map[*value.Symbol]mention{}, data: map[*value.Symbol]bool{},
		frames: map[**value.Symbol]*frame{}, exposures: map[*closure.Scope]exposure{},
		variables: map[*value.Symbol]*variable{}, changed: map[change]bool{}, readFree: map[*value.Symbol]bool{},
	}
	var definitions []definition
	for _, f := range members {
		definitions = append(definitions, f.definitions...)
		for name, how := range f.first {
			if p.first[name] != asUse {
				p.first[name] = how
			}
		}
	}
	for _, d := range definitions {
		if d.name.Bound && p.first[d.name] != asDefinition {
			define(p.globals, d.name, shapeBeforeRedefinition(d.name))
		}
	}
	collect(p.globals, definitions)
	_, p.incomplete = p.globals[p.hole]
	return p
}

func shapeBeforeRedefinition(name *value.Symbol) shape {
	if specialForm(name.Global) != syntax.None {
		return takesAnyForms()
	}
	return shapeOfValue(name.Global)
}

// global returns what is known of a global, and whether anything binds it.
func (p *program) global(name *value.Symbol) (s shape, bound bool) {
	if s, bound = p.globals[name]; bound {
		return s, true
	}
	s, bound = p.alongside[name]
	switch {
	case !name.Bound && !name.Library.IsNil() && p.members[0].isLibrarySource():
		return shapeOfValue(name.Library), true
	case !name.Bound:
		return s, bound
	case bound:
		return s.or(shapeOfValue(name.Global)), true
	}
	return shapeOfValue(name.Global), true
}

// isLibrary reports whether a global keeps the value that the library gives it.
func (p *program) isLibrary(name *value.Symbol) bool {
	_, redefined := p.globals[name]
	return name.Bound && !redefined
}

func (p *program) mentions(name string) bool { return p.first[p.m.Intern(name)] != notMentioned }

// mayDefine reports whether a global that no definition names may come to be bound.
func (p *program) mayDefine(name *value.Symbol) bool {
	return p.incomplete || p.buildsDefinitions && (p.data[name] || p.mentions("sym"))
}

// later gives a verdict on some code once all is known, unless that code may be passed unevaluated.
func (p *program) later(in *surroundings, verdict func()) {
	if !in.muted {
		p.verdicts = append(p.verdicts, func() {
			if p.isEvaluated(in) {
				verdict()
			}
		})
	}
}

func (p *program) isEvaluated(in *surroundings) bool {
	return !in.unsure || !p.Compat && !p.formsTravel && !p.buildsDefinitions && !p.incomplete
}

func (p *program) complain(in *surroundings, pos value.Pos, severity severity, message string) {
	p.later(in, func() { p.report(pos, severity, message) })
}

// noteData notes the symbols of a form that is not evaluated where it stands.
func (p *program) noteData(form value.Value) {
	for part := range parts(form) {
		if part.Is(value.KindSymbol) {
			p.data[part.Symbol()] = true
		}
	}
}

func definesGlobals(name string) bool { return name == "def" || name == "setq" || name == "fluid" }
