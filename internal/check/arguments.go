package check

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/mnml/mnml/internal/analysis"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/internal/suggest"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// This file finds the arguments that are of the wrong kind, or in the wrong order.

func (c *checker) checkKinds(e *analysis.Expr) {
	if !e.IsChecked() || c.namedExprs[e] || e.Err != nil || isProvoked(e) {
		return
	}
	if e.Purpose == analysis.Called && !c.namedExprs[e.Parent] && !isProvoked(e.Parent) && c.isNoFunction(e) {
		c.notAFunction(e)
	}
	if _, isPipe := e.Node.(*resolve.Pipe); isPipe && !c.HasHole(e.Form()) {
		piped := c.factOf(e.Parts[0])
		for _, stage := range e.Parts[1:] {
			fn := c.factOf(stage).fn
			if fn != nil && fn.function == nil && !fn.arity.Exceeded(fn.given+1) {
				c.checkArgument(stage, fn, fn.given, piped)
			}
			piped = c.result(fn, []*analysis.Expr{nil}, stage)
		}
	}
	if _, isEach := e.Node.(*resolve.Each); isEach {
		c.checkLoop(e.Parts[0])
	}
	if e.Callee == nil || c.HasHole(e.Form()) {
		return
	}
	fn, args := c.factOf(e.Parts[0]).fn, e.Parts[1:]
	if fn != nil && fn.arity.Exceeded(fn.given+len(args)) { // The function has come here through other names.
		c.warn(e, fn.tooMany(len(args)))
		return
	}
	if fn != nil && fn.function != nil {
		c.checkPassedOn(e, fn, args)
		return
	}
	if fn == nil || fn.arity.TakesForms || fn.given == 0 && c.checkCall(e, fn, args) {
		return
	}
	for i, arg := range args {
		if c.checkArgument(e, fn, fn.given+i, c.factOf(arg)) {
			return
		}
	}
}

func (c *checker) checkLoop(seq *analysis.Expr) {
	got := c.factOf(seq)
	if !got.kinds.misses(anyList | isVector | isTable | isOther) {
		return
	}
	message, cure := "a loop goes through a sequence, and is given "+got.kinds.String(), ""
	if got.fn != nil && got.fn.curried != nil {
		message, cure = message+": "+got.fn.name+" is missing "+c.missing(got.fn), got.fn.cure()
	} else if got.kinds&^(isNil|isNumber) == 0 {
		cure = "to count, write (range 0 N)"
	}
	c.warn(seq, message, cure)
}

// isProvoked reports whether a form is all that a catch guards, so that its error is expected.
func isProvoked(e *analysis.Expr) bool {
	if e.Parent == nil || e.Index != 1 {
		return false
	}
	wrap, ok := e.Parent.Node.(*resolve.Wrap)
	return ok && wrap.Builtin.Name == "catch"
}

func (c *checker) isNoFunction(e *analysis.Expr) bool {
	constant, ok := e.Node.(*resolve.Const)
	if ok && constant.Value.Is(value.KindPair) {
		return syntax.IsData(&c.Machine.Heap, constant.Value) && !c.spellsFunction(constant.Value)
	}
	return c.factOf(e).kinds.misses(isFunction)
}

func (c *checker) notAFunction(e *analysis.Expr) {
	message, cure := c.Machine.Brief(e.Form())+" is called, but it is not a function", ""
	if _, isConstant := e.Node.(*resolve.Const); !isConstant && e.Item() != nil {
		message = fmt.Sprintf("%s is called, but it is %s, not a function", e.Item().Brief(), c.factOf(e).kinds)
	}
	switch _, inCond := e.Parent.Node.(*resolve.Choice); {
	case inCond && e.Form().Is(value.KindTrue):
		cure = "the clause that always matches is (_ . EXPR)"
	case inCond && e.Callee == nil:
		cure = "match compares with a literal"
	case inCond:
		cure = suggest.Cond
	case e.Mention != nil && !e.Mention.Binding.Symbol().Library.IsNil():
		cure = "values and functions share their names"
	case e.Callee != nil && e.Index == 0:
		cure = suggest.Sequence
	}
	c.warn(e, message, cure)
}

// refusal says that an argument of a builtin has none of the kinds that it accepts, or returns "".
func (c *checker) refusal(fn *callable, i int, got fact) (message, cure string) {
	wanted, unfinished := fn.param(i), got.fn != nil && got.fn.curried != nil
	takesApart := fn.is("car", "cdr", "caar", "cadr", "cdar", "cddr", "cadar", "caddr", "cadddr")
	switch {
	case takesApart && unfinished:
		wanted = anyList
	case takesApart && got.kinds&isFunction != 0: // A function is a list, and this is how a program looks into one.
		return "", ""
	}
	if !got.kinds.misses(wanted) {
		return "", ""
	}
	_, params := c.usage(fn)
	message = fmt.Sprintf("%s expects %s as %s, and is given %s", fn.name, wanted, params[min(i, len(params)-1)], got.kinds)
	switch {
	case unfinished:
		return message + ": " + got.fn.name + " is missing " + c.missing(got.fn), got.fn.cure()
	case got.kinds&^isNil == isText:
		return message, suggest.ForText(fn.name)
	case got.kinds&^(isNil|isNumber|isChar|isSymbol) == 0 && fn.is("append", "$+", "conc", "spit"):
		return message, "text:of makes a string of any values"
	case wanted&isList != 0 && got.kinds == isTable:
		return message, "pairs and keys make a list of a table"
	}
	return message, ""
}

func (c *checker) checkArgument(call *analysis.Expr, fn *callable, i int, got fact) (reported bool) {
	message, cure := c.refusal(fn, i, got)
	if message == "" {
		return false
	}
	if cure == "" && c.fitsSwapped(call, fn, i) {
		usage, _ := c.usage(fn)
		cure = "the order is " + usage
	}
	c.warn(call, message, cure)
	return true
}

// checkPassedOn finds an argument that a function of the program always hands to a builtin that has no use for it.
func (c *checker) checkPassedOn(call *analysis.Expr, fn *callable, args []*analysis.Expr) {
	params := fn.function.Code.Params.Items
	for i, arg := range args[:min(len(args), len(params)-fn.given)] {
		if !params[fn.given+i].IsName() {
			continue
		}
		param := fn.function.Frame.Bindings[params[fn.given+i].Index]
		for _, use := range c.certainUses(fn.function)[param] {
			builtin, got := c.factOf(use.Parent.Parts[0]).fn, c.factOf(arg)
			message, cure := c.refusal(builtin, builtin.given+use.Index-1, got)
			if message == "" && use.Index == 1 && len(use.Parent.Parts) == 3 && seeksPart(builtin, got, c.factOf(use.Parent.Parts[2])) {
				message = hasSeeksPart
			}
			if message != "" {
				line := use.File.LineFor(use.Span().Start, call.File)
				c.warn(call, fmt.Sprintf("%s passes %s on, and on %s %s", fn.name, param.Name, line, message), cure)
				return
			}
		}
	}
}

// certainUses returns, for each parameter of a function, a few of the places where every call gives it to a builtin.
func (c *checker) certainUses(fn *analysis.Function) map[*analysis.Binding][]*analysis.Expr {
	const few = 8
	uses, known := c.uses[fn]
	if known {
		return uses
	}
	uses = map[*analysis.Binding][]*analysis.Expr{}
	for e := range alwaysRun(fn) {
		m := e.Mention
		if m == nil || m.Role != analysis.Reads || m.Binding.Frame != fn.Frame || e.Index == 0 || e.Parent.Callee == nil {
			continue
		}
		if builtin := c.factOf(e.Parent.Parts[0]).fn; builtin != nil && builtin.function == nil && !c.HasHole(e.Parent.Form()) &&
			c.staysAsGiven(m.Binding) && len(uses[m.Binding]) < few {
			uses[m.Binding] = append(uses[m.Binding], e)
		}
	}
	c.uses[fn] = uses
	return uses
}

const hasSeeksPart = "has looks for one element, and a string holds only characters; to look for a part, write (text:has? PART S)"

func seeksPart(fn *callable, subject, sought fact) bool {
	return fn.is("has") && fn.given == 0 && subject.elementKinds() == isChar && sought.kinds&^isNil == isText
}

// fitsSwapped reports whether an argument and another would both fit in each other's place.
func (c *checker) fitsSwapped(call *analysis.Expr, fn *callable, i int) bool {
	if call.Callee == nil || fn.given > 0 || c.factOf(call.Parts[0]).fn != fn {
		return false
	}
	args := call.Parts[1:]
	for j, other := range args {
		if !c.factOf(args[i]).kinds.misses(fn.param(j)) && !c.factOf(other).kinds.misses(fn.param(i)) {
			return true
		}
	}
	return false
}

// checkCall finds what is wrong with the arguments of a builtin taken together.
func (c *checker) checkCall(call *analysis.Expr, fn *callable, args []*analysis.Expr) (reported bool) {
	before := len(c.problems)
	c.checkCallback(call, fn, args)
	if len(args) < 2 {
		return len(c.problems) > before
	}
	first, second := c.factOf(args[0]), c.factOf(args[1])
	switch subject, separator, cuts := separatorOf(fn, args); {
	case cuts && c.looksLikeSeparator(subject, fn) && !c.looksLikeSeparator(separator, fn):
		usage, _ := c.usage(fn)
		c.warn(call, "the arguments of "+fn.name+" seem to be swapped", "the order is "+usage)
	case seeksPart(fn, first, second):
		c.warn(call, hasSeeksPart)
	case fn.is("has") && first.elementKinds() != 0 && differ(first.elementKinds(), second.kinds) && !areConstants(args):
		c.warn(call, fmt.Sprintf("has looks for %s in a list whose every element is %s", second.kinds, first.elementKinds()))
	case fn.is("=", "<>") && differ(first.kinds, second.kinds) && !areConstants(args):
		cure := ""
		if (first.kinds|second.kinds)&^isNil == isChar|isText {
			cure = "a character is written ^a"
		}
		c.warn(call, fmt.Sprintf("%s compares %s with %s, which are never equal", fn.name, first.kinds, second.kinds), cure)
	}
	return len(c.problems) > before
}

// differ reports whether two values cannot be equal, unless both are NIL.
func differ(a, b kinds) bool {
	widen := func(k kinds) kinds {
		for _, class := range []kinds{isNumber, isList | isFunction} {
			if k&class != 0 {
				k |= class
			}
		}
		return k &^ isNil
	}
	return widen(a) != 0 && widen(b) != 0 && widen(a)&widen(b) == 0
}

func areConstants(args []*analysis.Expr) bool {
	_, first := args[0].Node.(*resolve.Const)
	_, second := args[1].Node.(*resolve.Const)
	return first && second
}

// separatorOf returns the two operands of a function that cuts, joins or searches a text.
func separatorOf(fn *callable, args []*analysis.Expr) (subject, separator *analysis.Expr, ok bool) {
	switch {
	case fn.is("split", "join") && len(args) == 2:
		return args[0], args[1], true
	case fn.is("text:split", "text:starts?", "text:ends?", "re:split", "re:find", "re:all") && len(args) == 2:
		return args[1], args[0], true
	}
	return nil, nil, false
}

// looksLikeSeparator reports whether an operand is a short literal without letters or digits.
// Nobody cuts such a text apart, or looks at how it starts.
func (c *checker) looksLikeSeparator(e *analysis.Expr, fn *callable) bool {
	const longest = 4
	constant, ok := e.Node.(*resolve.Const)
	if !ok || constant.Value.Is(value.KindChar) {
		return ok
	}
	text, isText := c.Machine.Text(constant.Value)
	if strings.HasPrefix(fn.name, "re:") {
		text = strings.NewReplacer(`\s`, " ", `\d`, " ", `\w`, " ").Replace(text)
	}
	return isText && text != "" && len(text) <= longest &&
		!strings.ContainsFunc(text, func(c rune) bool { return unicode.IsLetter(c) || unicode.IsDigit(c) })
}

// checkCallback finds a function that an iterator cannot call with what it has.
func (c *checker) checkCallback(call *analysis.Expr, iterator *callable, args []*analysis.Expr) {
	count := analysis.CallbackArguments(iterator.name, 0)
	if count == 0 || len(args) == 0 {
		return
	}
	fn := c.factOf(args[0]).fn
	if fn == nil {
		return
	}
	if fn.arity.Exceeded(fn.given + count) {
		cure := ""
		if iterator.is("sort", "isort") && fn.arity.Max-fn.given == 1 {
			cure = "to sort by a key, write (seq:sort-by KEY SEQ)"
		}
		c.warn(args[0], "in "+iterator.name+", "+fn.tooMany(count), cure)
	} else if elements := c.callbackKinds(call); elements != 0 && fn.function == nil {
		c.checkArgument(args[0], fn, fn.given, fact{kinds: elements})
	}
}
