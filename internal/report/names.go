package report

import (
	"slices"
	"strings"

	"github.com/mnml/mnml/builtins"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/machine/symbols"
	"github.com/mnml/mnml/value"
)

// unbound explains the name that an unbound error is about.
func (q *inquiry) unbound() {
	name := q.err.Name
	if name == "" || q.quasiquote() {
		return
	}
	// Without its dot, (x 'a) calls a. A head that is itself unbound would be an error anyway.
	if q.form != nil && q.form.head() != name && lacksDot(q.form.parent) && q.form.parent.item(1) == q.form {
		q.missingDot(q.form.parent)
		if q.form.name() != name {
			return
		}
	}
	q.hint(q.whyUnbound(name, q.form))
	if len(q.hints) == 0 && q.form.head() == "<-" {
		q.hint("<- never makes a binding; let and setq do")
	}
}

// whyUnbound returns the likeliest reason that a name is not bound at a place, or "".
func (q *inquiry) whyUnbound(name string, at *node) string {
	s := scopeAt(at)
	switch {
	case has(s.uncaptured, name):
		return "def captures nothing, so it does not see the " + name + ` around it; (setq NAME (\ ARGS BODY)) would`
	case has(s.later, name):
		return "the let has not bound " + name + " yet: each binding sees only those before it"
	case !q.m.Dialect.CallerScope && slices.ContainsFunc(q.callers, func(caller *node) bool {
		return has(scopeAt(caller).locals, name) && !has(s.locals, name)
	}):
		return "only a caller binds " + name + ": pass it as an argument, use fluid, or run with --compat"
	case strings.HasPrefix(name, "test:") || strings.HasPrefix(name, "assert:"):
		if _, loaded := symbols.Global(q.m.Intern("test:run"), false); !loaded {
			return `the test library needs (load "@lib/test.l")`
		}
	}
	if habit := Habit(name); habit != "" {
		return habit
	}
	if meant := q.meant(name, s); meant != "" {
		return "did you mean " + meant + "?"
	}
	return ""
}

// meant prefers a local to the user's global, and that to the library's, when they are as close.
func (q *inquiry) meant(name string, s scope) (best string) {
	var globals []string
	for _, symbol := range q.m.Symbols() {
		if symbol.Bound && symbol.Library.IsNil() {
			globals = append(globals, symbol.Name)
		}
	}
	least := 0
	for _, names := range [][]string{s.names(), globals, append(builtins.Names(), "NIL")} {
		if candidate, distance := closest(name, names); candidate != "" && (best == "" || distance < least) {
			best, least = candidate, distance
		}
	}
	return best
}

// readAsNil explains the unbound names whose NIL may have reached a call.
// Without a reason to suspect one, it must be an operand of a call that met NIL.
func (q *inquiry) readAsNil(call *node) {
	metNil := strings.Contains(q.err.Message, "NIL")
	for _, n := range feeders(call) {
		if _, bound := q.global(n); bound || n.name() == "" || has(scopeAt(n).locals, n.name()) {
			continue
		}
		fact := n.name() + " is not bound, so it reads as NIL"
		if why := q.whyUnbound(n.name(), n); why != "" {
			q.hint(fact + "; " + why)
		} else if metNil && n.parent == call && !scopeAt(n).open && !q.m.Dialect.CallerScope && !q.passedUnevaluated(n) {
			q.hint(fact + "; --strict makes that an error")
		}
	}
}

// passedUnevaluated reports whether n lies in the operands that a user's function takes as forms.
func (q *inquiry) passedUnevaluated(n *node) bool {
	for ; n.parent != nil; n = n.parent {
		if n.parent.head() == "" {
			continue
		}
		if fn := q.m.Intern(n.parent.head()).Global; fn.Is(value.KindFunction) {
			if arity := machine.ArityOf(fn); arity.TakesForms && slices.Index(n.parent.parts(), n) > arity.Max {
				return true
			}
		}
	}
	return false
}

// hidden explains a head that is no function because the user has rebound a name of the library.
func (q *inquiry) hidden() {
	name := q.form.head()
	if name == "" {
		return
	}
	symbol := q.m.Intern(name)
	switch local := has(scopeAt(q.form).locals, name); {
	case local && kit.IsCallable(symbol.Global):
		q.hint("the local " + name + " hides the function " + name + "; values and functions share their names")
	case !local && kit.IsCallable(symbol.Library) && !kit.IsCallable(symbol.Global):
		q.hint("setq has replaced the function " + name + "; values and functions share their names")
	}
}
