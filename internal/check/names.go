package check

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/mnml/mnml/internal/analysis"
	"github.com/mnml/mnml/internal/analysis/outline"
	"github.com/mnml/mnml/internal/resolve"
)

// This file finds the mistakes in where names are bound.

func (c *checker) checkName(e *analysis.Expr) {
	m := e.Mention
	if m == nil || m.Binding.Kind == analysis.Local {
		return
	}
	if m.Role == analysis.Binds {
		c.checkSetq(e)
		return
	}
	// A parameter named list does not stop an inner def from calling list.
	calledFromLibrary := e.CalledBy() != nil && !c.LibraryValue(m.Binding.Symbol()).IsNil()
	if reason := m.Uncaptured(); reason.Cause != "" && !calledFromLibrary {
		c.unbound(e, reason)
	} else if m.IsUnbound() {
		c.unbound(e, m.WhyUnbound(c.callersOf(e.Function)))
	}
}

func (c *checker) unbound(e *analysis.Expr, reason analysis.Reason) {
	m := e.Mention
	statement := m.Binding.Name + " is not bound"
	if m.Role == analysis.Assigns {
		statement = "<- cannot change " + m.Binding.Name + ", which is not bound"
	}
	if reason.Advice != "" {
		statement += "; " + reason.Advice
	}
	p := Problem{Span: m.Span, Severity: Error, Message: cmp.Or(reason.Cause, statement)}
	if reason.Replacement != "" && m.Written {
		p.Fix = &Fix{Title: "Write " + reason.Replacement, Span: m.Span, Text: reason.Replacement}
	} else if reason.Load != "" {
		p.Fix = addLoad(m.File, reason.Load)
	}
	c.namedBindings[reason.Local] = true
	c.report(e, p)
}

// addLoad puts a load before the first form, and above any comment that stands
// directly on that form, unless that comment opens the file.
func addLoad(f *analysis.File, load string) *Fix {
	at := f.Outline.Item(0).Start
	for _, blank := range []string{"\n\n", "\r\n\r\n"} {
		if i := strings.LastIndex(f.Text[:at], blank); i >= 0 {
			at = i + len(blank)
		}
	}
	lineEnd := "\n"
	if line, _, _ := strings.Cut(f.Text, "\n"); strings.HasSuffix(line, "\r") {
		lineEnd = "\r\n"
	}
	return &Fix{Title: "Add " + load, Span: outline.Span{Start: at, End: at}, Text: load + lineEnd}
}

func (c *checker) checkSetq(e *analysis.Expr) {
	m := e.Mention
	if _, isSetq := e.Node.(*resolve.Assign); !isSetq {
		return
	}
	if local := e.Scope().Local(m.Binding.Symbol()); local != nil && local.Made != nil {
		c.namedBindings[local] = true
		c.report(e, Problem{Span: m.Span, Severity: Warning, Message: fmt.Sprintf(
			"setq sets the global %[1]s, not the local on %[2]s; to change the local, write (<- '%[1]s ...)",
			local.Name, m.File.LineFor(local.Made.Start, m.File))})
	}
}

// checkFrame comes last, since another problem may explain why a binding is not used.
func (c *checker) checkFrame(frame *analysis.Frame) {
	where, first := frame.Form, map[string]*analysis.Binding{}
	if frame.Expr.Makes != nil {
		where = "parameter list"
	}
	for _, b := range frame.Bindings {
		switch other := first[b.Name]; {
		case b.Made == nil:
		case other == nil:
			first[b.Name] = b
		case other.Made.Start != b.Made.Start:
			c.namedBindings[b], c.namedBindings[other] = true, true
			c.report(frame.Expr, Problem{Span: b.Made.Span, Severity: Error, Message: fmt.Sprintf(
				"%s is bound twice in one %s; the first is on line %d", b.Name, where, frame.File.Line(other.Made.Start))})
		}
	}
	if frame.Form != "let" { // Other forms bind what they are given, as a function does.
		return
	}
	for _, b := range frame.Bindings {
		if b.Made == nil || b.MayBeUsed() || c.namedBindings[b] || strings.HasPrefix(b.Name, "_") {
			continue
		}
		message := b.Name + " is bound but never used"
		if frame.File.Text[b.Made.Start] == '\'' {
			message += "; a pattern takes no ', which is read as that name"
		}
		c.report(frame.Expr, Problem{Span: b.Made.Span, Severity: Warning, Message: message, Unused: true})
	}
}
