package analysis

import (
	"cmp"
	"fmt"
	"slices"
	"sort"
	"strings"

	"github.com/mnml/mnml/builtins"
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/analysis/outline"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// This file answers the questions about a place and about a binding.

// Scope is what the code at some place sees.
type Scope struct {
	*Context
	scope *closure.Scope
}

// Visible is a local, as seen from some place.
type Visible struct {
	*Binding
	Distance int // how many frames up it is
}

// MentionAt returns the name that covers an offset or ends at it, or nil.
func (f *File) MentionAt(offset int) *Mention {
	i := sort.Search(len(f.Mentions), func(i int) bool { return f.Mentions[i].Start > offset }) - 1
	if i < 0 || f.Mentions[i].End < offset {
		return nil
	}
	return f.Mentions[i]
}

// ExprAt returns the outermost expression that starts at an offset, or nil.
func (f *File) ExprAt(offset int) *Expr {
	if f.program != nil {
		for _, e := range f.program.Exprs {
			if e.Form().Pos() == f.pos(offset) {
				return e
			}
		}
	}
	return nil
}

// ScopeAt returns what a name would see if it were written at an offset. To find
// out, it writes one there and walks that top-level form again, so the locals
// that it gives may be copies of those in the file's mentions.
func (f *File) ScopeAt(offset int) (found Scope) {
	if m := f.MentionAt(offset); m != nil && m.Role != Binds {
		return m.Scope
	}
	if f.program == nil {
		f.program = f.analysis.newProgram([]*File{f})
	}
	p := *f.program
	in := Context{Program: &p, File: f, repeated: true}
	found = Scope{Context: &in}
	top := f.Outline.PartAt(offset)
	if top == nil {
		return found
	}
	p.Do(func() {
		p.forgetWalk()
		defer p.hideRedefined()()
		g := guesser{file: f, top: top, probe: offset, marker: &value.Symbol{Name: "here"}}
		p.walkForm(in, topForm{form: g.form(top, 0), item: top}, Kept)
		for _, nested := range g.nested {
			p.walkForm(in, nested, Kept)
		}
		for _, e := range p.Exprs {
			if form := e.Form(); form.Is(value.KindSymbol) && form.Symbol() == g.marker {
				found = e.Scope()
				return
			}
			if item := e.Item(); item != nil && item.Start < offset && offset <= item.End {
				found = e.Scope() // The name may have gone into a pattern or into data.
			}
		}
	})
	return found
}

// local returns the binding that a name has here, or else the nearest that comes too late.
func (s Scope) local(name *value.Symbol) (found Visible, unmade *resolve.Place) {
	if !name.Local || s.scope == nil {
		return found, nil
	}
	node, _ := s.survey.Form(name.Value(), s.scope, 0).Root.(*resolve.Name)
	if found.Binding, found.Distance = s.made(node); found.Binding == nil && node.Later != nil {
		unmade = &node.Later[0]
	}
	return found, unmade
}

// Local returns the local that a symbol would mean here, or nil. Use it within Do.
func (s Scope) Local(name *value.Symbol) *Binding {
	found, _ := s.local(name)
	return found.Binding
}

// Lookup returns what a name would mean here.
func (s Scope) Lookup(name string) (b *Binding) {
	s.Do(func() {
		symbol := s.Machine.Intern(name)
		b = cmp.Or(s.Local(symbol), s.global(symbol))
	})
	return b
}

// crawl yields every local that the code here can reach, in the order in which a name is looked for.
func (s Scope) crawl(yield func(Visible) bool) {
	for _, later := range []bool{false, true} {
		for scope, distance := s.scope, 0; scope != nil; scope, distance = scope.Outer, distance+1 {
			frame := s.frameOf(scope)
			if frame == nil || later && frame.in.Moment() == s.Moment() {
				continue
			}
			bindings := frame.Bindings[:scope.Visible]
			if later {
				bindings = frame.Bindings[scope.Visible:]
			}
			for _, b := range slices.Backward(bindings) {
				if !yield(Visible{b, distance}) {
					return
				}
			}
		}
	}
}

// Locals returns the locals that a name could mean here, innermost first.
func (s Scope) Locals() (all []Visible) {
	seen := map[*value.Symbol]bool{}
	for found := range s.crawl {
		if !seen[found.symbol] && found.Made != nil {
			all = append(all, found)
		}
		seen[found.symbol] = true
	}
	slices.SortStableFunc(all, func(a, b Visible) int { return cmp.Compare(a.Distance, b.Distance) })
	return all
}

// Captures returns the locals from outside a function that it uses, and those of them that it changes.
func (fn *Function) Captures() (all, assigned []*Binding) {
	mentions, seen := fn.File.Mentions, map[*Binding]Role{}
	first := sort.Search(len(mentions), func(i int) bool { return mentions[i].Start >= fn.Start })
	for _, m := range mentions[first:] {
		if m.Start >= fn.End {
			break
		}
		b := m.Binding
		if b.Kind != Local || b.Frame.Start >= fn.Start {
			continue
		}
		role, known := seen[b]
		if !known {
			all, seen[b] = append(all, b), Reads
		}
		if m.Role == Assigns && role != Assigns {
			assigned, seen[b] = append(assigned, b), Assigns
		}
	}
	return all, assigned
}

// Definitions returns the mentions that bind the name. For NAME:EXPORT, that is the definition in its module.
func (b *Binding) Definitions() []*Mention {
	if b.Kind != Local && b.Export != nil {
		return b.Export.Definitions()
	}
	return slices.DeleteFunc(slices.Clone(b.Mentions), func(m *Mention) bool { return m.Role != Binds })
}

// IsForm reports whether the name is one of the library's special forms, loaded or not.
func (b *Binding) IsForm() bool {
	return (b.Kind == Library || b.Kind == Unbound) && specialForm(b.symbol.Library) != syntax.None
}

// Shadows returns what the name of a local would mean without it, or nil.
func (b *Binding) Shadows() *Binding {
	if b.Kind != Local {
		return nil
	}
	around := b.Frame.Expr.Scope()
	if b.before != nil {
		around = Scope{b.Frame.in, b.before}
	} else if fn := b.Frame.Expr.Makes; fn != nil && fn.Name != "" {
		around.scope = nil
	}
	if other := around.Lookup(b.Name); other.Kind != Unbound {
		return other
	}
	return nil
}

// Describe returns how a function is called and what it does. For what is not
// known to be a function, the usage is "". A name that a load would bind is described too.
func (b *Binding) Describe() (usage, doc string) {
	defined := b
	if b.Kind != Local && b.Export != nil {
		defined = b.Export
	}
	for _, given := range defined.values {
		fn := given.Makes
		if fn == nil {
			continue
		}
		// The parameters are shown as they are written, whatever a rewrite has made of them.
		form := fn.File.ItemAt(fn.Start)
		params, next := form.Item(1), form.Item(2)
		if form.Head() != `\` && form.Head() != "fn" && next != nil {
			params, next = next, form.Item(3)
		}
		if doc = fn.Code.Doc; doc == "" && params != form.Item(1) && len(form.Items) > 4 && next.Kind == outline.String {
			doc = strings.Trim(next.Text, `"`)
		}
		return usageOf(b.Name, params), doc
	}
	if b.Kind == Library || b.Kind == Unbound {
		b.analysis.Do(func() { usage, doc, _ = builtins.Describe(&b.analysis.Machine.Kit, b.symbol.Value()) })
	}
	if !strings.HasPrefix(usage, "(") {
		usage = ""
	}
	return usage, doc
}

func usageOf(name string, params *outline.Item) string {
	if params == nil || params.Word() == "NIL" {
		return "(" + name + ")"
	}
	if params.Kind != outline.List {
		return "(" + name + " . " + params.Text + ")"
	}
	words := []string{name}
	for _, part := range params.Parts() {
		if part == params.Tail {
			words = append(words, ".")
		}
		words = append(words, strings.Fields(part.Text)...)
	}
	return "(" + strings.Join(words, " ") + ")"
}

// Exposed says why the name may be used where no mention shows it, as a clause, or returns "".
func (b *Binding) Exposed() string {
	for _, m := range b.Mentions {
		if line := m.File.LineFor(m.Start, b.Mentions[0].File); m.Scope.doubtful {
			return fmt.Sprintf("%s is passed unevaluated on %s, so eval may give it any meaning", b.Name, line)
		} else if m.Doubtful {
			return fmt.Sprintf("with may bind the %s on %s", b.Name, line)
		}
	}
	if b.Kind == Local {
		switch by := b.Frame.exposedBy; {
		case !b.Frame.Expr.reaches(b):
			return ""
		case by == nil:
			return "under --compat, eval may use " + b.Name + " from any function that is called"
		case b.Frame.exposure == dataNames:
			return fmt.Sprintf("%s is quoted, and the call on line %d may pass it to eval", b.Name, by.File.Line(by.Span().Start))
		default:
			return fmt.Sprintf("%s on line %d may use %s by its name", by.exposer(), by.File.Line(by.Span().Start), b.Name)
		}
	}
	for _, p := range b.analysis.Programs {
		if p.data[b.symbol] {
			return b.Name + " is also quoted, so eval or a function that takes a name may use it"
		}
	}
	return ""
}

// exposer names the builtin through which an expression reaches a whole stack.
func (e *Expr) exposer() string {
	switch {
	case e.Makes != nil:
		return "closure, given the lambda"
	case e.Head != nil:
		return e.Head.Name
	case e.Mention != nil:
		return e.Mention.Binding.Name
	}
	return "eval"
}

// Conflict says why a new name for the binding would change what some mention means, or returns "".
func (b *Binding) Conflict(name string) string {
	if name == b.Name {
		return ""
	}
	if name == "quote" {
		return "it would capture the quote that ' stands for"
	}
	for _, m := range b.Mentions {
		switch other := m.Scope.Lookup(name); {
		case b.Kind != Local && other.Kind != Local && other.Kind != Unbound:
			return name + " is a global already"
		case b.Kind != Local && other.Kind == Unbound && other.Mentions != nil:
			first := other.Mentions[0]
			return fmt.Sprintf("it would bind the %s on %s", name, first.File.LineFor(first.Start, m.File))
		case other.Kind != Local || other.Made == nil || m.Role == Binds && other.Frame != b.Frame:
		case b.Kind != Local || other.Frame == b.Frame || m.Scope.prefers(other, b):
			return fmt.Sprintf("the local %s on %s would capture it", name, other.Made.File.LineFor(other.Made.Start, m.File))
		}
	}
	if b.Kind != Local {
		return ""
	}
	for _, m := range b.Frame.File.Mentions {
		if m.Binding.Name == name && m.Role != Binds && b.Frame.Start <= m.Start && m.Start < b.Frame.End && m.Scope.prefers(b, m.Binding) {
			return fmt.Sprintf("it would capture the %s on line %d", name, m.File.Line(m.Start))
		}
	}
	return ""
}

// prefers reports whether the code here would find the local b before another binding, if both had one name.
func (s Scope) prefers(b, other *Binding) bool {
	for found := range s.crawl {
		if found.Binding == b || found.Binding == other {
			return found.Binding == b
		}
	}
	return false
}
