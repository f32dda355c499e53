package analysis

import (
	"fmt"

	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/analysis/outline"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/value"
)

// Expr is a resolved form, with what surrounds it and what becomes of its value.
type Expr struct {
	*Context
	Node    resolve.Node
	Parent  *Expr
	Parts   []*Expr // for a call, the head and then the operands; for a function, its body
	Index   int     // in Parent.Parts
	Number  int     // in Program.Exprs
	Purpose Purpose

	Mention *Mention      // of a name, or of the target of a def, a setq or a <-
	Callee  *Callee       // of a call
	Makes   *Function     // of a lambda or a def
	Target  *Binding      // what a Stored value is given to
	Load    *Load         // of a call of load
	Head    *value.Symbol // of a special form, as it is written
	Err     *value.Error  // what is wrong with a malformed form

	clause value.Pos // of the predicate of a cond
}

// Purpose says what a form does with the value of one of its parts.
type Purpose uint8

// The purposes.
const (
	Kept      Purpose = iota // it is an argument, or is used in some other way
	Discarded                // nothing looks at it
	Tested                   // only its truth counts
	Passed                   // it is the value of the form around it
	Returned                 // it is the result of a function
	Called                   // it is a head, a predicate, a stage or a handler
	Stored                   // a name is bound or set to it
)

// Context is what an expression stands in. It is copied, never changed.
type Context struct {
	*Program
	File     *File
	Top      *outline.Item // the top-level form
	Function *Function     // the innermost, or nil

	base *closure.Scope // what the resolver's unit stands on
	def  *Function      // the innermost def
	open *Expr          // the innermost frame whose names are not known, as that of with

	repeated bool // another program has walked the file before
	guessed  bool // the text does not read
	doubtful bool // it is passed unevaluated, so it may not be code
	unsure   bool // it is an operand of a function that is not known
	inTest   bool
}

// IsOpen reports whether a frame around the code has names that only a run can know.
func (in *Context) IsOpen() bool { return in.open != nil }

// IsCode reports whether the forms here are evaluated as they are written.
func (in *Context) IsCode() bool {
	return !in.guessed && !in.doubtful &&
		(!in.unsure || !in.Compat && !in.formsTravel && !in.buildsDefinitions && !in.incomplete)
}

// IsChecked reports whether this is code of a given file, seen for the first time.
func (in *Context) IsChecked() bool { return in.File.Given && !in.repeated && in.IsCode() }

// Moment returns the innermost function around the code that may run at a time of its own, or nil.
func (in *Context) Moment() *Function {
	if in.Function == nil {
		return nil
	}
	return in.Function.moment
}

// Form returns the expression as it was read.
func (e *Expr) Form() value.Value { return e.Node.Where().Form }

// Span returns where the expression is written. For a number, a string and
// what a rewrite has made, that is the clause or the form around it.
func (e *Expr) Span() outline.Span {
	if e.clause != 0 && e.Form().Pos() == 0 {
		return e.File.SpanAt(e.clause)
	}
	return e.File.SpanAt(e.Node.Where().Pos)
}

// Item returns the expression as it is written, or nil where Span gives another form.
func (e *Expr) Item() *outline.Item {
	if pos := e.Form().Pos(); pos != 0 {
		return e.File.ItemAt(e.File.Offset(pos))
	}
	return nil
}

// Scope returns what the expression sees.
func (e *Expr) Scope() Scope {
	if block := e.Node.Where().Block; block != nil {
		return Scope{e.Context, block.Scope}
	}
	return Scope{e.Context, e.base}
}

// LacksDot returns the binding or clause (A B) if the expression is its list (B),
// which is what is evaluated where (A . B) was meant. Otherwise it returns nil.
func (e *Expr) LacksDot() *outline.Item {
	form := e.Form()
	if !form.Is(value.KindPair) || !form.Pair().Cdr.IsNil() || e.Parent == nil {
		return nil
	}
	item, element := e.Item(), form.Pair().Car
	switch {
	case item == nil || item.Parent.Item(1) != item || len(item.Parent.Items) != 2 || item.Parent.Tail != nil || item.Parent.Parent == nil:
		return nil
	case item.Kind == outline.List && len(item.Items) > 0 || item.Kind == outline.Prefix:
		// The item may be the expression's own list. If it is only the element, the two start together.
		if !element.Is(value.KindPair) || element.Pos() != form.Pos() {
			return nil
		}
	}
	return item.Parent
}

// DotAdvice says how to write the pair that LacksDot has found.
func (e *Expr) DotAdvice() string {
	pair, what := e.LacksDot(), "binding"
	if _, isChoice := e.Parent.Node.(*resolve.Choice); isChoice {
		what = "clause"
	} else if e.Parent.Callee != nil && e.Parent.Callee.LibraryName() == "test:run" {
		what = "test"
	}
	return fmt.Sprintf("a %s is a dotted pair: write (%s . %s), not (%[2]s %[3]s)", what, pair.Item(0).Brief(), pair.Item(1).Brief())
}

// CallbackArguments returns how many arguments a function of the library gives
// to its operand at an index, if it calls it before it returns. Otherwise it returns 0.
func CallbackArguments(function string, index int) int {
	switch {
	case function == "table:update" && index == 3:
		return 1
	case index > 0:
		return 0
	}
	switch function {
	case "map", "iter", "filter", "find", "any?", "all?", "each-line", "csv:each", "fs:with-temp",
		"seq:count", "seq:index", "seq:sort-by", "seq:min-by", "seq:max-by", "seq:group-by", "seq:flat-map":
		return 1
	case "foldl", "foldr", "map2", "iter2", "sort", "isort", "insert", "dedup":
		return 2
	}
	return 0
}

// argumentsAtOnce returns how many arguments the value is called with before the form around it ends, or -1.
func (e *Expr) argumentsAtOnce() int {
	if e.Parent == nil || e.Parent.Callee == nil {
		return -1
	}
	fn, count := e.Parent.Callee, len(e.Parent.Parts)-1
	if e.Index == 0 {
		return count
	}
	if given := CallbackArguments(fn.LibraryName(), e.Index-1); given > 0 && count >= fn.Min {
		return given
	}
	return -1
}
