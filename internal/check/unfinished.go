package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mnml/mnml/internal/analysis"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/resolve"
)

// This file finds the calls that curry where a function can be of no use. It
// starts from each such place, and follows the value back to the calls that make it.

// waste says why a function is of no use somewhere, as the end of a message.
type waste string

const (
	discarded waste = "it does nothing"
	tested    waste = "it gives a function, which counts as true"
	written   waste = "it gives a function, which is written as text"
)

// followed is an expression that has been looked at for one waste.
type followed struct {
	expr  *analysis.Expr
	waste waste
}

func (c *checker) checkUse(e *analysis.Expr) {
	_, inCond := parentNode(e).(*resolve.Choice)
	switch {
	case e.Purpose == analysis.Discarded:
		c.follow(e, discarded)
	case e.Purpose == analysis.Tested:
		c.follow(e, tested)
	case e.Purpose == analysis.Called && inCond && !c.namedExprs[e]:
		c.followCallback(e, "cond", 1, tested)
	}
	if e.Callee == nil || e.Err != nil || c.HasHole(e.Form()) {
		return
	}
	fn, args := c.factOf(e.Parts[0]).fn, e.Parts[1:]
	if fn == nil || fn.function != nil {
		return
	}
	for i, arg := range args {
		switch count := analysis.CallbackArguments(fn.name, fn.given+i); {
		case fn.is("not"):
			c.follow(arg, tested)
		case c.writesAsText(fn, args, i):
			if whole := c.factOf(arg).fn; whole != nil && whole.curried == nil && arg.Mention != nil {
				c.warn(arg, arg.Mention.Binding.Name+" is a function, which is written as text", "a call needs its parentheses")
			}
			c.follow(arg, written)
		case count > 0 && fn.callback == kit.Discarded:
			c.followCallback(arg, fn.name, count, discarded)
		case count > 0 && fn.callback == kit.Tested:
			c.followCallback(arg, fn.name, count, tested)
		}
	}
}

func parentNode(e *analysis.Expr) resolve.Node {
	if e.Parent == nil {
		return nil
	}
	return e.Parent.Node
}

func (c *checker) writesAsText(fn *callable, args []*analysis.Expr, i int) bool {
	if !fn.is("fmt") || fn.given > 0 {
		return fn.is("prin", "prinl", "error", "text:of")
	}
	format, isLiteral := c.Machine.Text(args[0].Form())
	return i > 0 && isLiteral && !strings.Contains(format, "%v")
}

// followCallback looks at a function that another calls with so many arguments, and whose result it wastes.
func (c *checker) followCallback(e *analysis.Expr, caller string, count int, why waste) {
	switch fn := c.factOf(e).fn; {
	case fn == nil || fn.arity.TakesForms:
	case fn.curries(count):
		short := &callable{signature: fn.signature, given: fn.given + count}
		cure := short.cure()
		if _, params := c.usage(fn); fn.function != nil && short.given == 1 && len(params) == 2 && c.mayGivePairs(e.Parent) {
			cure = machine.PatternCure(params[0], params[1])
		}
		c.unfinished(e, fmt.Sprintf("the call that %s makes of %s", caller, fn.name), short, why, cure)
	case fn.function != nil:
		c.follow(fn.function.Expr.Parts[0], why)
	}
}

func (c *checker) mayGivePairs(call *analysis.Expr) bool {
	return call.Callee != nil && (c.callbackKinds(call) == 0 || c.callbackKinds(call)&isList != 0)
}

// follow looks for the calls that give an expression its value: in its last forms, and in those of the functions that they call.
func (c *checker) follow(start *analysis.Expr, why waste) {
	for todo := []*analysis.Expr{start}; len(todo) > 0; {
		e := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if c.followed[followed{e, why}] || !e.IsCode() || e.IsOpen() || e.Err != nil || c.HasHole(e.Form()) {
			continue
		}
		if e != start {
			c.followed[followed{e, why}] = true
		}
		var fn *callable
		var count int
		switch e.Node.(type) {
		case *resolve.Call:
			fn, count = c.applied(c.factOf(e.Parts[0]).fn, e.Parts[1:])
			if fn.is("list") && why == written { // prin flattens a list.
				todo = append(todo, e.Parts[1:]...)
			}
		case *resolve.Pipe:
			if last := len(e.Parts) - 1; last > 0 {
				fn, count = c.factOf(e.Parts[last]).fn, 1
			}
		case *resolve.Name:
			if made := c.factOf(e).fn; made != nil && made.curried != nil && c.isOnlyWasted(e, why) {
				todo = append(todo, made.curried)
			}
		}
		switch {
		case fn == nil || fn.arity.TakesForms:
			for _, part := range e.Parts {
				if part.Purpose == analysis.Passed {
					todo = append(todo, part)
				}
			}
		case fn.curries(count):
			short := &callable{signature: fn.signature, given: fn.given + count}
			c.unfinished(e, "this call of "+fn.name, short, why, short.cure())
		case fn.function != nil:
			todo = append(todo, fn.function.Expr.Parts[0])
		}
	}
}

// isOnlyWasted reports whether a name holds a curried function by mistake: it is
// written as text and never called, or it is a local whose one use is a test.
func (c *checker) isOnlyWasted(name *analysis.Expr, why waste) bool {
	const few = 100 // A name that is mentioned more often is not searched.
	mentions := name.Mention.Binding.Mentions
	return why == written && len(mentions) < few && !slices.ContainsFunc(mentions, func(m *analysis.Mention) bool { return m.Called }) ||
		why == tested && len(mentions) == 2 && name.Mention.Binding.Kind == analysis.Local
}

func (c *checker) unfinished(e *analysis.Expr, subject string, fn *callable, why waste, cure string) {
	if c.namedExprs[e] || e.LacksDot() != nil {
		return
	}
	c.namedExprs[e] = true
	usage, _ := c.usage(fn)
	c.warn(e, fmt.Sprintf("%s is missing %s, so %s", subject, c.missing(fn), why), "the signature is "+usage, cure)
}

// missing names the parameters that a function still waits for.
func (c *checker) missing(fn *callable) string {
	_, params := c.usage(fn)
	params = params[fn.given:fn.arity.Min]
	if last := len(params) - 1; last > 0 {
		return strings.Join(params[:last], ", ") + " and " + params[last]
	}
	return params[0]
}

func (fn *callable) cure() string {
	if fn.function != nil {
		return ""
	}
	return machine.Cure(fn.name, fn.given)
}
