package check

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/value"
)

// surroundings are what a node stands in. They are copied, never changed.
type surroundings struct {
	file   *file
	survey *resolve.Survey
	base   *closure.Scope // what the unit stands on
	fn     *function      // nil at the top level
	def    *function      // the innermost def
	// The loops around it are program.loops[firstLoop:endLoop].
	firstLoop, endLoop int

	muted  bool // the file is only read for what it tells about others
	open   bool // there is a frame whose names are not known, as under with
	unsure bool // it is an operand of a function that is not known
}

func (in *surroundings) scopeOf(node resolve.Node) *closure.Scope {
	if block := node.Where().Block; block != nil {
		return block.Scope
	}
	return in.base
}

func (in surroundings) opened() *surroundings {
	in.open = true
	return &in
}

// task is a node that is yet to be visited. The walk is depth first, on a
// stack of its own, as source may nest more deeply than Go's should.
type task struct {
	node resolve.Node
	in   *surroundings
	to   destination
}

func (p *program) walk() {
	for name := range p.globals { // so the resolver takes a redefined builtin for what it is
		if library := name.Global; name.Bound {
			name.Global = value.Nil()
			defer func() { name.Global = library }()
		}
	}
	for _, f := range p.members {
		top := &surroundings{file: f, survey: resolve.NewSurvey(p.m), muted: !f.given || f.walked}
		f.walked = true
		for _, form := range f.forms {
			for p.pushForm(top, form, nil, form.Pos(), destination{}); len(p.todo) > 0; {
				next := p.todo[len(p.todo)-1]
				p.todo = p.todo[:len(p.todo)-1]
				p.visit(next)
			}
		}
	}
}

func (p *program) push(in *surroundings, nodes ...resolve.Node) {
	for _, node := range nodes {
		p.pushTo(in, node, destination{})
	}
}

func (p *program) pushTo(in *surroundings, node resolve.Node, to destination) {
	if node != nil {
		p.todo = append(p.todo, task{node, in, to})
	}
}

// pushForm resolves a form as a unit of its own.
func (p *program) pushForm(in *surroundings, form value.Value, scope *closure.Scope, pos value.Pos, to destination) {
	unit := *in
	unit.base = scope
	p.pushTo(&unit, in.survey.Form(form, scope, pos).Root, to)
}

func (p *program) pushForms(in *surroundings, forms value.Value, around resolve.Node) {
	for form := range p.m.Items(forms) {
		p.pushForm(in, form, in.scopeOf(around), around.Where().Pos, destination{})
	}
}

func (p *program) visit(t task) {
	in := t.in
	switch node := t.node.(type) {
	case *resolve.Const:
		p.constant(node)
	case *resolve.Name:
		p.name(in, node, t.to)
	case *resolve.Assign:
		p.assign(in, node)
	case *resolve.Call:
		p.call(in, node, t.to)
	case *resolve.Let:
		p.let(in, node)
	case *resolve.Lambda:
		p.lambda(in, node, t.to)
	case *resolve.Def:
		p.def(in, node)
	case *resolve.While:
		p.while(in, node)
	case *resolve.Eval:
		p.expose(in.scopeOf(node), allNames)
		p.push(in, node.Code)
	case *resolve.With:
		p.hasWith = true
		p.push(in, node.Alist)
		p.pushForms(in.opened(), node.Body, node)
	case *resolve.Deferred:
		p.pushForm(in, node.Form, in.scopeOf(node), node.Pos, t.to)
	case *resolve.Opaque:
		p.opaque(in, node)
	default:
		p.pushParts(in, node)
	}
}

// pushParts walks on through the forms that neither bind nor use a name themselves.
func (p *program) pushParts(in *surroundings, node resolve.Node) {
	called := destination{called: node}
	switch node := node.(type) {
	case *resolve.If:
		p.push(in, node.Test, node.Then, node.Else)
	case *resolve.Seq:
		p.push(in, node.Items...)
	case *resolve.Logic:
		p.push(in, node.Items...)
	case *resolve.Fluid:
		p.push(in, node.Inits...)
		p.push(in, node.Body)
	case *resolve.Choice:
		p.push(in, node.Subject)
		for _, clause := range node.Clauses {
			p.pushTo(in, clause.Predicate, called)
			p.push(in, clause.Body)
		}
	case *resolve.Pipe:
		p.push(in, node.Subject)
		for _, stage := range node.Stages {
			p.pushTo(in, stage, called)
		}
	case *resolve.Wrap:
		if node.Builtin.Name != "catch" {
			called = destination{}
		}
		p.pushTo(in, node.First, called)
		p.push(in, node.Body)
	}
}

func (p *program) constant(node *resolve.Const) {
	data := node.Value
	if !data.Is(value.KindSymbol) && !data.Is(value.KindPair) {
		return
	}
	p.noteData(data)
	p.formsTravel = p.formsTravel || p.spellsFormTaker(data)
	// 'def, '(def) and '(def NAME) are the starts of definitions whose rest is built.
	if data.Is(value.KindSymbol) && definesGlobals(data.Symbol().Name) ||
		definesGlobals(headName(data)) && p.m.Len(data) < 3 {
		p.buildsDefinitions = true
	}
}
