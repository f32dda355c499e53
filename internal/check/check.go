// Package check finds mistakes without running anything: in scope, in the
// forms, in the number and the kinds of arguments, and in the order of
// definitions. It judges what package analysis has found, and reads no file
// itself. Where it cannot know, it says nothing.
package check

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/mnml/mnml/internal/analysis"
	"github.com/mnml/mnml/internal/analysis/outline"
	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/value"
)

// Problem is one mistake.
type Problem struct {
	File *analysis.File
	outline.Span
	Severity Severity
	Message  string
	Fix      *Fix // nil unless one edit is likely to mend it
	Unused   bool // it is about a binding that nothing uses
}

// Severity says whether a problem fails the check.
type Severity string

// The severities.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
)

func (s Severity) String() string { return string(s) }

// Fix puts a text in place of a span of the problem's file.
type Fix struct {
	Title string
	outline.Span
	Text string
}

// String returns FILE:LINE:COL: SEVERITY: MESSAGE, with any control character of the message escaped.
func (p Problem) String() string {
	var text strings.Builder
	line, column := p.File.LineColumn(p.Start)
	fmt.Fprintf(&text, "%s:%d:%d: %s: ", p.File.Path, line, column, p.Severity)
	for _, c := range p.Message {
		if unicode.IsControl(c) {
			text.WriteString(strings.Trim(strconv.QuoteRune(c), "'"))
		} else {
			text.WriteRune(c)
		}
	}
	return text.String()
}

// Options say which language Files checks.
type Options struct {
	Compat bool // a function may use its caller's names
}

// Files checks files, and writes their problems to stdout, one a line. What it
// cannot read it names on stderr. It returns 1 if there is an error, or else 0.
func Files(paths []string, options Options, stdout, stderr io.Writer) int {
	grants := host.Grants{Files: true, Environment: true}
	return write(analysis.Of(paths, analysis.Options{Compat: options.Compat, Grants: grants}), stdout, stderr)
}

func write(a *analysis.Analysis, stdout, stderr io.Writer) (status int) {
	out := bufio.NewWriter(stdout)
	for _, p := range Problems(a) {
		_, _ = fmt.Fprintln(out, p) // Flush reports a failed write.
		if p.Severity == Error {
			status = 1
		}
	}
	var failures []string
	for _, err := range a.Unreadable {
		failures = append(failures, err.Message)
	}
	if err := out.Flush(); err != nil {
		failures = append(failures, "cannot write the problems: "+err.Error())
	}
	for _, failure := range failures {
		_, _ = fmt.Fprintln(stderr, "mnml:", failure)
		status = 1
	}
	return status
}

// Problems returns the problems of the files that were given, by file and position.
func Problems(a *analysis.Analysis) (all []Problem) {
	a.Do(func() {
		for _, f := range a.Files {
			if f.Given {
				all = append(all, syntaxErrors(f)...)
			}
		}
		for _, p := range a.Programs {
			all = append(all, newChecker(p).check()...)
		}
	})
	order := map[*analysis.File]int{}
	for i, f := range a.Files {
		order[f] = i
	}
	compare := func(a, b Problem) int {
		return cmp.Or(order[a.File]-order[b.File], a.Start-b.Start, cmp.Compare(a.Severity, b.Severity), cmp.Compare(a.Message, b.Message))
	}
	slices.SortFunc(all, compare)
	return slices.CompactFunc(all, func(a, b Problem) bool { return compare(a, b) == 0 })
}

func syntaxErrors(f *analysis.File) (all []Problem) {
	for _, err := range f.SyntaxErrors {
		start := f.Offset(err.Pos)
		span := outline.Span{Start: start, End: start}
		if item := f.ItemAt(start); item != nil && item.Kind != outline.List && !item.Unfinished {
			span = item.Span
		} else if item != nil {
			span.End++ // What is not closed has no true end.
		}
		all = append(all, Problem{File: f, Span: span, Severity: Error, Message: err.Message})
	}
	return all
}

// checker checks one program.
type checker struct {
	*analysis.Program
	problems []Problem

	flow  flow
	facts facts
	// A problem names these, so they need no second one.
	namedBindings map[*analysis.Binding]bool
	namedExprs    map[*analysis.Expr]bool
	namedFiles    map[*analysis.File]bool
	followed      map[followed]bool
	needs         map[*analysis.Function]need
	firstDefined  map[*value.Symbol]need
	uses          map[*analysis.Function]map[*analysis.Binding][]*analysis.Expr
	loadedAt      map[*analysis.File]int
}

func newChecker(p *analysis.Program) *checker {
	return &checker{
		Program: p, namedBindings: map[*analysis.Binding]bool{}, namedExprs: map[*analysis.Expr]bool{},
		namedFiles: map[*analysis.File]bool{},
		uses:       map[*analysis.Function]map[*analysis.Binding][]*analysis.Expr{},
		followed:   map[followed]bool{}, needs: map[*analysis.Function]need{}, firstDefined: map[*value.Symbol]need{},
	}
}

func (c *checker) check() []Problem {
	c.traceFlow()
	c.prepareFacts()
	for _, e := range c.Exprs {
		if !e.IsCode() {
			continue
		}
		c.checkLoad(e)
		if e.IsChecked() {
			c.checkName(e)
			c.checkForm(e)
		}
		// The C interpreter takes nearly any value anywhere, and a caller may bind any name.
		if !c.Compat && !e.IsOpen() {
			c.checkOrder(e)
			c.checkKinds(e)
			c.checkUse(e)
		}
	}
	for _, frame := range c.Frames {
		if frame.Expr.IsChecked() {
			c.checkFrame(frame)
		}
	}
	return c.problems
}

// report adds a problem with an expression, unless its file is only read for what it tells about others.
func (c *checker) report(e *analysis.Expr, p Problem) {
	if p.File = e.File; e.IsChecked() {
		c.problems = append(c.problems, p)
	}
}

func (c *checker) warn(e *analysis.Expr, message string, cures ...string) {
	for _, cure := range cures {
		if cure != "" {
			message += "; " + cure
		}
	}
	c.report(e, Problem{Span: e.Span(), Severity: Warning, Message: message})
}
