package analysis

import (
	"cmp"
	"slices"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// This file is the one walk over a program. It is depth first, on a stack of
// its own, as source may nest more deeply than Go's stack should.

func (p *Program) walk() {
	defer p.hideRedefined()()
	for _, f := range p.Members {
		in := Context{Program: p, File: f, repeated: f.program != nil}
		if f.program == nil {
			f.program = p
		}
		for i, top := range f.forms {
			purpose := Discarded
			if top.nested || f.Loaded && i == len(f.forms)-1 { // load gives the last value of a file
				purpose = Kept
			}
			p.walkForm(in, top, purpose)
		}
	}
}

// hideRedefined keeps the resolver from taking a redefined builtin for the library's, until restore is called.
func (p *Program) hideRedefined() (restore func()) {
	hidden := map[*value.Symbol]value.Value{}
	for name := range p.arities {
		if name.Bound {
			hidden[name], name.Global = name.Global, value.Nil()
		}
	}
	return func() {
		for name, v := range hidden {
			name.Global = v
		}
	}
}

func (p *Program) walkForm(in Context, top topForm, purpose Purpose) {
	in.Top, in.guessed = top.item, top.guessed
	root := p.survey.Form(top.form, nil, p.posOf(in.File, top)).Root
	for p.todo = append(p.todo[:0], &Expr{Context: &in, Node: root, Purpose: purpose}); len(p.todo) > 0; {
		e := p.todo[len(p.todo)-1]
		p.todo = p.todo[:len(p.todo)-1]
		e.Number, p.Exprs = len(p.Exprs), append(p.Exprs, e)
		p.visit(e)
		for _, part := range slices.Backward(e.Parts) {
			p.todo = append(p.todo, part)
		}
	}
}

// add makes nodes the next parts of an expression, and returns the last.
func (e *Expr) add(in *Context, purpose Purpose, nodes ...resolve.Node) (last *Expr) {
	for _, node := range nodes {
		last = &Expr{Context: in, Node: node, Parent: e, Index: len(e.Parts), Purpose: purpose}
		e.Parts = append(e.Parts, last)
	}
	return last
}

// addBody adds forms that are evaluated in order, the last for its value.
func (e *Expr) addBody(in *Context, nodes []resolve.Node) {
	if last := e.add(in, Discarded, nodes...); last != nil {
		last.Purpose = Passed
	}
}

// resolveOn resolves forms that the resolver has left alone, on the stack of an expression.
func (e *Expr) resolveOn(in Context, forms ...value.Value) (*Context, []resolve.Node) {
	in.base = e.Scope().scope
	nodes := make([]resolve.Node, len(forms))
	for i, form := range forms {
		nodes[i] = e.survey.Form(form, in.base, e.Node.Where().Pos).Root
	}
	return &in, nodes
}

func (e *Expr) addForms(in Context, forms ...value.Value) {
	unit, nodes := e.resolveOn(in, forms...)
	e.add(unit, Kept, nodes...)
}

// inDoubt returns the context for forms that the expression may or may not evaluate.
func (e *Expr) inDoubt(forms ...value.Value) *Context {
	if !e.doubtful { // Otherwise a form around it has noted them.
		for _, form := range forms {
			e.noteData(form)
		}
	}
	e.expose(e, dataNames)
	in := *e.Context
	in.doubtful = true
	return &in
}

func (p *Program) visit(e *Expr) {
	if node, ok := e.Node.(*resolve.Deferred); ok {
		unit, nodes := e.resolveOn(*e.Context, node.Form)
		e.Context, e.Node = unit, nodes[0]
	}
	if assign := p.moduleAssign(e.Node, e.Scope().scope); assign != nil {
		written := e.Item().Item(0)
		assign.Form = p.Machine.Cons(p.Machine.Symbol(written.Text).At(e.File.pos(written.Start)), value.Nil()).At(assign.Pos)
		e.Node = assign
	}
	in := e.Context
	p.mentionForm(e)
	switch node := e.Node.(type) {
	case *resolve.Const:
		p.constant(e, node)
	case *resolve.Name:
		p.name(e, node)
	case *resolve.Call:
		p.call(e, node)
	case *resolve.Let:
		p.let(e, node)
	case *resolve.Each:
		p.each(e, node)
	case *resolve.Escape:
		e.add(in, Passed, node.Body)
	case *resolve.Lambda:
		p.lambda(e, node)
	case *resolve.Def:
		p.def(e, node)
	case *resolve.Assign:
		p.assign(e, node)
	case *resolve.Fluid:
		p.fluid(e, node)
	case *resolve.If:
		e.add(in, Tested, node.Test)
		e.add(in, Passed, node.Then, node.Else)
	case *resolve.Seq:
		e.addBody(in, node.Items)
	case *resolve.While:
		e.add(in, Tested, node.Test)
		e.addBody(in, node.Body)
	case *resolve.Logic:
		e.add(in, Tested, node.Items...)
	case *resolve.Choice:
		e.add(in, Kept, node.Subject)
		written := p.Machine.Slice(node.Form)[2:]
		for i, clause := range node.Clauses {
			if clause.Predicate != nil {
				e.add(in, Called, clause.Predicate).clause = written[i].Pos()
			}
			e.add(in, Passed, clause.Body)
		}
	case *resolve.Pipe:
		e.add(in, Kept, node.Subject)
		e.add(in, Called, node.Stages...)
	case *resolve.Eval:
		p.expose(e, allNames)
		e.add(in, Kept, node.Code)
	case *resolve.With:
		p.hasWith = true
		e.add(in, Kept, node.Alist)
		e.addBody(e.resolveOn(*e.opened(in), p.Machine.Slice(node.Body)...))
	case *resolve.Wrap:
		p.wrap(e, node)
	case *resolve.Opaque:
		p.opaque(e, node)
	default:
		panic(value.Errorf(value.InternalError, "the analysis does not know a %T", node))
	}
}

// opened returns the context under a frame of the expression whose names are not known.
func (e *Expr) opened(in *Context) *Context {
	open := *in
	open.open = e
	return &open
}

func (p *Program) constant(e *Expr, node *resolve.Const) {
	data := node.Value
	if !data.Is(value.KindSymbol) && !data.Is(value.KindPair) {
		return
	}
	if !e.doubtful {
		p.noteData(data)
	}
	p.formsTravel = p.formsTravel || p.spellsFormTaker(data)
	// 'def, '(def) and '(def NAME) are the starts of definitions whose rest is built.
	if data.Is(value.KindSymbol) && definesGlobals(data.Symbol().Name) ||
		definesGlobals(headName(data)) && p.Machine.Len(data) < 3 {
		p.buildsDefinitions = true
	}
	if p.live && node.Quoted { // An error may come from quoted code, which eval has run.
		e.addForms(*e.inDoubt(), data)
	}
}

func (p *Program) name(e *Expr, node *resolve.Name) {
	if node.Symbol == p.hole {
		p.expose(e, dataNames)
		return
	}
	e.Mention = p.use(e, node, Reads)
	fn := p.calleeOf(node)
	p.formsTravel = p.formsTravel || fn.TakesForms && !e.isCalled()
	if e.Mention.Binding.Kind == Local || !p.isLibrary(node.Symbol) {
		return
	}
	// These builtins reach names that are not written out.
	switch name, role := node.Symbol.Name, machine.RoleOf(node.Symbol.Global); {
	case definesGlobals(name):
		p.buildsDefinitions = true
	case name == "load" && (e.Purpose != Called || e.Index > 0):
		p.incomplete = true
	case role == kit.UsesStack || role == kit.Evaluates:
		p.assignsAnyName = p.assignsAnyName || name == "<-"
		p.expose(e, allNames)
	}
}

// isCalled reports whether the value is dropped once the form around it has called it.
func (e *Expr) isCalled() bool {
	if e.Purpose == Called {
		return true
	}
	if e.Parent == nil || e.Parent.Callee == nil {
		return false
	}
	call := e.Parent
	name := call.Callee.LibraryName()
	return name != "" && !storesArgument(name, e.Index-1) && (len(call.Parts) > call.Callee.Min || call.isCalled())
}

// CalledBy returns the form that calls the value and then drops it, or nil if the value may be kept.
func (e *Expr) CalledBy() *Expr {
	if e.isCalled() {
		return e.Parent
	}
	return nil
}

// storesArgument reports whether a function of the library may hold on to an argument.
func storesArgument(function string, index int) bool {
	switch function {
	case "cons", "list", "conc", "append", "put", "replc", "rep", "throw", "<-", "<|>", "eval", "and", "or",
		"vec:make", "vec:push", "heap:make", "heap:push", "table:of":
		return true
	case "foldl", "foldr", "insert":
		return index > 0
	}
	return false
}

func (p *Program) call(e *Expr, node *resolve.Call) {
	fn, args, in := p.calleeOf(node.Head), node.Args, e.Context
	if fn.Name != nil && fn.Local == nil && !fn.Curried && !fn.Known {
		if _, bound := p.globalArity(fn.Name); !bound && looksLikeBinder(fn.Name) {
			fn.Arity = takesAnyForms()
		}
	}
	e.Callee, e.Parts = &fn, make([]*Expr, 0, 1+len(args))
	e.add(in, Called, node.Head)
	switch {
	case !fn.Known:
		p.expose(e, dataNames) // A head that gives a symbol or code is evaluated again.
		unsure := *in
		unsure.unsure = true
		e.add(&unsure, Kept, args...)
	case !fn.TakesForms || len(args) < fn.Min:
		p.formsTravel = p.formsTravel || fn.TakesForms && !e.isCalled()
		e.add(in, Kept, args...)
	case fn.LibraryName() == "test:run":
		e.add(in, Kept, args...)
		p.tests(e, node.Forms)
	default:
		e.add(in, Kept, args[:fn.Max]...)
		forms := []value.Value{node.Forms}
		for _, arg := range args[fn.Max:] {
			forms = append(forms, arg.Where().Form)
		}
		doubtful := e.inDoubt(forms...)
		e.add(doubtful, Kept, args[fn.Max:]...)
		e.addForms(*doubtful, p.Machine.Slice(node.Forms)...)
	}
	if fn.LibraryName() == "load" {
		e.Load = in.File.loadAt[node.Form.Pair()]
		p.incomplete = p.incomplete || e.Load == nil || e.Load.unknown
	}
}

// tests adds the EXPR of each (NAME . EXPR), which test:run evaluates where it is called.
func (p *Program) tests(e *Expr, tests value.Value) {
	in := *e.Context
	in.inTest = true
	for test := range p.Machine.Items(tests) {
		if test.Is(value.KindPair) {
			unit, nodes := e.resolveOn(in, test.Pair().Cdr)
			e.add(unit, Discarded, nodes...)
		} else if p.IsHole(test) {
			p.expose(e, allNames)
		}
	}
}

func (p *Program) wrap(e *Expr, node *resolve.Wrap) {
	first, body, in := Kept, Passed, e.Context
	switch node.Builtin.Name {
	case "catch":
		if first = Called; in.inTest { // A test makes its mistakes here on purpose.
			in = e.inDoubt()
		}
	case "finally":
		first = Discarded
	case "time":
		first, body = Discarded, Kept
	}
	if node.First != nil {
		e.add(e.Context, first, node.First)
	}
	e.add(in, body, node.Body)
}

// opaque looks into a form that the resolver could not take apart.
func (p *Program) opaque(e *Expr, node *resolve.Opaque) {
	head, operands := node.Form.Pair().Car, node.Form.Pair().Cdr
	switch {
	case node.Err != nil:
		p.malformed(e, node.Err)
	case head.Is(value.KindBuiltin): // This is the prog that stands for a body with a dotted tail.
		e.addForms(*e.Context, p.Machine.Slice(operands)...)
	default: // This is a call whose operands are no proper list, or end in a string.
		unit, nodes := e.resolveOn(*e.Context, head)
		fn := p.calleeOf(e.add(unit, Called, nodes...).Node)
		forms, end := p.Machine.Elements(operands)
		if !fn.Known || fn.TakesForms || end.IsNil() || p.IsHole(end) || p.Compat || e.IsOpen() {
			e.addForms(*e.inDoubt(operands), forms...)
			return
		}
		e.Callee, e.Err = &fn, value.Errorf(value.SyntaxError, "the arguments are not a proper list: %s", p.Machine.Brief(operands))
		e.addForms(*e.Context, forms...)
		e.addForms(*e.inDoubt(end), end)
	}
}

// malformed goes on with the operands of a special form that are code for certain, and guesses at the others.
func (p *Program) malformed(e *Expr, err *value.Error) {
	m, head, operands := p.Machine, e.Form().Pair().Car, e.Form().Pair().Cdr
	if !p.HasHole(operands) && !p.HasHole(m.Car(operands)) {
		written := cmp.Or(e.File.ItemAt(e.Span().Start).Head(), headName(e.Form()))
		if head.Is(value.KindSymbol) {
			written = head.Symbol().Name
		}
		e.Err = value.Errorf(err.Kind, "malformed %s: %s", written, err.Message)
	}
	if head.Is(value.KindSymbol) {
		head = head.Symbol().Global
	}
	forms, certain := m.Slice(operands), 0
	switch form := specialForm(head); {
	case !arityOfValue(head).TakesForms:
		e.addForms(*e.Context, forms...)
		return
	case form == syntax.Setq && len(forms) > 0:
		forms, certain = append(slices.Clone(forms[1:]), forms[0]), len(forms)-1
	case form == syntax.Cond || form == syntax.Match:
		certain = min(1, len(forms))
	default:
		if mended, ok := p.mendBindings(m.Car(operands)); ok && form != syntax.Lambda && form != syntax.Def {
			forms = []value.Value{m.Cons(head, m.Cons(mended, m.Cdr(operands))).At(e.Node.Where().Pos)}
		}
	}
	e.addForms(*e.Context, forms[:certain]...)
	e.addForms(*e.inDoubt(forms[certain:]...), forms[certain:]...)
}

// mendBindings makes a binding of each atom in a list of bindings that is being typed, and reports whether there was one.
func (p *Program) mendBindings(bindings value.Value) (mended value.Value, changed bool) {
	var list value.ListBuilder
	for binding := range p.Machine.Items(bindings) {
		if !binding.Is(value.KindPair) {
			binding, changed = p.Machine.Cons(value.Wildcard(), binding), true
		}
		list.Add(&p.Machine.Heap, binding)
	}
	return list.List(), changed
}

func (p *Program) posOf(f *File, top topForm) value.Pos {
	if pos := top.form.Pos(); pos != 0 {
		return pos
	}
	return f.pos(top.item.Start)
}
