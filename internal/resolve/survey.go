package resolve

import (
	"slices"

	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/value"
)

// maxLater is how many frames of later bindings a survey reports for one name.
const maxLater = 16

// Survey resolves code that is to be read and not run. It keeps an index of
// the stack it was last asked about, so that if units are resolved depth first
// a name takes constant time, however deep or wide the stack is.
// It leaves Eval.Caller unset.
type Survey struct {
	m       *machine.Machine
	stack   []*closure.Scope // outermost first
	levels  map[*closure.Scope]int
	entries map[*value.Symbol][]entry
}

// entry is what one frame of the stack holds of one name.
type entry struct {
	level   int
	indexes []int
	hides   int // the nearest entry under it that is visible, or -1
}

// NewSurvey makes a survey.
func NewSurvey(m *machine.Machine) *Survey {
	return &Survey{m: m, levels: map[*closure.Scope]int{}, entries: map[*value.Symbol][]entry{}}
}

// Form is as the function Form.
func (s *Survey) Form(form value.Value, scope *closure.Scope, pos value.Pos) Unit {
	return resolver{m: s.m, survey: s}.form(form, scope, pos)
}

// Function is as the function Function.
func (s *Survey) Function(l *machine.Lambda) Unit { return resolver{m: s.m, survey: s}.function(l) }

// binders yields the binding of a name that is visible from top, or else its later bindings.
func (s *Survey) binders(name *value.Symbol, top *closure.Scope, block *Block, yield func(Place) bool) {
	s.moveTo(top)
	entries := s.entries[name]
	if i := s.visible(entries); i >= 0 {
		e := entries[i]
		made, _ := slices.BinarySearch(e.indexes, s.stack[e.level].Visible)
		yield(s.place(e.level, e.indexes[made-1], block))
		return
	}
	for _, e := range slices.Backward(entries[max(0, len(entries)-maxLater):]) {
		if !yield(s.place(e.level, e.indexes[0], block)) {
			return
		}
	}
}

func (s *Survey) visible(entries []entry) int {
	last := len(entries) - 1
	if last < 0 || entries[last].indexes[0] < s.stack[entries[last].level].Visible {
		return last
	}
	return entries[last].hides
}

func (s *Survey) place(level, index int, block *Block) Place {
	distance := len(s.stack) - 1 - level
	for i := 0; i < distance && block != nil; i++ {
		block = block.Outer
	}
	return Place{Scope: s.stack[level], Index: index, Distance: distance, Block: block}
}

// moveTo pops and pushes frames until the stack is that of top.
func (s *Survey) moveTo(top *closure.Scope) {
	var missing []*closure.Scope
	for ; top != nil && s.levels[top] == 0; top = top.Outer {
		missing = append(missing, top)
	}
	shared := s.levels[top]
	if last := len(missing) - 1; last >= 0 && shared < len(s.stack) && sameFrame(s.stack[shared], missing[last]) {
		s.popTo(shared + 1)
		delete(s.levels, s.stack[shared])
		s.stack[shared], s.levels[missing[last]] = missing[last], shared+1
		missing = missing[:last]
	} else {
		s.popTo(shared)
	}
	for _, scope := range slices.Backward(missing) {
		s.push(scope)
	}
}

// sameFrame reports whether two scopes are stages of one let.
func sameFrame(a, b *closure.Scope) bool {
	return len(a.Names) > 0 && len(b.Names) > 0 && &a.Names[0] == &b.Names[0]
}

func (s *Survey) push(scope *closure.Scope) {
	level := len(s.stack)
	s.stack, s.levels[scope] = append(s.stack, scope), level+1
	for i, name := range scope.Names {
		entries := s.entries[name]
		if last := len(entries) - 1; last >= 0 && entries[last].level == level {
			entries[last].indexes = append(entries[last].indexes, i)
		} else {
			s.entries[name] = append(entries, entry{level, []int{i}, s.visible(entries)})
		}
	}
}

func (s *Survey) popTo(height int) {
	for level := len(s.stack) - 1; level >= height; level-- {
		for _, name := range s.stack[level].Names {
			if entries := s.entries[name]; len(entries) > 0 && entries[len(entries)-1].level == level {
				s.entries[name] = entries[:len(entries)-1]
			}
		}
		delete(s.levels, s.stack[level])
	}
	s.stack = s.stack[:height]
}
