package report

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/mnml/mnml/builtins"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/printer"
	"github.com/mnml/mnml/value"
)

// wrongValue looks for where the value in a type or arith error came from.
func (q *inquiry) wrongValue() {
	if q.form == nil {
		return
	}
	if strings.HasSuffix(q.err.Message, " is not a function") {
		q.hidden()
		q.calledByMistake()
	}
	if q.form.head() == "<-" && q.form.item(1).name() != "" {
		q.hint(fmt.Sprintf("<- evaluates both operands, so quote the name: (<- '%s VALUE)", q.form.item(1).name()))
	}
	for _, call := range append([]*node{q.form}, q.callers...) {
		if len(q.hints) > 0 {
			return
		}
		if call == q.form || strings.Contains(q.err.Message, "NIL") {
			q.readAsNil(call)
		}
		if q.err.Kind == value.TypeError {
			q.surprises(call)
		}
	}
	// The operands of an operator have no order to get wrong.
	if head := q.form.head(); len(q.hints) == 0 && len(q.form.items) > 2 && strings.ContainsFunc(head, unicode.IsLetter) {
		q.usage()
	}
}

// calledByMistake explains a form that is a call only because a dot or a subject is missing.
func (q *inquiry) calledByMistake() {
	switch parent := q.form.parent; {
	case parent.head() == "cond" && parent.item(1) == q.form:
		q.hint(`cond tests one value: (cond X (PRED . EXPR) (_ . EXPR)); for unrelated tests, nest if`)
	case parent.item(1) == q.form && lacksDot(parent):
		q.missingDot(parent)
	case q.form.item(0).item(0) != nil && len(q.form.items) > 1 && q.form.item(1).item(0) != nil:
		q.hint("the first element of a list is called; for a sequence of forms, write (prog FORM ...)")
	}
}

// lacksDot reports whether n is a binding or a clause that is written (A B), where (A . B) was meant.
func lacksDot(n *node) bool {
	return n != nil && len(n.items) == 2 && n.tail == nil && pairKind(n) != ""
}

func pairKind(n *node) string {
	switch list := n.parent; {
	case list == nil:
	case (list.head() == "cond" || list.head() == "match") && slices.Index(list.items, n) > 1:
		return "clause"
	case (list.parent.head() == "let" || list.parent.head() == "fluid") && list.parent.item(1) == list:
		return "binding"
	}
	return ""
}

func (q *inquiry) missingDot(pair *node) {
	first, second := q.written(pair.item(0)), q.written(pair.item(1))
	q.hint(fmt.Sprintf("a %s is a dotted pair: write (%s . %s), not (%[2]s %[3]s)", pairKind(pair), first, second))
}

// written returns a short spelling of a form.
func (q *inquiry) written(n *node) string {
	const length = 30
	if n.mark == '\'' && n.tail != nil {
		return "'" + printer.Brief(&q.m.Heap, n.tail.value, length)
	}
	return printer.Brief(&q.m.Heap, n.value, length)
}

// surprises explains the feeders of a call that mean something else in other Lisps.
func (q *inquiry) surprises(call *node) {
	for _, n := range feeders(call) {
		switch {
		case lacksDot(n.parent) && n.parent.item(1) == n && syntax.IsData(&q.m.Heap, n.parent.value.Pair().Cdr):
			q.missingDot(n.parent)
		case n.head() == "match" || n.head() == "cond":
			if i := slices.IndexFunc(n.items, q.gaveItsList); i >= 0 {
				q.missingDot(n.items[i])
			}
		case n.head() == "quote" && n.mark == '(' && len(n.items) == 2 && n.tail == nil:
			q.hint(fmt.Sprintf("(quote %s) is the list (%[1]s) here; write '%[1]s", q.written(n.item(1))))
		case n.head() == "or" && strings.HasSuffix(q.err.Message, " T"):
			q.hint("or gives T or NIL; for a default value, write (<|> X DEFAULT)")
		case n.head() == "and" && strings.HasSuffix(q.err.Message, " T"):
			q.hint("and gives T or NIL; for the last value, write (when C X)")
		default:
			q.curried(n)
		}
	}
}

// gaveItsList reports whether the error is about the list that a clause without its dot gives.
func (q *inquiry) gaveItsList(clause *node) bool {
	return lacksDot(clause) && strings.Contains(q.err.Message, q.m.Brief(clause.value.Pair().Cdr))
}

// curried explains a call with too few arguments, if the failing call was handed a function.
func (q *inquiry) curried(call *node) {
	fn, _ := q.global(call.item(0))
	if !kit.IsCallable(fn) || call.tail != nil || len(q.err.Trace) == 0 {
		return
	}
	given, wanted := len(call.items)-1, machine.ArityOf(fn).Min
	blamed := func(arg value.Value) bool {
		return kit.IsCallable(arg) && strings.HasSuffix(q.err.Message, q.m.Brief(arg))
	}
	switch {
	case given >= wanted || !slices.ContainsFunc(q.err.Trace[0].Args, blamed):
	case call.head() == "-":
		q.hint("- with one argument makes a function of the second; negate with neg")
	default:
		q.hint(fmt.Sprintf("%s is a function: %s was given %d of its %d arguments, and waits for the rest",
			q.written(call), call.head(), given, wanted))
	}
}

// usage shows how the head of the failing form is called.
func (q *inquiry) usage() {
	if fn, _ := q.global(q.form.item(0)); kit.IsCallable(fn) {
		if usage, _, ok := builtins.Describe(&q.m.Kit, fn); ok {
			q.hint("the call is " + usage)
		}
	}
}

// tooMany shows how the function of an arity error is called.
func (q *inquiry) tooMany() {
	fn, _ := q.global(q.form.item(0))
	if !kit.IsCallable(fn) || !strings.HasPrefix(q.err.Message, machine.NameOf(fn)+" takes ") {
		return
	}
	q.usage()
	if !fn.Is(value.KindFunction) {
		return
	}
	for _, param := range machine.FunctionOf(fn).Lambda.Params.Symbols {
		if strings.HasPrefix(param.Name, "&") {
			q.hint(param.Name + " is a name like any other here; (A . REST) takes further arguments, unevaluated")
		}
	}
}

// tooDeep looks for a misspelt name that keeps a recursion from ending.
func (q *inquiry) tooDeep() {
	for _, call := range append([]*node{q.form}, q.callers...) {
		for n := call; n != nil; n = n.parent {
			if head := n.head(); head == "if" || head == "when" || head == "unless" {
				q.readAsNil(n.item(1))
			}
		}
	}
}
