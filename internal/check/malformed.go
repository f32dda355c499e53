package check

import (
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// opaque looks into a form that the resolver could not take apart.
func (p *program) opaque(in *surroundings, node *resolve.Opaque) {
	head, operands := node.Form.Pair().Car, node.Form.Pair().Cdr
	switch {
	case node.Err != nil:
		p.malformed(in, node, node.Err)
	case head.Is(value.KindBuiltin): // the prog that stands for a body with a dotted tail
		p.pushForms(in, operands, node)
	default:
		p.dottedCall(in, node, in.survey.Form(head, in.scopeOf(node), node.Pos).Root)
	}
}

// malformed reports a special form, and goes on with the operands that are code for certain.
func (p *program) malformed(in *surroundings, node resolve.Node, err *value.Error) {
	at := node.Where()
	head, operands := at.Form.Pair().Car.Symbol(), at.Form.Pair().Cdr
	if !p.hasHole(operands) && !p.hasHole(p.m.Car(operands)) {
		p.complain(in, at.Pos, isError, "malformed "+head.Name+": "+err.Message)
	}
	if !shapeOfValue(head.Global).TakesForms {
		p.pushForms(in, operands, node)
		return
	}
	switch specialForm(head.Global) {
	case syntax.Cond, syntax.Match:
		p.pushForm(in, p.m.Car(operands), in.scopeOf(node), at.Pos, destination{})
	case syntax.Setq:
		p.pushForms(in, p.m.Cdr(operands), node)
		p.skip(in, node, p.m.Car(operands))
		return
	}
	p.skip(in, node, operands)
}

// skip passes over forms that may or may not be evaluated.
func (p *program) skip(in *surroundings, node resolve.Node, forms value.Value) {
	p.noteData(forms)
	p.expose(in.scopeOf(node), dataNames)
}

// hasHole reports whether read-time evaluation gives an element or the tail of a list.
func (c *checker) hasHole(list value.Value) bool {
	for ; list.Is(value.KindPair); list = list.Pair().Cdr {
		if c.isHole(list.Pair().Car) {
			return true
		}
	}
	return c.isHole(list)
}

// dottedCall checks a call whose operands are no proper list, or end in a string.
func (p *program) dottedCall(in *surroundings, node *resolve.Opaque, head resolve.Node) {
	operands := node.Form.Pair().Cdr
	unit := *in
	unit.base = in.scopeOf(node)
	p.pushTo(&unit, head, destination{called: node, head: true})
	fn := p.calleeOf(head)
	_, end := p.m.Measure(operands)
	if !fn.known || fn.TakesForms || end.IsNil() || p.isHole(end) || p.Compat || in.open {
		p.skip(in, node, operands)
		return
	}
	p.later(in, func() {
		if p.keepsValue(fn) {
			p.report(node.Pos, isError, "the arguments are not a proper list: "+p.m.Brief(operands))
		}
	})
	p.skip(in, node, end)
	p.pushForms(in, operands, node)
}
