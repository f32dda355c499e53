package scopes

import (
	"slices"
	"strings"

	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/value"
)

// What a picture shows at most.
const (
	maxFrames = 40
	maxRows   = 60
)

// picture turns a tree of frames into tables.
type picture struct {
	*tree
	m     *machine.Machine
	style Style
}

// Draw makes a picture of stacks: a table for each frame, an arrow to the frame it stands
// on, and the user's globals last. A frame that stacks share is drawn once.
func Draw(m *machine.Machine, style Style, subjects ...Subject) string {
	p := picture{newTree(m, subjects), m, style}
	var out strings.Builder
	for i, subject := range subjects {
		if subject.Name != "" {
			out.WriteString(style.Paint(Bold, subject.Name) + " ─▶ " + p.tops[i].label() + "\n")
		}
	}
	if len(subjects) > 1 && !slices.ContainsFunc(p.nodes, p.isShared) {
		out.WriteString("They share no frame.\n")
	}
	var tables []table
	for _, n := range p.nodes[:min(len(p.nodes), maxFrames)] {
		tables = append(tables, p.frameTable(n))
	}
	if hidden := len(p.nodes) - maxFrames; hidden > 0 {
		tables = append(tables, table{title: "… " + Count(hidden, "more frame"), arrowTo: nextTable})
	}
	drawTables(&out, style, append(tables, p.globalsTable()))
	return out.String()
}

func (p picture) isShared(n *node) bool { return len(p.holders[identity(n.frame)]) > 1 }

func (p picture) frameTable(n *node) table {
	t := table{title: n.label() + " " + origin(p.m, n.frame.Scope), arrowTo: nextTable}
	if next := n.number + 1; next < len(p.nodes) && p.nodes[next] != n.outer {
		t.arrowTo = n.outer.label()
	}
	if p.isShared(n) {
		t.remark = "shared by " + p.names(p.holders[identity(n.frame)])
	}
	names := n.frame.Scope.Names
	for i, name := range names[:min(len(names), maxRows)] {
		if v := n.frame.Values[i]; closure.IsMade(v) {
			r := p.row(n, i, name, v)
			if i >= n.visible {
				r.notes = slices.Insert(r.notes, 0, "later")
			}
			t.rows = append(t.rows, r)
		} else {
			t.rows = append(t.rows, row{name: name.Name, notes: []string{"not made yet"}, faint: true})
		}
	}
	t.more = len(names) - len(t.rows)
	return t
}

func (p picture) globalsTable() table {
	names := slices.DeleteFunc(p.m.Symbols(), func(name *value.Symbol) bool { return !isUsers(name) })
	slices.SortFunc(names, func(a, b *value.Symbol) int { return strings.Compare(a.Name, b.Name) })
	t := table{title: "globals"}
	if len(names) == 0 {
		t.title = "globals: none of yours"
	}
	for _, name := range names[:min(len(names), maxRows)] {
		t.rows = append(t.rows, p.row(nil, 0, name, name.Global))
	}
	t.more = len(names) - len(t.rows)
	return t
}

// row describes the binding at an index of a node, or with no node a global.
func (p picture) row(n *node, index int, name *value.Symbol, v value.Value) row {
	r := row{name: name.Name, kind: typeName(p.m, v), value: Show(p.m, v, p.style.Width)}
	var shadowers []string
	seen := false // A binding is faint only if every subject sees another in its place.
	for i, subject := range p.subjects {
		if n != nil && !slices.Contains(n.standingOn, i) {
			continue
		}
		found := subject.Stack.Find(&p.m.Heap, name)
		if found.Frame == nil || p.tops[i].nodeOf(found.Frame) == n && found.Index == index {
			seen = true
		} else if shadower := p.tops[i].nodeOf(found.Frame).label(); !slices.Contains(shadowers, shadower) {
			shadowers = append(shadowers, shadower)
		}
	}
	if len(shadowers) > 0 {
		r.notes, r.faint = []string{"shadowed by " + inWords(shadowers)}, !seen
	}
	if top := p.capturedBy(v); top != nil {
		r.notes = append(r.notes, "captures "+top.label())
	}
	return r
}

// capturedBy returns the top frame that a function captured, if that is in the picture.
func (p picture) capturedBy(v value.Value) *node {
	if !v.Is(value.KindFunction) {
		return nil
	}
	frames := framesOf(p.m, machine.FunctionOf(v).Stack)
	for _, n := range p.nodes[:min(len(p.nodes), maxFrames)] {
		if len(frames) > 0 && identity(n.frame) == identity(frames[0]) {
			return n
		}
	}
	return nil
}

// PrintBreak is what (break) does without a terminal.
func PrintBreak(m *machine.Machine, stack *closure.Frame) value.Value {
	toStderr(m, BreakHeading(m)+"\n"+Draw(m, Style{Width: DefaultWidth}, Subject{Stack: stack}))
	return value.Nil()
}

// BreakHeading says where the running (break) stands.
func BreakHeading(m *machine.Machine) string {
	if place := Place(m, m.CallPos()); place != "" {
		return "break at " + place
	}
	return "break"
}
