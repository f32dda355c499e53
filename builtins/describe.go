package builtins

import (
	"slices"
	"strings"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/suggest"
	"github.com/mnml/mnml/printer"
	"github.com/mnml/mnml/value"
)

// Describe returns the signature and the doc of a function, or of what a symbol
// names globally. The doc may be empty. For any other value ok is false.
func Describe(m *kit.Kit, v value.Value) (usage, doc string, ok bool) {
	if v.Is(value.KindSymbol) {
		name := v.Symbol()
		if e := standard().byName[name.Name]; e != nil && (e.global != nil || e.seenBy == afterLoad && !name.Bound) {
			usage, doc = e.describe()
			return usage, doc, true
		}
		v = name.Global
	}
	switch {
	case v.Is(value.KindBuiltin), v.Is(value.KindPartial):
		b := machine.NativeOf(v).Builtin
		return b.Usage, b.Doc, true
	case !v.Is(value.KindFunction):
		return "", "", false
	}
	l := machine.FunctionOf(v).Lambda
	if e := standard().byName[l.Name]; e != nil && e.def.doc != "" && l.Scope.Library {
		return e.def.usage(), e.def.doc, true
	}
	signature := m.Cons(m.Symbol(l.Name), l.Params.Written(&m.Heap))
	if l.Name == `\` {
		signature = m.List(m.Symbol(l.Name), l.Params.Written(&m.Heap))
	}
	return render(m, printer.Readable, signature), l.Doc, true
}

func (e *entry) describe() (usage, doc string) {
	switch {
	case e.builtin != nil:
		return e.builtin.Usage, e.builtin.Doc
	case e.global != nil:
		return e.name, e.global.doc
	}
	return e.def.usage(), e.def.doc
}

// Entry is a name of the library that a program can use.
type Entry struct {
	Name, Module string
	Usage, Doc   string
	// Load is the form that binds it, or "" if it is bound from the start.
	Load string
}

// Catalogue returns the names of all modules, in the order of the manual.
func Catalogue() []Entry {
	var all []Entry
	for _, module := range standard().modules {
		load := ""
		if module.onRequest && slices.Contains(moduleFiles(), module.name) {
			load = `(load "@lib/` + module.name + `.l")`
		} else if module.onRequest {
			load = "(load '" + module.name + ")"
		}
		for _, e := range standard().members[module.name] {
			usage, doc := e.describe()
			all = append(all, Entry{e.name, module.name, usage, doc, load})
		}
	}
	return all
}

// Search returns the functions whose name or doc has every word of a query: the
// library's, and those that the program has defined. The closest come first.
func Search(m *kit.Kit, query string) []Entry {
	all := Catalogue()
	for i := range all {
		if all[i].Load != "" && m.Intern(all[i].Name).Bound {
			all[i].Load = ""
		}
	}
	for _, name := range m.Symbols() {
		if m.Step(1); kit.IsCallable(name.Global) && name.Library.IsNil() {
			usage, doc, _ := Describe(m, name.Global)
			all = append(all, Entry{Name: name.Name, Usage: usage, Doc: doc})
		}
	}
	var ranked [inDoc + 1][]Entry
	words := strings.Fields(query)
	for _, e := range all {
		rank := isName
		for i := 0; i < len(words) && rank != absent; i++ {
			m.Step(1 + (len(e.Doc)+len(words[i]))/64)
			rank = max(rank, e.holds(words[i]))
		}
		if rank != absent {
			ranked[rank] = append(ranked[rank], e)
		}
	}
	return slices.Concat(ranked[:]...)
}

// closeness says where an entry has a word. Less is closer.
type closeness uint8

const (
	isName closeness = iota // here, or in another language
	inName
	inDoc
	absent
)

func (e *Entry) holds(word string) closeness {
	translated, _, _ := strings.Cut(strings.TrimPrefix(suggest.Translation(word), "("), " ")
	name, word := strings.ToLower(e.Name), strings.ToLower(word)
	switch {
	case name == word || e.Name == translated || strings.HasSuffix(name, ":"+word):
		return isName
	case strings.Contains(name, word):
		return inName
	}
	// In a doc it must start a word, so that "sum" does not find "resume".
	for rest := strings.ToLower(e.Doc); ; {
		if strings.HasPrefix(rest, word) {
			return inDoc
		}
		end := strings.IndexAny(rest, " \n('\"-:")
		if end < 0 {
			return absent
		}
		rest = rest[end+1:]
	}
}

func docBuiltins() []builtin {
	return []builtin{{
		Usage: "(doc:search WORDS)", Kinds: "text|symbol -> list",
		Doc: "Returns the names of the functions whose name or doc has all the WORDS, or that other languages call so; the closest first.",
		Fn: func(m *kit.Kit, args []value.Value) value.Value {
			query := args[0]
			if query.Is(value.KindSymbol) {
				query = m.String(query.Symbol().Name)
			}
			var names value.ListBuilder
			for _, e := range Search(m, m.TextArg(query)) {
				names.Add(&m.Heap, m.Symbol(e.Name))
			}
			return names.List()
		},
	}}
}
