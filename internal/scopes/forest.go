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

// forest is several stacks, joined where they share frames.
type forest struct {
	subjects []Subject
	tops     []*node // by subject; nil for an empty stack
	nodes    []*node // each before the one that it stands on
	byKey    map[nodeKey]*node
	owners   map[*value.Value][]int // the subjects that hold a frame
}

// node is one frame of a picture.
type node struct {
	frame   *closure.Frame
	outer   *node
	inner   []*node
	number  int
	visible int   // the fewest names that are bound before any of its viewers was made
	viewers []int // the subjects that stand on it
}

type nodeKey struct {
	values *value.Value
	outer  *node
}

// identity tells frames apart by their bindings: the initialisers of one let
// stand on frames of their own over the same values.
func identity(f *closure.Frame) *value.Value { return &f.Values[0] }

func newForest(m *machine.Machine, subjects []Subject) *forest {
	f := &forest{subjects: subjects, byKey: map[nodeKey]*node{}, owners: map[*value.Value][]int{}}
	var ground node
	for i, subject := range subjects {
		f.tops = append(f.tops, f.plant(&ground, i, framesOf(m, subject.Stack)))
	}
	for pending := ground.inner; len(pending) > 0; {
		n := pending[len(pending)-1]
		pending = append(pending[:len(pending)-1], n.inner...)
		f.nodes = append(f.nodes, n)
	}
	slices.Reverse(f.nodes)
	for i, n := range f.nodes {
		n.number = i
	}
	return f
}

// plant adds a subject's frames, outermost first, and returns its top.
func (f *forest) plant(ground *node, subject int, frames []*closure.Frame) (top *node) {
	for _, frame := range slices.Backward(frames) {
		id := identity(frame)
		n := f.byKey[nodeKey{id, top}]
		if n == nil {
			n = &node{frame: frame, outer: top, visible: frame.Scope.Visible}
			f.byKey[nodeKey{id, top}] = n
			ground.inner = append(ground.inner, n)
		}
		n.visible, n.viewers = min(n.visible, frame.Scope.Visible), append(n.viewers, subject)
		if !slices.Contains(f.owners[id], subject) {
			f.owners[id] = append(f.owners[id], subject)
		}
		top, ground = n, n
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

func (f *forest) names(subjects []int) string {
	names := make([]string, len(subjects))
	for i, subject := range subjects {
		names[i] = f.subjects[subject].Name
	}
	return listed(names)
}
