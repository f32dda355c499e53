package repl

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/mnml/mnml/builtins"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/repl/dump"
	"github.com/mnml/mnml/internal/scopes"
	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

const (
	subjectWidth = 24
	maxSubjects  = 40
)

// subjects returns the stacks that the values of forms captured, or with no forms the current one.
func (l *level) subjects(forms []value.Value) (subjects []scopes.Subject, ok bool) {
	if len(forms) == 0 {
		return []scopes.Subject{{Stack: l.stack}}, true
	}
	m, problem := l.s.Machine, ""
	ok = l.attempt(func() {
		for _, form := range forms {
			name, v := scopes.ShowCode(m, form, subjectWidth), l.eval(form)
			found := functionsIn(m, name, v)
			if subjects = append(subjects, found...); len(found) == 0 {
				problem = fmt.Sprintf("The value of %s is not a function: %s\n", name, scopes.Show(m, v, subjectWidth))
			}
		}
	})
	l.complain(problem)
	return subjects, ok && problem == ""
}

// functionsIn returns the stack of a function, or those of a list of functions.
func functionsIn(m *machine.Machine, name string, v value.Value) (subjects []scopes.Subject) {
	if kit.IsCallable(v) {
		return []scopes.Subject{{Name: name, Stack: scopes.Captured(m, v)}}
	}
	if !v.Is(value.KindPair) {
		return nil
	}
	if items := m.Slice(v); !slices.ContainsFunc(items, func(item value.Value) bool { return !kit.IsCallable(item) }) {
		for i, item := range items {
			label := fmt.Sprintf("item %d", i)
			if reader.IsSymbol(name) {
				label = fmt.Sprintf("(nth %d %s)", i, name)
			}
			subjects = append(subjects, functionsIn(m, label, item)...)
		}
	} else if fn, ok := m.FunctionFromList(v); ok {
		subjects = functionsIn(m, name, fn)
	}
	return subjects
}

func (l *level) env(forms []value.Value) {
	switch subjects, ok := l.subjects(forms); {
	case ok && len(subjects) > maxSubjects:
		l.complain(fmt.Sprintf(":env draws at most %d functions at once, and was given %d.\n", maxSubjects, len(subjects)))
	case ok:
		l.show(func() string { return scopes.Draw(l.s.Machine, l.style(), subjects...) })
	}
}

func (l *level) why(forms []value.Value) {
	name, ok := l.name(forms[0])
	if !ok {
		return
	}
	switch subjects, ok := l.subjects(forms[1:]); {
	case !ok:
	case len(subjects) > 1:
		l.complain(":why looks into one function at a time.\n")
	default:
		stack := subjects[0].Stack
		l.show(func() string {
			story := scopes.Why(l.s.Machine, l.style(), name, stack)
			if _, bound := l.s.Lookup(name, stack); !bound {
				story += l.advice(name.Name)
			}
			return story
		})
	}
}

// name returns the symbol that an operand is, with or without a quote.
func (l *level) name(form value.Value) (*value.Symbol, bool) {
	if form.Is(value.KindPair) && value.Same(form.Pair().Car, l.s.Symbol("quote")) {
		form = form.Pair().Cdr
	}
	if !form.Is(value.KindSymbol) {
		l.show(func() string {
			l.complain(scopes.Show(l.s.Machine, form, subjectWidth) + " is not a name.\n")
			return ""
		})
		return nil, false
	}
	return form.Symbol(), true
}

// advice returns a line on what may have been meant by an unbound name, or "".
func (l *level) advice(name string) string {
	advice := scopes.Visible(l.scopeAt("").Mention(name).WhyUnbound(nil).String())
	if meant, ok := strings.CutPrefix(advice, "did you mean "); ok {
		return "Did you mean " + meant + "\n"
	} else if advice != "" {
		return "Hint: " + advice + "\n"
	}
	return ""
}

func (l *level) doc(forms []value.Value) {
	name, ok := l.name(forms[0])
	if !ok {
		return
	}
	l.show(func() string {
		m, style, label := l.s.Machine, l.style(), scopes.Visible(name.Name)
		v, bound := m.Lookup(name, l.stack)
		if !bound {
			page := label + " is not bound.\n" + l.advice(name.Name)
			if usage, doc, ok := builtins.Describe(&m.Kit, name.Value()); ok { // A load would bind it.
				page += style.Paint(scopes.Bold, usage) + "\n" + indented(doc, style.Width)
			}
			return page
		}
		usage, doc, ok := builtins.Describe(&m.Kit, v)
		if !ok {
			return fmt.Sprintf("%s is %s, not a function.\n", label, scopes.Show(m, v, style.Width/2))
		}
		return style.Paint(scopes.Bold, scopes.Visible(usage)) + "\n" + indented(cmp.Or(doc, "It has no doc string."), style.Width)
	})
}

// indented breaks the lines of a text between words, and indents them.
func indented(text string, width int) string {
	var out strings.Builder
	for line := range strings.Lines(text) {
		row := " "
		for word := range strings.FieldsSeq(line) {
			if row != " " && scopes.Columns(row+" "+word) > width {
				out.WriteString(row + "\n")
				row = " "
			}
			row += " " + scopes.Visible(word)
		}
		out.WriteString(strings.TrimRight(row, " ") + "\n")
	}
	return out.String()
}

func (l *level) dump(forms []value.Value) {
	var v value.Value
	if l.attempt(func() { v = l.eval(forms[0]) }) {
		l.show(func() string { return dump.Format(l.s.Machine, v) })
	}
}

func (l *level) backtrace([]value.Value) {
	calls := cmp.Or(l.failed, l.paused)
	if calls == nil {
		l.print("There has been no error.\n")
		return
	}
	l.show(func() string {
		var page strings.Builder
		if calls.Kind != "" {
			page.WriteString(scopes.Visible(calls.Error()) + "\n")
		}
		for i, call := range calls.Trace {
			if i == len(calls.Trace)-1 && calls.Omitted > 0 {
				page.WriteString("  … " + scopes.Count(calls.Omitted, "more call") + "\n")
			}
			page.WriteString("  in " + l.describeCall(call) + "\n")
		}
		return page.String()
	})
}

func (l *level) describeCall(call value.TraceEntry) string {
	m, style, what := l.s.Machine, l.style(), "the top level"
	if call.Name != "" {
		words := []string{scopes.Visible(call.Name)}
		if call.Name == `\` {
			words[0] = "<lambda>"
		}
		for _, arg := range call.Args {
			words = append(words, scopes.Show(m, arg, max(style.Width/2/len(call.Args), subjectWidth)))
		}
		what = "(" + strings.Join(words, " ") + ")"
	}
	if place := scopes.Place(m, call.Pos); place != "" {
		what += style.Paint(scopes.Faint, " at "+place)
	}
	return what
}
