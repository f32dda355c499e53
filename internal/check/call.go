package check

import (
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/value"
)

func (p *program) call(in *surroundings, node *resolve.Call, to destination) {
	p.pushTo(in, node.Head, destination{called: node, head: true, atOnce: true, arguments: len(node.Args)})
	fn, args := p.calleeOf(node.Head), node.Args
	library := fn.name != nil && fn.binding == nil && p.isLibrary(fn.name)
	if fn.name != nil && fn.binding == nil && !fn.curried {
		if _, bound := p.global(fn.name); !bound && p.looksLikeBinder(fn.name) {
			fn.shape = takesAnyForms()
		}
	}
	p.checkArity(in, node, fn)
	if library && fn.name.Name == "load" {
		p.load(in, node)
	}
	curries := len(args) < fn.Min
	if fn.TakesForms && curries {
		p.formsTravel = p.formsTravel || to.called == nil
	} else if fn.TakesForms {
		for _, arg := range args[fn.Max:] {
			p.noteData(arg.Where().Form)
		}
		p.noteData(node.Forms)
		p.expose(in.scopeOf(node), dataNames)
		args = args[:fn.Max]
	}
	if !fn.known {
		p.expose(in.scopeOf(node), dataNames) // a head that gives a symbol or code is evaluated again
		unsure := *in
		unsure.unsure = true
		in = &unsure
	}
	for i, arg := range args {
		var argTo destination
		switch {
		case curries && to.called == nil || !fn.known || fn.curried || fn.name == nil:
		case fn.binding != nil:
			argTo.variable = fn.binding.argument(i)
		case !library:
			argTo.variable = p.variableOf(fn.name).argument(i)
		case !storesArgument(fn.name.Name, i):
			argTo = destination{called: node, arguments: callbackArguments(fn.name.Name)}
			argTo.atOnce = i == 0 && !curries && argTo.arguments > 0
		}
		p.pushTo(in, arg, argTo)
	}
}

// storesArgument reports whether a function of the library may hold on to an argument, rather than call it.
func storesArgument(function string, i int) bool {
	switch function {
	case "cons", "list", "conc", "append", "put", "replc", "rep", "throw", "<-", "<|>", "eval", "and", "or":
		return true
	case "foldl", "foldr", "insert":
		return i > 0
	}
	return false
}

// callbackArguments returns how many arguments an iterator of the library gives its function, or 0.
func callbackArguments(function string) int {
	switch function {
	case "map", "iter", "filter", "find", "any?", "all?":
		return 1
	case "foldl", "foldr", "map2", "iter2", "sort", "isort":
		return 2
	}
	return 0
}

func (p *program) checkArity(in *surroundings, node *resolve.Call, fn callee) {
	count := len(node.Args)
	if !fn.known || !fn.Exceeded(count) || in.open {
		return
	}
	for _, arg := range node.Args {
		if p.isHole(arg.Where().Form) { // ~ may splice nothing
			count--
		}
	}
	name := `\`
	if fn.name != nil {
		name = fn.name.Name
	}
	if fn.curried {
		name = "the curried function"
	}
	p.later(in, func() {
		if fn.Exceeded(count) && p.keepsValue(fn) {
			p.report(node.Pos, isError, machine.TooMany(name, fn.Arity, count).Message)
		}
	})
}

// keepsValue reports whether a callee is still what its binding or its definitions say.
func (p *program) keepsValue(fn callee) bool {
	switch {
	case fn.name == nil:
		return true
	case fn.binding != nil:
		return !fn.binding.assigned && (!p.reachable(fn.name, fn.binding) || !p.data[fn.name])
	}
	_, local := p.binders[fn.name]
	return (!p.buildsDefinitions || !p.data[fn.name]) && (!p.Compat || !local)
}

func (c *checker) isHole(form value.Value) bool {
	return form.Is(value.KindSymbol) && form.Symbol() == c.hole
}
