package check

import (
	"cmp"
	"slices"

	"github.com/mnml/mnml/internal/analysis"
	"github.com/mnml/mnml/internal/analysis/outline"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/internal/suggest"
	"github.com/mnml/mnml/value"
)

// This file finds the forms that are written wrongly, or as another Lisp has them.

func (c *checker) checkForm(e *analysis.Expr) {
	switch {
	case e.Err != nil && (e.Callee == nil || c.Keeps(e.Callee)):
		c.report(e, Problem{Span: e.Span(), Severity: Error, Message: e.Err.Message})
	case e.Err == nil && e.Callee != nil:
		c.checkCount(e)
	}
	if choice, ok := e.Node.(*resolve.Choice); ok && !choice.Match && c.isForeignCond(e) {
		c.warn(e, "this cond is written as in other Lisps", suggest.Cond)
		for _, part := range e.Parts {
			c.namedExprs[part] = true
		}
	}
	if pair := e.LacksDot(); pair != nil && !c.namedExprs[e] && !c.isWholeCall(e) {
		c.namedExprs[e] = true
		dot := outline.Span{Start: pair.Item(0).End, End: pair.Item(0).End}
		c.report(e, Problem{Span: pair.Span, Severity: Warning, Message: e.DotAdvice(), Fix: &Fix{"Add the dot", dot, " ."}})
	}
}

// isWholeCall reports whether (A F) works as it stands, because F is a function that needs no arguments.
func (c *checker) isWholeCall(e *analysis.Expr) bool {
	switch e.Node.(type) {
	case *resolve.Const:
		return false
	case *resolve.Call:
		return e.Callee.Known && e.Callee.Min == 0 && e.Parts[0].Mention != nil
	}
	return true
}

// isForeignCond reports whether the subject of a cond was meant as its first clause.
func (c *checker) isForeignCond(e *analysis.Expr) bool {
	subject, clauses := e.Parts[0], e.Parts[1:]
	if item := subject.Item(); item == nil || item.Kind != outline.List || len(item.Parts()) < 2 || subject.Callee == nil || subject.Callee.Known {
		return false
	}
	return c.isNoFunction(subject.Parts[0]) || slices.ContainsFunc(clauses, func(part *analysis.Expr) bool {
		if part.Purpose != analysis.Called {
			return part.LacksDot() != nil && subject.Item().Item(0).Kind == outline.List
		}
		return part.Form().Is(value.KindTrue) || part.Mention != nil && part.Mention.Binding.Name == "else" && part.Mention.IsUnbound()
	})
}

func (c *checker) checkCount(e *analysis.Expr) {
	fn, count := e.Callee, 0
	for _, arg := range e.Parts[1:] {
		if !c.IsHole(arg.Form()) { // ~ may splice nothing.
			count++
		}
	}
	if !fn.Known || !fn.Exceeded(count) || e.IsOpen() || !c.Keeps(fn) {
		return
	}
	name := cmp.Or(fn.LibraryName(), `\`)
	if fn.Curried {
		name = "the curried function"
	} else if fn.Name != nil {
		name = fn.Name.Name
	}
	c.namedExprs[e] = true
	c.report(e, Problem{Span: e.Span(), Severity: Error, Message: machine.TooMany(name, fn.Arity.Arity, count).Message})
}

// checkLoad also looks at the loads of a file that is not checked, since they fail the program that is.
func (c *checker) checkLoad(e *analysis.Expr) {
	if e.Load == nil {
		return
	}
	severity := Error
	if c.Compat {
		severity = Warning
	}
	for _, failure := range e.Load.Failures {
		c.problems = append(c.problems, Problem{File: e.File, Span: e.Span(), Severity: severity, Message: failure})
	}
	for _, f := range e.Load.Files {
		if !c.namedFiles[f] {
			c.namedFiles[f], c.problems = true, append(c.problems, syntaxErrors(f)...)
		}
	}
}
