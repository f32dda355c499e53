package report

import (
	"iter"
	"slices"
	"strings"

	"github.com/mnml/mnml/internal/analysis"
	"github.com/mnml/mnml/internal/analysis/outline"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/internal/suggest"
	"github.com/mnml/mnml/value"
)

const (
	maxHints   = 3
	maxCallers = 6   // how many places of the backtrace are searched for a cause
	maxFeeders = 200 // how many forms are searched at each
)

// inquiry looks for what caused an error. An error keeps only positions, so it
// analyses the source again, which also makes hints the same on both evaluators.
type inquiry struct {
	m       *machine.Machine
	err     *value.Error
	expr    *analysis.Expr   // the failing form, or nil if it is not known
	form    *outline.Item    // the same, as it is written
	callers []*analysis.Expr // the calls that led to it, innermost first
	hints   []string
}

// Hints returns up to three guesses at what caused an error.
func Hints(m *machine.Machine, err *value.Error) []string {
	if !err.Kind.Catchable() || err.Thrown != nil {
		return nil
	}
	q := &inquiry{m: m, err: err, expr: exprAt(m, err.Pos)}
	if q.expr != nil {
		q.form = q.expr.Item()
	}
	seen := []value.Pos{0, err.Pos}
	for _, entry := range err.Trace {
		if !slices.Contains(seen, entry.Pos) && len(seen) < maxCallers+2 {
			seen = append(seen, entry.Pos)
			if caller := exprAt(m, entry.Pos); caller != nil {
				q.callers = append(q.callers, caller)
			}
		}
	}
	switch err.Kind {
	case value.SyntaxError:
		q.unclosed()
		q.malformed()
	case value.UnboundError:
		q.unbound()
	case value.TypeError, value.ArithError:
		q.wrongValue()
	case value.ArityError:
		q.tooMany()
	case value.DepthError:
		q.tooDeep()
	default:
	}
	return q.hints
}

// exprAt returns the form that starts at a position, or nil.
func exprAt(m *machine.Machine, pos value.Pos) *analysis.Expr {
	at, ok := m.Sources.Locate(pos)
	if !ok {
		return nil
	}
	if e := analysis.Around(m, at.Source.Name, string(at.Source.Text()), at.Offset).ExprAt(at.Offset); e != nil && e.Item() != nil {
		return e
	}
	return nil
}

func (q *inquiry) hint(text string) {
	if text != "" && len(q.hints) < maxHints && !slices.Contains(q.hints, text) {
		q.hints = append(q.hints, text)
	}
}

// calls returns the failing form and then its callers.
func (q *inquiry) calls() []*analysis.Expr {
	if q.expr == nil {
		return q.callers
	}
	return append([]*analysis.Expr{q.expr}, q.callers...)
}

func (q *inquiry) callerScopes() iter.Seq[analysis.Scope] {
	return func(yield func(analysis.Scope) bool) {
		for _, caller := range q.callers {
			if !yield(caller.Scope()) {
				return
			}
		}
	}
}

// head returns the name that a form starts with, or nil.
func head(e *analysis.Expr) *analysis.Mention {
	if e == nil || e.Item().Head() == "" || e.Item().Kind != outline.List {
		return nil
	}
	return e.File.MentionAt(e.Item().Item(0).Start)
}

// global returns the value that the interpreter has for a name that is no local.
func (q *inquiry) global(name *analysis.Mention) value.Value {
	if name == nil || name.Binding.Kind == analysis.Local {
		return value.Nil()
	}
	return q.m.Intern(name.Binding.Name).Global
}

// unbound explains the name that an unbound error is about.
func (q *inquiry) unbound() {
	name := q.err.Name
	if name == "" || q.quasiquote() {
		return
	}
	if q.expr == nil {
		q.hint(analysis.Around(q.m, "", "", 0).ScopeAt(0).Mention(name).WhyUnbound(nil).String())
		return
	}
	// Without its dot, (x 'a) calls a. A head that is itself unbound would be an error anyway.
	if q.form.Head() != name && q.expr.LacksDot() != nil {
		if q.hint(q.expr.DotAdvice()); q.form.Word() != name {
			return
		}
	}
	mention := q.expr.Scope().Mention(name)
	if i := slices.IndexFunc(q.expr.File.Mentions, func(m *analysis.Mention) bool {
		return m.Binding == mention.Binding && m.Role != analysis.Binds && q.form.Start <= m.Start && m.End <= q.form.End
	}); i >= 0 {
		mention = q.expr.File.Mentions[i]
	}
	q.hint(mention.WhyUnbound(q.callerScopes()).String())
}

// quasiquote explains a backquote that was meant as a template, and reports whether there is one.
func (q *inquiry) quasiquote() bool {
	for item := q.form; item != nil; item = item.Parent {
		if item.Head() != "`" {
			continue
		}
		for token := range outline.Tokens(item.Text) {
			if item.Text[token.Start] == ',' {
				q.hint(suggest.NoQuasiquote + "; ` evaluates a form while it is read")
				return true
			}
		}
		break
	}
	return false
}

// readAsNil explains the unbound names whose NIL may have reached a call.
// Without a reason to suspect one, it must be an operand of a call that met NIL.
func (q *inquiry) readAsNil(call *analysis.Expr) {
	metNil := strings.Contains(q.err.Message, "NIL")
	for _, e := range feeders(call) {
		m := e.Mention
		if m == nil || m.Role != analysis.Reads || m.Binding.Kind == analysis.Local || q.m.Intern(m.Binding.Name).Bound {
			continue
		}
		fact := m.Binding.Name + " is not bound, so it reads as NIL"
		switch why := m.WhyUnbound(q.callerScopes()); {
		case why.Cause == "" && m.Binding.Kind != analysis.Unbound: // It may have been bound at the time.
		case why.String() != "":
			q.hint(fact + "; " + why.String())
		case metNil && e.Parent == call && !m.Doubtful && !q.m.Dialect.CallerScope:
			q.hint(fact + "; --strict makes that an error")
		}
	}
}

// feeders returns the forms whose values may have reached a call: its operands,
// theirs, and what the locals among them were given. Nearer ones come first.
func feeders(call *analysis.Expr) []*analysis.Expr {
	found := []*analysis.Expr{call}
	for i := 0; i < len(found); i++ {
		more := found[i].Parts
		switch found[i].Node.(type) {
		case *resolve.Const, *resolve.Lambda, *resolve.Def, *resolve.With:
			more = nil
		case *resolve.Let:
			more = more[len(more)-1:]
		case *resolve.Name:
			if m := found[i].Mention; m != nil && m.Binding.Kind == analysis.Local {
				more = m.Values()
			}
		}
		for _, e := range more {
			if len(found) <= maxFeeders && !slices.Contains(found, e) {
				found = append(found, e)
			}
		}
	}
	return found[1:]
}

// tooDeep looks for a misspelt name that keeps a recursion from ending.
func (q *inquiry) tooDeep() {
	for _, call := range q.calls() {
		for e, looked := call, 0; e != nil && looked < maxFeeders; e, looked = e.Parent, looked+1 {
			if _, isIf := e.Node.(*resolve.If); isIf {
				q.readAsNil(e.Parts[0])
			}
		}
	}
}
