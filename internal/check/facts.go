package check

import (
	"cmp"
	"strings"

	"github.com/mnml/mnml/builtins"
	"github.com/mnml/mnml/internal/analysis"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// This file works out what is certain of the value of an expression.

// fact is what is known of a value. Its zero is a value that never comes, as that of (error ...).
type fact struct {
	kinds    kinds
	elements kinds     // of a list; 0 if they are not known
	fn       *callable // set if it is certain to be this function
}

func unknown() fact { return fact{kinds: anyKind} }

func (a fact) or(b fact) fact {
	switch {
	case a.kinds == 0:
		return b
	case b.kinds == 0:
		return a
	}
	either := fact{kinds: a.kinds | b.kinds}
	if a.elementKinds() != 0 && b.elementKinds() != 0 {
		either.elements = a.elementKinds() | b.elementKinds()
	}
	return either
}

func (a fact) elementKinds() kinds {
	if a.kinds&isText != 0 && a.kinds&(isList|isVector|isTable|isFunction|isOther) == 0 {
		return isChar
	}
	return a.elements
}

// callable is a known function, with the arguments that it has been given so far.
type callable struct {
	*signature
	given   int
	curried *analysis.Expr // the call that made it by currying, or nil
}

// signature is what is known of a function of the library or of the program.
type signature struct {
	declared
	name     string
	arity    machine.Arity
	library  value.Value
	callback kit.Use
	function *analysis.Function
}

// curries reports whether so many more arguments are still too few.
func (fn *callable) curries(count int) bool { return fn.given+count < fn.arity.Min }

// tooMany says that so many more arguments are too many.
func (fn *callable) tooMany(count int) string {
	return machine.TooMany(fn.name, machine.Arity{Min: fn.arity.Min - fn.given, Max: fn.arity.Max - fn.given}, count).Message
}

// is reports whether fn is one of some functions of the library.
func (fn *callable) is(names ...string) bool {
	for _, name := range names {
		if fn != nil && fn.function == nil && fn.name == name {
			return true
		}
	}
	return false
}

// maxDepth bounds how far one question is followed through forms, names and functions.
const maxDepth = 200

type facts struct {
	ofExpr    []fact
	started   []bool
	ofBinding map[*analysis.Binding]fact
	ofLibrary map[string]*callable
	depth     int
}

// prepareFacts gives up on the names whose kind the program asks for, since
// the code that uses them may be guarded by the answer, and on the lists that conc changes.
func (c *checker) prepareFacts() {
	c.facts = facts{
		ofExpr: make([]fact, len(c.Exprs)), started: make([]bool, len(c.Exprs)),
		ofBinding: map[*analysis.Binding]fact{}, ofLibrary: map[string]*callable{},
	}
	for _, e := range c.Exprs {
		if e.Mention == nil || e.Parent == nil || e.Mention.Binding.Kind == analysis.Library {
			continue
		}
		_, isChoice := e.Parent.Node.(*resolve.Choice)
		if isChoice && e.Index == 0 || e.Parent.Callee != nil && e.Index > 0 && unsettles(e.Parent.Callee.LibraryName()) {
			c.facts.ofBinding[e.Mention.Binding] = unknown()
		}
	}
}

func unsettles(function string) bool {
	switch function {
	case "tru?", "num?", "chr?", "sym?", "lst?", "atm?", "str?", "fun?", "table?", "vec?", "conc":
		return true
	}
	return false
}

func (c *checker) factOf(e *analysis.Expr) fact {
	f := &c.facts
	if !f.started[e.Number] && f.depth < maxDepth {
		f.started[e.Number], f.ofExpr[e.Number] = true, unknown() // This is the answer to a recursion.
		if e.IsCode() && !e.IsOpen() && e.Err == nil && e.LacksDot() == nil {
			f.depth++
			f.ofExpr[e.Number] = c.workOut(e)
			f.depth--
		}
	}
	if !f.started[e.Number] {
		return unknown()
	}
	return f.ofExpr[e.Number]
}

func (c *checker) workOut(e *analysis.Expr) (f fact) {
	switch node := e.Node.(type) {
	case *resolve.Const:
		return c.constant(node.Value)
	case *resolve.Name:
		if e.Mention != nil {
			return c.named(e.Mention)
		}
	case *resolve.Lambda:
		return functionFact(e.Makes)
	case *resolve.Each:
		if node.Kind == syntax.Collect {
			return fact{kinds: anyList}
		}
	case *resolve.Logic:
		return fact{kinds: isNil | isTrue}
	case *resolve.Call:
		if !c.HasHole(node.Form) {
			return c.result(c.factOf(e.Parts[0]).fn, e.Parts[1:], e)
		}
	case *resolve.Pipe:
		if len(e.Parts) > 1 && !c.HasHole(node.Form) {
			return c.result(c.factOf(e.Parts[len(e.Parts)-1]).fn, []*analysis.Expr{nil}, e)
		}
	case *resolve.If, *resolve.Seq, *resolve.Let, *resolve.Choice:
		if _, isChoice := node.(*resolve.Choice); isChoice || len(e.Parts) == 0 {
			f.kinds = isNil
		}
		for _, part := range e.Parts {
			if part.Purpose == analysis.Passed {
				f = f.or(c.factOf(part))
			}
		}
		return f
	}
	return unknown()
}

func (c *checker) constant(v value.Value) fact {
	m := c.Machine
	if v.Is(value.KindBuiltin) {
		return c.libraryFact(v)
	}
	if c.HasHole(v) || c.spellsFunction(v) {
		return unknown()
	}
	f := fact{kinds: kindOf(&m.Heap, v)}
	if f.kinds == isList {
		for element := range m.Items(v) {
			f.elements |= kindOf(&m.Heap, element)
		}
	}
	return f
}

// spellsFunction reports whether data may be a function that is written as the list (ARGS CLOSURE . BODY).
func (c *checker) spellsFunction(v value.Value) bool {
	m := c.Machine
	args, stack := m.Car(v), m.Car(m.Cdr(v))
	return v.Is(value.KindPair) && m.Cdr(v).IsCell() && (args.IsNil() || !syntax.IsData(&m.Heap, v)) && (stack.IsNil() || stack.Is(value.KindPair))
}

func functionFact(fn *analysis.Function) fact {
	s := &signature{name: cmp.Or(fn.Name, "the lambda"), arity: fn.Code.Params.Arity(), function: fn}
	if target := fn.Expr.Target; target != nil {
		s.name = target.Name
	}
	return fact{kinds: isFunction, fn: &callable{signature: s}}
}

func (c *checker) libraryFact(v value.Value) fact {
	name := machine.NameOf(v)
	fn, known := c.facts.ofLibrary[name]
	if !known {
		fn = &callable{signature: &signature{declared: declared{result: anyKind}, name: name, arity: machine.ArityOf(v), library: v}}
		if v.Is(value.KindBuiltin) {
			b := machine.NativeOf(v).Builtin
			fn.declared, _ = parseKinds(b.Kinds)
			if fn.callback = b.Callback; b.Form != syntax.None && b.Fn == nil {
				fn = nil
			}
		}
		c.facts.ofLibrary[name] = fn
	}
	return fact{kinds: isFunction, fn: fn}
}

func (c *checker) named(m *analysis.Mention) (f fact) {
	b := m.Binding
	if b.Kind != analysis.Local {
		if v := c.LibraryValue(b.Symbol()); kit.IsCallable(v) {
			return c.libraryFact(v)
		}
	}
	values := m.Values()
	if values == nil {
		return c.parameter(m)
	}
	if f, known := c.facts.ofBinding[b]; known {
		return f
	}
	c.facts.ofBinding[b] = unknown()
	for _, given := range values {
		if given.Makes != nil && given.IsCode() {
			f = f.or(functionFact(given.Makes))
		} else {
			f = f.or(c.factOf(given))
		}
	}
	c.facts.ofBinding[b] = f
	return f
}

// parameter knows the name of a loop, and the one parameter of a lambda that is written as the function of an iterator.
func (c *checker) parameter(m *analysis.Mention) fact {
	b := m.Binding
	if !c.staysAsGiven(b) {
		return unknown()
	}
	if each, ok := b.Frame.Expr.Node.(*resolve.Each); ok && each.Pattern.IsName() {
		return fact{kinds: cmp.Or(c.factOf(b.Frame.Expr.Parts[0]).elementKinds(), anyKind)}
	}
	lambda, call := b.Frame.Expr, b.Frame.Expr.Parent
	if lambda.Makes == nil || lambda.Mention != nil || lambda.Index != 1 || call.Callee == nil {
		return unknown()
	}
	if params := lambda.Makes.Code.Params; len(params.Items) == 1 && params.Items[0].IsName() && len(params.Symbols) == 1 {
		if elements := c.callbackKinds(call); elements != 0 && analysis.CallbackArguments(call.Callee.LibraryName(), 0) == 1 {
			return fact{kinds: elements}
		}
	}
	return unknown()
}

// staysAsGiven reports whether a binding is a local that nothing changes, and whose kind nothing asks for.
func (c *checker) staysAsGiven(b *analysis.Binding) bool {
	_, guarded := c.facts.ofBinding[b]
	return !guarded && b.Kind == analysis.Local && c.Keeps(&analysis.Callee{Name: b.Symbol(), Local: b})
}

// callbackKinds returns the kinds of all the arguments that an iterator gives to its function, or 0.
func (c *checker) callbackKinds(call *analysis.Expr) kinds {
	switch name := call.Callee.LibraryName(); {
	case name == "each-line":
		return isNil | isText
	case len(call.Parts) == 3 && name != "dedup" && analysis.CallbackArguments(name, 0) > 0:
		if last := c.factOf(call.Parts[2]); call.Callee.Min == 2 {
			return last.elementKinds()
		}
	}
	return 0
}

// result returns what a call gives. An argument that is not written, as that of a stage, is nil.
func (c *checker) result(fn *callable, args []*analysis.Expr, call *analysis.Expr) fact {
	fn, count := c.applied(fn, args)
	switch {
	case fn == nil || fn.arity.TakesForms || fn.arity.Exceeded(fn.given+count):
		return unknown()
	case fn.curries(count):
		return fact{kinds: isFunction, fn: &callable{fn.signature, fn.given + count, call}}
	case fn.function != nil:
		return c.factOf(fn.function.Expr.Parts[0])
	case fn.is("throw", "error", "quit"):
		return fact{}
	}
	f := fact{kinds: fn.result}
	var last fact
	if fn.given == 0 && len(args) == count && count > 0 && args[count-1] != nil {
		last = c.factOf(args[count-1])
	}
	switch {
	case fn.is("range", "bytes:list"):
		f.elements = isInteger
	case fn.is("dir", "re:split", "text:split", "text:words", "text:lines", "fs:glob", "fs:walk"):
		f.elements = isNil | isText
	case fn.is("split") && last.kinds != 0 && c.factOf(args[0]).elementKinds() == isChar:
		f.elements = isText
	case fn.is("filter", "sort", "isort", "rev", "take", "seq:uniq", "seq:sort-by"):
		f.elements = last.elementKinds()
	case fn.is("car", "cadr", "nth", "last") && last.elementKinds() != 0:
		f.kinds = last.elementKinds() | isNil
	case fn.is("list") && last.kinds != 0:
		for _, arg := range args {
			f.elements |= c.factOf(arg).kinds
		}
		if f.elements&isChar == 0 {
			f.kinds = isList
		}
	}
	return f
}

// applied returns the function that a call runs, and with how many arguments. It sees through apply.
func (c *checker) applied(fn *callable, args []*analysis.Expr) (*callable, int) {
	if !fn.is("apply") || fn.given > 0 || len(args) != 2 {
		return fn, len(args)
	}
	switch list := args[1]; {
	case c.HasHole(list.Form()) || c.HasHole(c.Machine.Cdr(list.Form())):
	case list.Callee != nil && list.Callee.LibraryName() == "list":
		return c.factOf(args[0]).fn, len(list.Parts) - 1
	default:
		if constant, ok := list.Node.(*resolve.Const); ok && constant.Value.IsList() {
			return c.factOf(args[0]).fn, c.Machine.Len(constant.Value)
		}
	}
	return fn, len(args)
}

// usage returns how a function is called, and the names of its parameters.
func (c *checker) usage(fn *callable) (usage string, params []string) {
	m := c.Machine
	if fn.function == nil {
		usage, _, _ = builtins.Describe(&m.Kit, fn.library)
		return usage, strings.Fields(strings.NewReplacer("(", "", ")", "", "[", "", "]", "", " ...", "").Replace(usage))[1:]
	}
	written := fn.function.Code.Params.Written(&m.Heap)
	for param := range m.Items(written) {
		params = append(params, m.Brief(param))
	}
	if fn.function.Name == "" && fn.function.Expr.Target == nil {
		return `(\ ` + m.Brief(written) + " ...)", params
	}
	return m.Brief(m.Cons(m.Symbol(fn.name), written)), params
}
