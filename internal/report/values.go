package report

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/mnml/mnml/builtins"
	"github.com/mnml/mnml/internal/analysis"
	"github.com/mnml/mnml/internal/analysis/outline"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/internal/suggest"
	"github.com/mnml/mnml/value"
)

// This file has the hints for a wrong value, and for a wrong number of them.

// wrongValue looks for where the value in a type or arith error came from.
func (q *inquiry) wrongValue() {
	if q.expr == nil {
		return
	}
	if strings.HasSuffix(q.err.Message, " is not a function") {
		q.hidden()
		q.calledByMistake()
	}
	if target := q.form.Item(1).Word(); q.form.Head() == "<-" && target != "" {
		q.hint(fmt.Sprintf("<- evaluates both operands, so quote the name: (<- '%s VALUE)", target))
	}
	for _, call := range q.calls() {
		if len(q.hints) > 0 {
			return
		}
		if call == q.expr || strings.Contains(q.err.Message, "NIL") {
			q.readAsNil(call)
		}
		if q.err.Kind == value.TypeError {
			q.surprises(call)
		}
	}
	if len(q.hints) == 0 {
		q.textForNumber()
	}
	// The operands of an operator have no order to get wrong.
	if len(q.hints) == 0 && len(q.form.Items) > 2 && strings.ContainsFunc(q.form.Head(), unicode.IsLetter) {
		q.usage()
	}
}

// textForNumber explains a string that was given to arithmetic or to a comparison.
func (q *inquiry) textForNumber() {
	if builtin, rest, _ := strings.Cut(q.err.Message, " expects "); strings.Contains(rest, `, got "`) {
		q.hint(suggest.ForText(builtin))
	}
}

// hidden explains a head that is no function because the user has rebound a name of the library.
func (q *inquiry) hidden() {
	name := head(q.expr)
	if name == nil {
		return
	}
	symbol := q.m.Intern(name.Binding.Name)
	switch local := name.Binding.Kind == analysis.Local; {
	case local && kit.IsCallable(symbol.Global):
		q.hint("the local " + symbol.Name + " hides the function " + symbol.Name + "; values and functions share their names")
	case !local && kit.IsCallable(symbol.Library) && !kit.IsCallable(symbol.Global):
		q.hint("setq has replaced the function " + symbol.Name + "; values and functions share their names")
	}
}

// calledByMistake explains a form that is a call only because a dot or a subject is missing.
func (q *inquiry) calledByMistake() {
	switch parent := q.form.Parent; {
	case parent.Head() == "cond" && parent.Item(1) == q.form:
		q.hint(suggest.Cond)
	case q.expr.LacksDot() != nil:
		q.hint(q.expr.DotAdvice())
	case q.form.Head() == "cond" && q.err.Message == "T is not a function":
		q.hint("the clause that always matches is (_ . EXPR)")
	case q.form.Item(0).Item(0) != nil && q.form.Item(1).Item(0) != nil:
		q.hint(suggest.Sequence)
	}
}

// surprises explains the feeders of a call that mean something else in other Lisps.
func (q *inquiry) surprises(call *analysis.Expr) {
	for _, e := range feeders(call) {
		constant, isConstant := e.Node.(*resolve.Const)
		_, isClause := e.Parent.Node.(*resolve.Choice)
		switch item := e.Item(); {
		case isConstant && e.LacksDot() != nil:
			if !isClause || strings.Contains(q.err.Message, e.Machine.Brief(constant.Value)) {
				q.hint(e.DotAdvice())
			}
		case item.Head() == "quote" && len(item.Items) == 2 && item.Tail == nil:
			q.hint(fmt.Sprintf("(quote %s) is the list (%[1]s) here; write '%[1]s", item.Item(1).Brief()))
		case item.Head() == "or" && strings.HasSuffix(q.err.Message, " T"):
			q.hint("or gives T or NIL; for a default value, write (<|> X DEFAULT)")
		case item.Head() == "and" && strings.HasSuffix(q.err.Message, " T"):
			q.hint("and gives T or NIL; for the last value, write (when C X)")
		default:
			q.curried(e, item)
		}
	}
}

// curried explains a call with too few arguments, if the failing call was handed a function.
func (q *inquiry) curried(e *analysis.Expr, call *outline.Item) {
	fn := q.global(head(e))
	if !kit.IsCallable(fn) || call.Tail != nil || len(q.err.Trace) == 0 {
		return
	}
	given, wanted := len(call.Items)-1, machine.ArityOf(fn).Min
	blamed := func(arg value.Value) bool {
		return kit.IsCallable(arg) && strings.HasSuffix(q.err.Message, q.m.Brief(arg))
	}
	switch {
	case given >= wanted || !slices.ContainsFunc(q.err.Trace[0].Args, blamed):
	case call.Head() == "-":
		q.hint("- with one argument makes a function of the second; negate with neg")
	default:
		q.hint(fmt.Sprintf("%s is a function: %s was given %d of its %d arguments, and waits for the rest",
			call.Brief(), call.Head(), given, wanted))
	}
}

// usage shows how the head of the failing form is called.
func (q *inquiry) usage() {
	if fn := q.global(head(q.expr)); kit.IsCallable(fn) {
		if usage, _, ok := builtins.Describe(&q.m.Kit, fn); ok {
			q.hint("the call is " + usage)
		}
	}
}

// tooMany shows how the function of an arity error is called.
func (q *inquiry) tooMany() {
	fn := q.global(head(q.expr))
	if !kit.IsCallable(fn) || !strings.HasPrefix(q.err.Message, machine.NameOf(fn)+" takes ") {
		return
	}
	q.usage()
	if !fn.Is(value.KindFunction) || machine.FunctionOf(fn).Lambda.Params.Gathers {
		return
	}
	for _, param := range machine.FunctionOf(fn).Lambda.Params.Symbols {
		if strings.HasPrefix(param.Name, "&") {
			q.hint(param.Name + " is a name like any other to def and \\; defn and fn know it, after (load 'control)")
		}
	}
}
