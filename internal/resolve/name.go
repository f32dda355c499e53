package resolve

import (
	"iter"

	"github.com/mnml/mnml/value"
)

// name crawls the scopes as closure.Frame.Find crawls frames.
func (r *resolver) name(form value.Value) *Name {
	node := &Name{At: r.at(form), Symbol: form.Symbol()}
	if !node.Symbol.Local {
		return node
	}
	for place := range r.binders(node.Symbol) {
		switch {
		case place.Index < place.Scope.Visible:
			node.Local, node.Later = &place, nil
			return node
		case place.Block == nil: // the unit's own later bindings are not made while it can see them
			node.Later = append(node.Later, place)
		}
	}
	return node
}

// binders yields the bindings of a name, from the top of the stack.
func (r *resolver) binders(name *value.Symbol) iter.Seq[Place] {
	return func(yield func(Place) bool) {
		if r.survey != nil {
			r.survey.binders(name, r.scope(), r.block, yield)
			return
		}
		for place := range r.frames {
			names := place.Scope.Names
			r.m.Step(len(names) >> 4)
			for place.Index = len(names) - 1; place.Index >= 0; place.Index-- {
				if names[place.Index] == name && !yield(place) {
					return
				}
			}
		}
	}
}

// frames yields a place in each frame of the stack, from the top.
func (r *resolver) frames(yield func(Place) bool) {
	place := Place{Scope: r.scope(), Block: r.block}
	for place.Scope != nil && yield(place) {
		if place.Block != nil {
			place.Block = place.Block.Outer
		}
		place.Scope = place.Scope.Outer
		place.Distance++
		r.m.Step(place.Distance >> 4 & 1)
	}
}
