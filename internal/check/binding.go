package check

import (
	"fmt"
	"slices"

	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// frame is the names of one let or parameter list.
type frame struct {
	in       *surroundings
	bindings []binding
	exposure exposure
}

// binding is one local.
type binding struct {
	variable
	frame *frame
	pos   value.Pos
	init  *closure.Scope // what its initialiser stands on
	shape shape
	// used is also set when another problem names it, which is then the one to mend.
	used, assigned bool
}

// binders sums up where a name is bound as a local.
type binders struct {
	first   value.Pos
	several bool
}

func (p *program) bindingAt(place resolve.Place) *binding {
	return &p.frames[&place.Scope.Names[0]].bindings[place.Index]
}

// bindingOf returns the likeliest binding of a name that is not global.
func (p *program) bindingOf(name *resolve.Name) *binding {
	if name.Local != nil {
		return p.bindingAt(*name.Local)
	}
	return p.bindingAt(name.Later[0])
}

// declare makes the bindings of a frame, and returns the surroundings of the code on it.
func (p *program) declare(in *surroundings, names syntax.Names, where string) ([]binding, *surroundings) {
	if len(names.Symbols) == 0 {
		return nil, in
	}
	f := &frame{in: in, bindings: make([]binding, len(names.Symbols))}
	p.frames[&names.Symbols[0]] = f
	first := map[*value.Symbol]*binding{}
	for i, name := range names.Symbols {
		b := &f.bindings[i]
		b.frame, b.pos = f, names.Written[i]
		if name == p.hole {
			b.used = true
			continue
		}
		p.noteBinder(name, b.pos)
		if other := first[name]; other == nil {
			first[name] = b
		} else {
			b.used, other.used = true, true
			p.complain(in, b.pos, isError, fmt.Sprintf("%s is bound twice in one %s; the first is on %s",
				name.Name, where, p.lineOf(other.pos, b.pos)))
		}
	}
	if slices.Contains(names.Symbols, p.hole) {
		in = in.opened()
	}
	return f.bindings, in
}

func (p *program) noteBinder(name *value.Symbol, pos value.Pos) {
	if known, ok := p.binders[name]; !ok {
		p.binders[name] = binders{first: pos}
	} else if known.first != pos {
		p.binders[name] = binders{known.first, true}
	}
}

func (p *program) let(in *surroundings, node *resolve.Let) {
	names := node.Inner.Frame.Names
	bindings, in := p.declare(in, names, "let")
	p.push(in, node.Body)
	end := 0
	for i, init := range node.Inits {
		start := end
		if end = len(bindings); i+1 < len(node.Inits) {
			end = node.Inits[i+1].Block.Scope.Visible
		}
		for j := start; j < end; j++ {
			bindings[j].init = init.Block.Scope
		}
		var to destination
		if init.Pattern.IsName() {
			to = destination{variable: &bindings[start].variable, named: true}
			bindings[start].shape = p.shapeOfInit(init.Value)
		}
		p.pushTo(in, init.Value, to)
	}
	p.lastVerdicts = append(p.lastVerdicts, func() {
		for i, name := range names.Symbols {
			if b := &bindings[i]; !in.muted && p.isEvaluated(in) && p.isUnused(name, b) {
				p.reportUnused(name, b)
			}
		}
	})
}

// shapeOfInit trusts an arity only if it cannot change with some other binding.
func (p *program) shapeOfInit(init resolve.Node) shape {
	fn := p.calleeOf(init)
	if fn.binding != nil {
		return fn.or(shape{})
	}
	return fn.shape
}

func (p *program) lambda(in *surroundings, node *resolve.Lambda, to destination) {
	fn := &function{outer: in.fn, in: in}
	if fn.lasting = fn; to.atOnce && to.arguments >= len(node.Code.Params.Items) {
		fn.lasting = in.moment()
	}
	to.receive(in, &fn.variable)
	if in.fn != nil && in.fn.in.endLoop == in.endLoop {
		fn.flowsInto(&in.fn.variable)
	}
	if node.Code.Params.TakesForms && to.called == nil && !to.named {
		p.formsTravel = true
	}
	if p.mentions("closure") { // (closure F) shows all that F captured
		p.expose(in.scopeOf(node), allNames)
	}
	body := *in
	body.fn = fn
	p.function(&body, node.Code, to.variable)
}

func (p *program) def(in *surroundings, node *resolve.Def) {
	var name *value.Symbol
	made, err := p.m.Catch(func() (made value.Value) {
		name, made = p.m.Def(node.Operands, node.Pos, false)
		return made
	})
	if err != nil {
		p.malformed(in, node, err)
		return
	}
	fn := &function{name: name, in: in, around: in.scopeOf(node)}
	fn.lasting = fn
	fn.flowsInto(p.variableOf(name))
	p.function(&surroundings{
		file: in.file, survey: resolve.NewSurvey(p.m), fn: fn, def: fn,
		firstLoop: in.endLoop, endLoop: in.endLoop, muted: in.muted, unsure: in.unsure,
	}, machine.FunctionOf(made).Lambda, p.variableOf(name))
}

// function walks the body of a function that is held in a variable, or in none.
func (p *program) function(in *surroundings, code *machine.Lambda, held *variable) {
	bindings, in := p.declare(in, code.Params.Names, "parameter list")
	for i, pattern := range code.Params.Items {
		if held != nil && pattern.IsName() {
			held.argument(i).flowsInto(&bindings[pattern.Index].variable)
		}
	}
	p.push(in, in.survey.Function(code).Root)
}
