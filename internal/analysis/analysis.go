// Package analysis is the static analysis of scope. For any place in a text,
// finished or not, it tells which names are visible, where each is bound and
// who else uses that binding, and why a name is not bound.
//
// It reads the trees of package resolve, so a name means here what it means to
// the default evaluator, and a form that is defined by a rewrite needs no code
// here. It evaluates nothing, not even a backquote, and it reads only the files
// that it is granted. An Analysis belongs to one goroutine.
package analysis

import (
	"context"
	"slices"
	"strings"

	"github.com/mnml/mnml/builtins"
	"github.com/mnml/mnml/internal/analysis/outline"
	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/value"
)

// Options say which language is analysed, and in what surroundings.
type Options struct {
	Compat bool        // a function may use its caller's names
	Grants host.Grants // which files may be read
	// Texts are unsaved files, by path. They take the place of what is on the disk, and need no grant.
	Texts   map[string][]byte
	Defined []string            // the globals that a Go program defines
	Modules map[string][]string // the names of each module that a Go program offers to load
}

// Analysis is what is known of some files, and of all that they load.
type Analysis struct {
	Options
	Files      []*File    // the given ones, and then the loaded
	Programs   []*Program // each given file is checked in one of them
	Unreadable []*value.Error
	// Machine holds the symbols and forms. Use it only within Do.
	Machine *machine.Machine

	survey *resolve.Survey
	hole   *value.Symbol // stands for whatever a backquote would give
	live   bool          // it serves a running interpreter

	byIdentity map[string]*File
	unsaved    map[string][]byte // by identity
	outside    map[string]Arity  // the globals that no file or library defines
	alongside  map[*value.Symbol]Arity
	globals    map[*value.Symbol]*Binding
	locals     map[*value.Symbol]localName
	loads      map[string]string // the form that binds each name of a module, made on first use
	spellings  [2][]string       // of the program's globals and of the library's, made on first use
	effort     int               // what is left for explanations
}

// Of analyses files.
func Of(paths []string, options Options) *Analysis {
	a := newAnalysis(options, builtins.Bind)
	for path, text := range options.Texts {
		a.unsaved[a.identity(path)] = append([]byte{}, text...) // An empty text must not be nil.
	}
	for _, name := range options.Defined {
		a.outside[name] = Arity{}
	}
	a.Do(func() {
		for _, path := range paths {
			if err := a.open(path); err != nil {
				a.Unreadable = append(a.Unreadable, err)
			}
		}
		a.followLoads()
		a.walkPrograms()
	})
	return a
}

// reach is how many bytes Around reads on either side of its offset.
const reach = 256 << 10

// Around analyses the one top-level form that holds an offset of a text, with
// the globals that a running interpreter has, and any further names. It reads no file.
func Around(live *machine.Machine, name, text string, offset int, further ...string) *File {
	bound := map[string]*value.Symbol{}
	for _, symbol := range live.Symbols() {
		if symbol.Bound {
			bound[symbol.Name] = symbol
		}
	}

	a := newAnalysis(Options{Compat: live.Dialect.CallerScope}, func(m *machine.Machine, name *value.Symbol) {
		builtins.Bind(m, name)
		if symbol := bound[name.Name]; symbol != nil && !symbol.Library.IsNil() {
			name.Global, name.Bound = name.Library, true
		}
	})
	a.live = true
	for name, symbol := range bound {
		if symbol.Library.IsNil() {
			a.outside[name] = arityOfValue(symbol.Global)
		}
	}
	for _, name := range further {
		a.outside[name] = Arity{}
	}
	start := 0
	if offset > reach {
		start = offset - reach + strings.LastIndex(text[offset-reach:min(offset+1, len(text))], "\n(") + 1
	}
	f := a.newFile(name, text[:min(offset+reach, len(text))], start)
	f.Given, f.Outline.Items = true, slices.DeleteFunc(f.Outline.Items, func(item *outline.Item) bool {
		return offset < item.Start || offset > item.End || offset == item.End && offset < len(text)
	})
	a.Do(func() {
		a.read(f)
		a.followLoads()
		a.walkPrograms()
	})
	return f
}

func newAnalysis(options Options, library func(*machine.Machine, *value.Symbol)) *Analysis {
	var dialect kit.Dialect
	if options.Compat {
		dialect = kit.Compat()
	}
	dialect.CallerScope = true // This spares each lambda a search for eval, which is quadratic when they nest.
	m := machine.New(machine.Options{Dialect: dialect, Library: library})
	m.Host, m.Evaluator = host.New(host.Config{Grants: options.Grants}, m), noEvaluator{}
	return &Analysis{
		Options: options, Machine: m, survey: resolve.NewSurvey(m), effort: explanationEffort,
		hole:       &value.Symbol{Name: "`...", Bound: true},
		byIdentity: map[string]*File{}, unsaved: map[string][]byte{}, outside: map[string]Arity{},
		alongside: map[*value.Symbol]Arity{}, globals: map[*value.Symbol]*Binding{}, locals: map[*value.Symbol]localName{},
	}
}

// noEvaluator makes sure that the machine of an analysis runs no code.
type noEvaluator struct{ machine.Evaluator }

func (noEvaluator) Prepare(*machine.Lambda) {}

func (noEvaluator) EvalIn(*machine.Call, value.Value, machine.Site) value.Value {
	panic(value.Errorf(value.InternalError, "the analysis was about to evaluate a form"))
}

// Do runs work that uses the Machine. A fault in it is added to Unreadable.
func (a *Analysis) Do(work func()) {
	if _, err := a.Machine.Run(context.Background(), func() value.Value {
		work()
		return value.Nil()
	}); err != nil {
		a.Unreadable = append(a.Unreadable, err)
	}
}

// walkPrograms walks each given file as a part of the program that loads it, or else as a program of its own.
func (a *Analysis) walkPrograms() {
	var definitions []Definition
	for _, f := range a.Files {
		for _, top := range f.forms {
			a.scanDefinitions(f, top)
		}
		definitions = append(definitions, f.definitions...)
	}
	collect(a.alongside, definitions)
	for _, loaded := range []bool{false, true} {
		for _, f := range a.Files {
			if f.Given && f.program == nil && f.Loaded == loaded {
				p := a.newProgram(withLoads(f))
				a.Programs = append(a.Programs, p)
				p.walk()
			}
		}
	}
	for _, f := range a.Files {
		f.sortMentions()
	}
}

// File returns the file that a path leads to, or nil.
func (a *Analysis) File(path string) *File { return a.byIdentity[a.identity(path)] }

// Globals returns every global that is bound, by name: the program's, the host's and the library's.
func (a *Analysis) Globals() (all []*Binding) {
	a.Do(func() {
		own, library := a.globalNames()
		for _, name := range slices.Compact(slices.Sorted(slices.Values(slices.Concat(own, library)))) {
			all = append(all, a.global(a.Machine.Intern(name)))
		}
	})
	return all
}

// globalNames returns the names that the files and the host bind, and those that the library does.
func (a *Analysis) globalNames() (own, library []string) {
	if a.spellings[1] == nil {
		for name := range a.alongside {
			if name != a.hole {
				own = append(own, name.Name)
			}
		}
		for name := range a.outside {
			own = append(own, name)
		}
		library = builtins.Names()
		for _, entry := range builtins.Catalogue() {
			if entry.Load != "" && a.Machine.Intern(entry.Name).Bound {
				library = append(library, entry.Name)
			}
		}
		a.spellings = [2][]string{own, library}
	}
	return a.spellings[0], a.spellings[1]
}
