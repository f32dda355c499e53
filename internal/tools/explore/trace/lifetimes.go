package trace

import (
	"cmp"
	"slices"
)

// This file finds the last step at which each frame can be reached, without a
// search at every step. What is out of reach stays so, and never changes again.
// It is therefore enough to note when the program last held a thing directly,
// or dropped a reference to it. At the end each thing hands its time on to all
// that it still refers to.

// nodeKind says which table of a run an index belongs to.
type nodeKind int

const (
	valueNode nodeKind = iota
	frameNode
	stackNode
	nodeKinds
)

type node struct {
	kind nodeKind
	id   int
}

// lifetimes holds the last step at which each thing is known to be within reach.
type lifetimes struct{ lastReached [nodeKinds][]int }

func (l *lifetimes) reached(kind nodeKind, id, step int) {
	steps := &l.lastReached[kind]
	if missing := id + 1 - len(*steps); missing > 0 {
		*steps = append(*steps, make([]int, missing)...)
	}
	(*steps)[id] = max((*steps)[id], step)
}

// settleLifetimes sets the Last of every frame.
func (r *recorder) settleLifetimes() {
	r.reached(frameNode, Globals, r.now()-1)
	for id, f := range r.run.Frames {
		r.reached(frameNode, id, f.First)
	}
	var roots []node
	for kind, steps := range r.lastReached {
		for id, step := range steps {
			if step > 0 {
				roots = append(roots, node{nodeKind(kind), id})
			}
		}
	}
	// With the latest first, the first time that a thing is handed is also its last.
	lastReached := func(n node) int { return r.lastReached[n.kind][n.id] }
	slices.SortFunc(roots, func(a, b node) int { return cmp.Compare(lastReached(b), lastReached(a)) })
	settled := [nodeKinds][]bool{
		valueNode: make([]bool, len(r.run.Values)),
		frameNode: make([]bool, len(r.run.Frames)),
		stackNode: make([]bool, len(r.run.Stacks)),
	}
	var pending []node
	for _, root := range roots {
		for pending = append(pending, root); len(pending) > 0; {
			n := pending[len(pending)-1]
			if pending = pending[:len(pending)-1]; settled[n.kind][n.id] {
				continue
			}
			if settled[n.kind][n.id] = true; n.kind == frameNode {
				r.run.Frames[n.id].Last = lastReached(root)
			}
			pending = r.appendReferences(pending, n)
		}
	}
}

// appendReferences appends what a thing refers to when the run is over.
func (r *recorder) appendReferences(to []node, n node) []node {
	var values []int
	switch n.kind {
	case stackNode:
		return append(to, node{frameNode, r.run.Stacks[n.id].Frame}, node{stackNode, r.run.Stacks[n.id].Beneath})
	case frameNode:
		to, values = append(to, node{stackNode, r.callers[n.id]}), r.cells[n.id]
	default:
		to, values = append(to, node{stackNode, r.run.Values[n.id].Stack}), r.itemsAtEnd(n.id)
	}
	for _, id := range values {
		to = append(to, node{valueNode, id})
	}
	return to
}
