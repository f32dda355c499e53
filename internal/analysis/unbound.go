package analysis

import (
	"cmp"
	"fmt"
	"iter"
	"strings"

	"github.com/mnml/mnml/internal/suggest"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// This file is the one explanation of an unbound name, for the checker, for errors and for the REPL.

// Reason says why a name is not bound. Any part may be empty.
type Reason struct {
	// Cause is a whole statement, for a name that is a local out of reach. Local is that binding.
	Cause string
	Local *Binding
	// Advice is a clause to follow "NAME is not bound; ".
	Advice      string
	Replacement string // the name that was probably meant
	Load        string // the form that would bind it
}

// String returns the cause, or else the advice.
func (r Reason) String() string { return cmp.Or(r.Cause, r.Advice) }

// explanationEffort is how much one analysis may spend on explanations, in names compared.
// When it is spent, names are reported without them, so that the time stays linear.
const explanationEffort = 4_000_000

// Afford takes some of the effort for explanations, and reports whether there was enough.
func (a *Analysis) Afford(effort int) bool {
	a.effort -= effort
	return a.effort >= 0
}

// IsUnbound reports whether a mention is certain to find no binding.
func (m *Mention) IsUnbound() bool {
	s, name := m.Scope, m.Binding.symbol
	if m.Binding.Kind == Local || m.Role == Binds || s.IsOpen() {
		return false
	}
	if _, bound := s.globalArity(name); bound || s.mayDefine(name) {
		return false
	}
	if !s.Compat || s.Function == nil {
		return true
	}
	// Any function may be called from anywhere, so any other local of that name may be its caller's.
	_, unmade := s.local(name)
	local, some := s.locals[name]
	return !local.several && (!some || unmade != nil) && (!s.hasWith || !s.data[name])
}

// maxDefsAround bounds the search through defs that stand in defs.
const maxDefsAround = 8

// Uncaptured gives a reason if a mention in a def is of a local where the def stands.
// The name may be bound all the same, as a global. Use it within Do.
func (m *Mention) Uncaptured() (r Reason) {
	s, name := m.Scope, m.Binding.symbol
	if m.Binding.Kind == Local || m.Role == Binds || s.Compat || !name.Local || s.IsOpen() {
		return r
	}
	for def, count := s.def, 0; def != nil && count < maxDefsAround; def, count = def.Expr.def, count+1 {
		if r.Local = def.Expr.Scope().Local(name); r.Local != nil && r.Local.Made != nil {
			r.Cause = fmt.Sprintf(`def captures nothing, so %[1]s does not see the local %[2]s on %[3]s; `+
				`pass it as an argument, or write (setq %[1]s (\ ...))`, def.Name, name.Name, m.lineOf(r.Local))
			return r
		}
	}
	return Reason{}
}

func (m *Mention) lineOf(b *Binding) string { return b.Made.File.LineFor(b.Made.Start, m.File) }

// Mention returns what a name would be if it were read here, for one that is not written in the text.
func (s Scope) Mention(name string) *Mention {
	return &Mention{File: s.File, Binding: s.Lookup(name), Scope: s, Called: true}
}

// WhyUnbound gives the likeliest reason that a mention finds no binding. The
// callers are the scopes of the calls that lead to it, nearest first, or nil.
func (m *Mention) WhyUnbound(callers iter.Seq[Scope]) (r Reason) {
	m.Scope.Do(func() {
		for _, explain := range []func() Reason{m.Uncaptured, m.tooEarly, func() Reason { return m.onlyCaller(callers) }, m.meant} {
			if r = explain(); r.String() != "" {
				return
			}
		}
	})
	return r
}

func (m *Mention) tooEarly() (r Reason) {
	_, unmade := m.Scope.local(m.Binding.symbol)
	if unmade == nil || m.Scope.bindingAt(*unmade).Made == nil {
		return r
	}
	verb := "read"
	if m.Role == Assigns {
		verb = "changed"
	}
	if r.Local = m.Scope.bindingAt(*unmade); r.Local.before == unmade.Scope {
		r.Cause = fmt.Sprintf("%s is %s in its own initialiser, and nothing outside binds it", m.Binding.Name, verb)
	} else {
		r.Cause = fmt.Sprintf("%s is %s before it is bound, on %s; a let binds in order", m.Binding.Name, verb, m.lineOf(r.Local))
	}
	return r
}

func (m *Mention) onlyCaller(callers iter.Seq[Scope]) (r Reason) {
	a := m.Scope.Analysis
	if _, local := a.locals[m.Binding.symbol]; callers == nil || !a.live && !local || a.live && a.Compat {
		return r
	}
	for caller := range callers {
		if !caller.affordStack() {
			break
		}
		if b := caller.Lookup(m.Binding.Name); b.Made != nil {
			return Reason{Local: b, Cause: fmt.Sprintf(
				"%s is bound only by a caller, on %s, and a function does not see its caller's names; "+
					"pass it as an argument, use fluid, or run with --compat", b.Name, m.lineOf(b))}
		}
	}
	return r
}

func (s Scope) affordStack() bool {
	for scope := s.scope; scope != nil && s.Afford(1+len(scope.Names)); {
		scope = scope.Outer
	}
	return s.Afford(1)
}

// meant guesses at another name. A near spelling of the program's own is a
// better guess than a word of another language, and one of the library's is a worse.
func (m *Mention) meant() Reason {
	s, name := m.Scope, m.Binding.Name
	load := s.needsLoad(m.Binding.symbol)
	needsLoad := Reason{Advice: "it comes with " + load, Load: load}
	if load != "" && m.Called {
		return needsLoad
	}
	spelling, isOwn := s.nearest(name)
	misspelt := Reason{Advice: "did you mean " + spelling + "?", Replacement: spelling}
	advice, replacement := suggest.Meaning(name)
	_, library := s.globalNames()
	switch {
	case isOwn:
		return misspelt
	case m.Role == Assigns:
		return Reason{Advice: "bind it first, with let or setq"}
	case load != "":
		return needsLoad
	case advice != "" && (m.Called || !suggest.Binds(name)):
		return Reason{Advice: advice, Replacement: replacement}
	case !m.Binding.symbol.Library.IsNil(): // It is one of the library's own helpers.
	case (m.Called || strings.ContainsAny(name, ".:")) && s.Afford(len(library)/4):
		// A variable that is called count has nothing to do with seq:count.
		if prefixed := suggest.Prefixed(name, library); len(prefixed) == 1 {
			return Reason{Advice: name + " is written " + prefixed[0] + " here", Replacement: prefixed[0]}
		} else if prefixed != nil {
			return Reason{Advice: "did you mean " + strings.Join(prefixed, " or ") + "?"}
		}
	}
	if spelling == "" {
		return Reason{}
	}
	return misspelt
}

// nearest returns the visible name that is nearest in spelling, or "". Of those
// that are as near it prefers a local to a global, and that to the library's.
func (s Scope) nearest(name string) (best string, isOwn bool) {
	own, library := s.globalNames()
	if !s.affordStack() || !s.Afford((len(own)+len(library))*(4+min(len(name), 100)/2)) {
		return "", false
	}
	var locals []string
	for _, local := range s.Locals() {
		locals = append(locals, local.Name)
	}
	least := 0
	for i, names := range [][]string{locals, own, library, {"NIL"}} {
		if candidate, distance := suggest.Closest(name, names); candidate != "" && (best == "" || distance < least) {
			best, least, isOwn = candidate, distance, i < 2
		}
	}
	return best, isOwn
}

// looksLikeBinder reports whether a head that is not bound was meant as a form
// that binds or quotes. Its operands would then only repeat the one mistake.
func looksLikeBinder(head *value.Symbol) bool {
	if specialForm(head.Library) != syntax.None || arityOfValue(head.Library).TakesForms || suggest.Binds(head.Name) {
		return true
	}
	if suggest.Spelling(head.Name, []string{"quote", "cond", "match", "let", "def", "setq", "with", "fluid"}) == "" {
		return false
	}
	advice, _ := suggest.Meaning(head.Name)
	return advice == ""
}
