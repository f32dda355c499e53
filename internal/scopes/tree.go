package scopes

import (
	"fmt"
	"slices"

	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/value"
)

// Subject is a stack to draw. The current stack has no name.
type Subject struct {
	Name  string
	Stack *closure.Frame
}

// tree is several stacks, joined where they share frames. Its root is the globals.
type tree struct {
	subjects []Subject
	tops     []*node // the top of each subject, or nil for an empty stack
	nodes    []*node // in the order of drawing, each before the one that it stands on
	byKey    map[nodeKey]*node
	holders  map[*value.Value][]int // by the identity of a frame: the subjects that have it anywhere
}

// node is one frame of a picture. Under --compat a frame can stand on different
// frames in different stacks, and then it has a node for each.
type node struct {
	frame      *closure.Frame
	outer      *node
	inner      []*node
	number     int
	visible    int   // how many of its names all those subjects see; the rest are later bindings to some
	standingOn []int // the subjects whose stacks go through it
}

type nodeKey struct {
	values *value.Value
	outer  *node
}

// identity tells frames apart by their bindings: the initialisers of one let
// stand on frames of their own over the same values.
func identity(f *closure.Frame) *value.Value { return &f.Values[0] }

func newTree(m *machine.Machine, subjects []Subject) *tree {
	t := &tree{subjects: subjects, byKey: map[nodeKey]*node{}, holders: map[*value.Value][]int{}}
	var base node
	for i, subject := range subjects {
		t.tops = append(t.tops, t.addStack(&base, i, framesOf(m, subject.Stack)))
	}
	for pending := base.inner; len(pending) > 0; {
		n := pending[len(pending)-1]
		pending = append(pending[:len(pending)-1], n.inner...)
		t.nodes = append(t.nodes, n)
	}
	slices.Reverse(t.nodes)
	for i, n := range t.nodes {
		n.number = i
	}
	return t
}

// addStack adds a subject's frames on a base, outermost first, and returns the node of its top.
func (t *tree) addStack(base *node, subject int, frames []*closure.Frame) (top *node) {
	for _, frame := range slices.Backward(frames) {
		id := identity(frame)
		n := t.byKey[nodeKey{id, top}]
		if n == nil {
			n = &node{frame: frame, outer: top, visible: frame.Scope.Visible}
			t.byKey[nodeKey{id, top}] = n
			base.inner = append(base.inner, n)
		}
		n.visible, n.standingOn = min(n.visible, frame.Scope.Visible), append(n.standingOn, subject)
		if !slices.Contains(t.holders[id], subject) {
			t.holders[id] = append(t.holders[id], subject)
		}
		top, base = n, n
	}
	return top
}

// label names a node, where nil stands for the globals.
func (n *node) label() string {
	if n == nil {
		return "globals"
	}
	return fmt.Sprintf("#%d", n.number)
}

// nodeOf returns the node of a frame at or under n, or nil.
func (n *node) nodeOf(frame *closure.Frame) *node {
	for n != nil && identity(n.frame) != identity(frame) {
		n = n.outer
	}
	return n
}

// names lists subjects in words.
func (t *tree) names(subjects []int) string {
	names := make([]string, len(subjects))
	for i, subject := range subjects {
		names[i] = t.subjects[subject].Name
	}
	return inWords(names)
}
