package resolve

import (
	"slices"

	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

// This file is the one place that finds a name's binding before a program
// runs. It follows closure.Frame.Find, with scopes in place of frames.

const (
	wideFrame     = 64 // a frame with more names is searched through an index
	indexedFrames = 64 // how many such indexes are kept
	longCrawl     = 32 // a survey remembers a crawl through more frames
	surveyedLater = 16 // how many later bindings a survey gives for one name
)

// name returns a name with the first binding that is visible, or else with its later bindings.
func (r *resolver) name(form value.Value) *Name {
	node := &Name{At: r.at(form), Symbol: form.Symbol()}
	if !node.Symbol.Local {
		return node
	}
	top := Place{Scope: r.scope(), Block: r.block}
	if place := r.nearest(search{node.Symbol, false}, top); place.Scope != nil {
		visible, _ := r.indexes(node.Symbol, place.Scope)
		place.Index = visible[len(visible)-1]
		node.Local = &place
		return node
	}
	for top.Block != nil { // The unit's own later bindings are not made while it can see them.
		top = top.up(top.Scope.Outer, 1)
	}
	for r.survey == nil || len(node.Later) < surveyedLater {
		place := r.nearest(search{node.Symbol, true}, top)
		if place.Scope == nil {
			break
		}
		_, later := r.indexes(node.Symbol, place.Scope)
		for _, place.Index = range slices.Backward(later) {
			node.Later = append(node.Later, place)
		}
		top = place.up(place.Scope.Outer, 1)
	}
	return node
}

// up returns a place in a scope that lies so many frames further up.
func (p Place) up(scope *closure.Scope, frames int) Place {
	p.Scope, p.Distance = scope, p.Distance+frames
	for ; frames > 0 && p.Block != nil; frames-- {
		p.Block = p.Block.Outer
	}
	return p
}

// search is what a crawl looks for: a name among the visible bindings, or among the later ones.
type search struct {
	name  *value.Symbol
	later bool
}

// shortcut leads from a scope to where a search from there ends.
type shortcut struct {
	to     *closure.Scope
	frames int
}

// nearest crawls up from a place to the first frame that has the name. If there is none, its Scope is nil.
func (r *resolver) nearest(wanted search, from Place) Place {
	var known map[*closure.Scope]shortcut
	if r.survey != nil {
		known = r.survey.shortcuts[wanted]
	}
	scope, frames, passed := from.Scope, 0, 0
	for ; scope != nil; scope, frames, passed = scope.Outer, frames+1, passed+1 {
		if cut, ok := known[scope]; ok {
			scope, frames = cut.to, frames+cut.frames
			break
		}
		if visible, later := r.indexes(wanted.name, scope); wanted.later && len(later) > 0 || !wanted.later && len(visible) > 0 {
			break
		}
	}
	r.m.Step(passed >> 1)
	if r.survey != nil && passed > longCrawl {
		r.survey.remember(wanted, from.Scope, passed, shortcut{scope, frames})
	}
	return from.up(scope, frames)
}

// remember leaves shortcuts at the 1st, 2nd, 4th ... of the frames that a crawl
// has passed, so that source which nests deeply does not take quadratic time.
func (s *Survey) remember(wanted search, from *closure.Scope, passed int, whole shortcut) {
	if s.shortcuts[wanted] == nil {
		s.shortcuts[wanted] = map[*closure.Scope]shortcut{}
	}
	for i := 0; i < passed; i, from = i+1, from.Outer {
		if i&(i-1) == 0 {
			s.shortcuts[wanted][from] = shortcut{whole.to, whole.frames - i}
		}
	}
}

// indexes returns where a frame has a name, in rising order. The next call overwrites them.
func (r *resolver) indexes(name *value.Symbol, scope *closure.Scope) (visible, later []int) {
	all := r.found[:0]
	if len(scope.Names) > wideFrame {
		all = kit.State[frameIndexes](&r.m.Kit).of(&r.m.Heap, scope.Names)[name]
	} else {
		for i, other := range scope.Names {
			if other == name {
				all = append(all, i)
			}
		}
		r.found = all
	}
	made, _ := slices.BinarySearch(all, scope.Visible)
	return all[:made], all[made:]
}

// frameIndexes are the indexes of the wide frames that were searched last. They
// outlast a unit, because each lambda in a let is resolved by itself.
type frameIndexes struct {
	byNames map[**value.Symbol]map[*value.Symbol][]int
}

// Forget drops the indexes.
func (f *frameIndexes) Forget() { f.byNames = nil }

func (f *frameIndexes) of(h *value.Heap, names []*value.Symbol) map[*value.Symbol][]int {
	if index := f.byNames[&names[0]]; index != nil {
		return index
	}
	h.Step(len(names))
	index := make(map[*value.Symbol][]int, len(names))
	for i, name := range names {
		index[name] = append(index[name], i)
	}
	if f.byNames == nil || len(f.byNames) == indexedFrames {
		f.byNames = map[**value.Symbol]map[*value.Symbol][]int{}
	}
	f.byNames[&names[0]] = index
	return index
}
