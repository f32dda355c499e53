package builtins

import (
	"slices"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// controlBuiltins are the forms of the module control. Each is a rewrite into
// other forms, so the evaluators and the checker know it from this file alone.
func controlBuiltins() []builtin {
	return []builtin{
		{
			Usage: "(for ((PATTERN . SEQ) ...) . BODY)", Rewrite: rewriteFor,
			Doc: "Evaluates BODY for each element, in nested loops with the last innermost, and returns NIL.",
		},
		{Usage: "(collect ((PATTERN . SEQ) ...) . BODY)", Doc: "Is for, and returns the list of BODY's values.", Rewrite: rewriteCollect},
		{Usage: "(ifs [TEST EXPR ...] [ELSE])", Doc: "Evaluates the EXPR of the first TEST that is not NIL, and otherwise ELSE.", Rewrite: rewriteIfs},
		{Usage: "(escape NAME . BODY)", Doc: "Binds NAME to a function that leaves BODY with its argument.", Rewrite: rewriteEscape},
		{Usage: "(fn PARAMS . BODY)", Doc: `Is \, with parameters such as (a &optional b (c . DEFAULT) &rest more).`, Rewrite: rewriteFn},
		{Usage: `(defn NAME PARAMS ["doc"] . BODY)`, Doc: "Is def, with the parameters of fn.", Rewrite: rewriteDefn},
		{Usage: "(template X)", Doc: "Returns X unevaluated, but with the value of each ($ E), and the elements of each ($@ E).", Rewrite: rewriteTemplate},
		{
			Usage: "(module NAME (EXPORT ...) . BODY)", Rewrite: rewriteModule,
			Doc: "Evaluates BODY on a frame that its definitions bind in, and sets each global NAME:EXPORT.",
		},
	}
}

// controlSupportBuiltins are what those rewrites need beyond the language.
func controlSupportBuiltins() []builtin {
	return []builtin{
		{Usage: "(lib:for BINDINGS BODY)", Doc: "Is one loop of for.", Form: syntax.For},
		{Usage: "(lib:collect BINDINGS BODY)", Doc: "Is one loop of collect.", Form: syntax.Collect},
		{Usage: "(lib:join LISTS)", Doc: "Joins what an inner loop has collected.", Fn: joinCollected},
		{Usage: "(lib:escape BODY)", Doc: "Evaluates BODY, which lib:exit can leave.", Form: syntax.Escape},
		{
			Usage: "(lib:exit)", Doc: "Returns the function that leaves the innermost lib:escape.",
			Fn: func(m *kit.Kit, _ []value.Value) value.Value { return machine.Of(m).Exit() },
		},
		{
			Usage: "(lib:leave EXIT [X])", Doc: "Leaves an escape, whose value is then X.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				panic(machine.Of(m).Leave(m.IntArg(args[0]), m.Car(m.List(args[1:]...))))
			},
		},
		{Usage: "(lib:splice SEQ TAIL)", Doc: "Puts the elements of SEQ in front of TAIL.", Fn: splice},
		{Usage: "(lib:named NAME DOC F)", Doc: "Gives the lambda F a name and a doc, and returns it.", Fn: named},
	}
}

// parts returns the elements of a list inside a form. Compiled code has to notice if conc adds to it.
func parts(m *kit.Kit, what string, list value.Value) []value.Value {
	items, end := m.Elements(list)
	if !end.IsNil() {
		panic(value.Errorf(value.SyntaxError, "%s are not a proper list: %s", what, m.Brief(list)))
	}
	m.Watch(list)
	return items
}

func mustBeName(m *kit.Kit, role string, form value.Value) value.Value {
	if !form.Is(value.KindSymbol) {
		panic(value.Errorf(value.SyntaxError, "%s must be a name, not %s", role, m.Brief(form)))
	}
	return form
}

func quoted(m *kit.Kit, x value.Value) value.Value { return m.Cons(m.Intern("quote").Library, x) }

func loopBindings(m *kit.Kit, list value.Value) []value.Value {
	bindings := parts(m, "the bindings", list)
	for _, binding := range bindings {
		if !binding.IsCell() {
			panic(value.Errorf(value.SyntaxError, "a binding is not a pair: %s; a loop's bindings are ((PATTERN . SEQ) ...)", m.Brief(binding)))
		}
	}
	return bindings
}

func rewriteFor(m *kit.Kit, operands []value.Value) value.Value {
	bindings, form := loopBindings(m, operands[0]), m.Body(operands[1:])
	if len(bindings) == 0 {
		return m.Form("prog", form, value.Nil())
	}
	for _, binding := range slices.Backward(bindings) {
		form = m.Form("lib:for", m.List(binding), form)
	}
	return form
}

func rewriteCollect(m *kit.Kit, operands []value.Value) value.Value {
	bindings, form := loopBindings(m, operands[0]), m.Body(operands[1:])
	if len(bindings) == 0 {
		return m.Form("list", form)
	}
	for i, binding := range slices.Backward(bindings) {
		if form = m.Form("lib:collect", m.List(binding), form); i < len(bindings)-1 {
			form = m.Form("lib:join", form)
		}
	}
	return form
}

func joinCollected(m *kit.Kit, args []value.Value) value.Value {
	var all value.ListBuilder
	for list := range m.Items(m.ListArg(args[0])) {
		for item := range m.Items(list) {
			all.Add(&m.Heap, item)
		}
	}
	if all.List().IsNil() {
		return value.NilOf(value.EmptyArray)
	}
	return all.List()
}

func rewriteIfs(m *kit.Kit, operands []value.Value) value.Value {
	form := m.Body(operands[len(operands)&^1:])
	for i := len(operands)&^1 - 2; i >= 0; i -= 2 {
		form = m.Form("if", operands[i], operands[i+1], form)
	}
	return form
}

func rewriteEscape(m *kit.Kit, operands []value.Value) value.Value {
	binding := m.Cons(mustBeName(m, "the NAME of escape", operands[0]), m.Form("lib:exit"))
	return m.Form("lib:escape", m.Form("let", m.List(binding), m.Body(operands[1:])))
}

func rewriteFn(m *kit.Kit, operands []value.Value) value.Value {
	return m.Form(`\`, withOptionals(m, operands[0], operands[1:])...)
}

func rewriteDefn(m *kit.Kit, operands []value.Value) value.Value {
	doc, body := splitDoc(m, operands[2:])
	function := withOptionals(m, operands[1], body)
	return m.Form("def", slices.Concat([]value.Value{mustBeName(m, "the NAME of defn", operands[0]), function[0]}, doc, function[1:])...)
}

// splitDoc returns the docstring of a body, if it has one, and the forms after that.
func splitDoc(m *kit.Kit, forms []value.Value) (doc, body []value.Value) {
	if text, _ := syntax.SplitDoc(&m.Heap, m.List(forms...)); text != "" {
		return forms[:1], forms[1:]
	}
	return nil, forms
}

// withOptionals returns the ARGS and the body forms of the lambda that fn stands for. See syntax.Params.
func withOptionals(m *kit.Kit, params value.Value, body []value.Value) []value.Value {
	words, _ := m.Elements(params)
	m.Watch(params)
	first := slices.IndexFunc(words, isParameterWord)
	if first < 0 {
		return append([]value.Value{params}, body...)
	}
	optional, rest := splitOptionals(m, parts(m, "the parameters", params)[first:])
	args := m.List(slices.Insert(words, first, m.Intern("fn").Library)...)
	if len(optional) == 0 {
		return append([]value.Value{args}, body...)
	}
	var bindings []value.Value
	given := words[first].At(0)
	for _, param := range optional {
		init := m.Form("car", given)
		if param.IsCell() {
			m.Watch(param)
			param, init = m.Car(param), m.Form("if", given, init, m.Cdr(param))
		}
		bindings, given = append(bindings, m.Cons(param, init)), m.Form("cdr", given)
	}
	if !rest.IsNil() {
		bindings = append(bindings, m.Cons(rest, given))
	}
	return []value.Value{args, m.Form("let", m.List(bindings...), m.Body(body))}
}

func isParameterWord(form value.Value) bool {
	return syntax.IsWord(form, syntax.Optional) || syntax.IsWord(form, syntax.Rest)
}

// splitOptionals takes apart the parameters from the first &optional or &rest on. The rest is NIL if there is none.
func splitOptionals(m *kit.Kit, words []value.Value) (optional []value.Value, rest value.Value) {
	others := words
	if last := len(words) - 1; last > 0 && syntax.IsWord(words[last-1], syntax.Rest) && !isParameterWord(words[last]) {
		others, rest = words[:last-1], mustBeName(m, "the parameter after &rest", words[last])
	}
	if len(others) == 0 {
		return nil, rest
	}
	if optional = others[1:]; syntax.IsWord(others[0], syntax.Optional) && len(optional) > 0 && !slices.ContainsFunc(optional, isParameterWord) {
		return optional, rest
	}
	panic(value.Errorf(value.SyntaxError,
		"the parameters end in %s; the order is (a &optional b (c . DEFAULT) &rest more)", m.Brief(m.List(words...))))
}

func rewriteTemplate(m *kit.Kit, operands []value.Value) value.Value {
	if _, splices := hole(m, operands[0], "$@"); splices {
		panic(value.Errorf(value.SyntaxError, "%s is in no list to be spliced into", m.Brief(operands[0])))
	}
	form, _ := filled(m, operands[0], 0)
	return form
}

// hole returns the E of a form that is (MARK E).
func hole(m *kit.Kit, form value.Value, mark string) (e value.Value, ok bool) {
	if !form.Is(value.KindPair) || !syntax.IsWord(form.Pair().Car, mark) {
		return e, false
	}
	e, end, ok := m.Split(form.Pair().Cdr)
	return e, ok && end.IsNil()
}

// maxTemplateDepth keeps the rewriting of a template within a small part of Go's stack.
const maxTemplateDepth = 2000

// filled returns the form that builds a part of a template, and whether that part has any hole.
func filled(m *kit.Kit, x value.Value, depth int) (form value.Value, hasHoles bool) {
	if _, end := m.Measure(x); end.IsCell() || depth > maxTemplateDepth {
		panic(value.Errorf(value.SyntaxError, "the template is circular, or nested more than %d levels deep", maxTemplateDepth))
	}
	m.Watch(x)
	var items []value.Value
	tail := x
	for form = quoted(m, tail); tail.Is(value.KindPair); form = quoted(m, tail) {
		m.Step(1)
		if e, ok := hole(m, tail, "$"); ok {
			form, hasHoles = e, true
			break
		}
		if e, ok := hole(m, tail, "$@"); ok {
			form, hasHoles = m.Form("lib:splice", e, value.Nil()), true
			break
		}
		items, tail = append(items, tail.Pair().Car), tail.Pair().Cdr
	}
	for _, item := range slices.Backward(items) {
		if e, ok := hole(m, item, "$@"); ok {
			m.Watch(item)
			form, hasHoles = m.Form("lib:splice", e, form), true
			continue
		}
		part, inPart := filled(m, item, depth+1)
		form, hasHoles = m.Form("cons", part, form), hasHoles || inPart
	}
	if !hasHoles {
		return quoted(m, x), false // which keeps its positions
	}
	return form, true
}

func splice(m *kit.Kit, args []value.Value) value.Value {
	if !args[0].IsList() && !args[0].IsObject() {
		panic(value.Errorf(value.TypeError, "$@ expects a list, a string, a vector or a table, got %s", m.Brief(args[0])))
	}
	var list value.ListBuilder
	for item := range m.Each(args[0]) {
		list.Add(&m.Heap, item)
	}
	return list.EndWith(args[1])
}

// rewriteModule binds every name that the body defines before any of its forms runs, so that they all see each other.
func rewriteModule(m *kit.Kit, operands []value.Value) value.Value {
	module := mustBeName(m, "the NAME of module", operands[0])
	var bindings, body []value.Value
	defined := map[*value.Symbol]bool{}
	for _, form := range operands[2:] {
		name, init, ok := definition(m, form)
		if !ok {
			body = append(body, form)
			continue
		}
		if !defined[name.Symbol()] {
			defined[name.Symbol()], bindings, name = true, append(bindings, m.Cons(name, value.Nil())), name.At(0)
		}
		body = append(body, m.Form("<-", quoted(m, name), init).At(form.Pos()))
	}
	for _, export := range parts(m, "the exports", operands[1]) {
		if !defined[mustBeName(m, "an export", export).Symbol()] {
			panic(value.Errorf(value.SyntaxError, "the module %s exports %s, but has no def, defn or setq of it", m.Brief(module), m.Brief(export)))
		}
		global := m.Symbol(module.Symbol().Name + ":" + export.Symbol().Name)
		body = append(body, m.Form("setq", global.At(export.Pos()), export))
	}
	return m.Form("let", slices.Concat([]value.Value{m.List(bindings...)}, body, []value.Value{quoted(m, module)})...)
}

// definition returns the name that a def, defn or setq defines, and the form of its value.
func definition(m *kit.Kit, form value.Value) (name, init value.Value, ok bool) {
	head := m.Car(form)
	if !form.Is(value.KindPair) || !syntax.IsWord(head, "def") && !syntax.IsWord(head, "defn") && !syntax.IsWord(head, "setq") {
		return name, init, false
	}
	operands, _ := m.Elements(machine.NativeOf(head.Symbol().Library).Builtin.Signature.Operands(&m.Heap, form.Pair().Cdr))
	m.Watch(form)
	if name = mustBeName(m, "the NAME of a definition", operands[0]); syntax.IsWord(head, "setq") {
		return name, operands[1], true
	}
	doc, body := splitDoc(m, operands[2:])
	function := append([]value.Value{operands[1]}, body...)
	if syntax.IsWord(head, "defn") {
		function = withOptionals(m, operands[1], body)
	}
	return name, m.Form("lib:named", quoted(m, name.At(0)), m.Body(doc), m.Form(`\`, function...)), true
}

func named(m *kit.Kit, args []value.Value) value.Value {
	if !args[2].Is(value.KindFunction) {
		panic(m.Expected("a lambda", args[2]))
	}
	l := machine.FunctionOf(args[2]).Lambda
	l.Name, l.Doc = m.SymbolArg(args[0]).Name, m.TextArg(args[1])
	l.Scope.Label = l.Name
	return args[2]
}
