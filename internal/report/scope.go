package report

import (
	"maps"
	"slices"
)

// scope is what the forms around a place bind. Each name leads to the binding
// of a let, or to nil for a parameter.
type scope struct {
	locals     map[string]*node
	later      map[string]*node // bound by a let only after this place
	uncaptured map[string]*node // bound outside the def that this place is in
	open       bool             // a with or an eval may bind more
}

func scopeAt(n *node) scope {
	if n == nil {
		return scope{}
	}
	if n.scope == nil {
		n.scope = new(gatherScope(n))
	}
	return *n.scope
}

func gatherScope(n *node) scope {
	s := scope{locals: map[string]*node{}, later: map[string]*node{}, uncaptured: map[string]*node{}}
	visible, pending, delayed := s.locals, s.later, false
	var below *node
	for ; n.parent != nil; below, n = n, n.parent {
		switch form := n.parent; form.head() {
		case `\`:
			bind(visible, form.item(1), nil)
			if !delayed {
				pending, delayed = visible, true
			}
		case "def":
			bind(visible, form.item(2), nil)
			visible, pending, delayed = s.uncaptured, s.uncaptured, true
		case "let":
			bindings := form.item(1).parts()
			made := len(bindings)
			if n == form.item(1) {
				made = max(0, slices.Index(bindings, below))
			}
			for _, binding := range slices.Backward(bindings[:made]) {
				bind(visible, binding.item(0), binding)
			}
			for _, binding := range bindings[made:] {
				bind(pending, binding.item(0), binding)
			}
		case "with", "eval", "quote", "fluid":
			s.open = true
		}
	}
	return s
}

func bind(names map[string]*node, pattern, binding *node) {
	for _, symbol := range pattern.symbols(nil) {
		if !has(names, symbol.name()) {
			names[symbol.name()] = binding
		}
	}
}

func has(names map[string]*node, name string) bool {
	_, ok := names[name]
	return ok
}

func (s scope) names() []string { return slices.Sorted(maps.Keys(s.locals)) }

// maxFeeders bounds the search for a cause in a huge form.
const maxFeeders = 200

// feeders returns the forms whose values may have reached a call: its operands,
// theirs, and what the let bindings among them were given. Nearer ones come first.
func feeders(call *node) []*node {
	found := slices.Clone(evaluatedParts(call))
	for i := 0; i < len(found) && len(found) < maxFeeders; i++ {
		more := evaluatedParts(found[i])
		if name := found[i].name(); name != "" {
			more = scopeAt(found[i]).locals[name].operands()
		}
		for _, n := range more {
			if !slices.Contains(found, n) {
				found = append(found, n)
			}
		}
	}
	return found[:min(len(found), maxFeeders)]
}

// evaluatedParts returns the parts of a form that are evaluated where it stands.
func evaluatedParts(form *node) []*node {
	var parts []*node
	switch form.head() {
	case "quote", "def", "let", "fluid", `\`, "with", "`":
	case "setq":
		parts = form.parts()[min(2, len(form.items)):]
	case "cond", "match":
		parts = form.items[1:min(2, len(form.items))]
	default:
		if form.head() != "" || form.item(0).item(0) != nil {
			parts = form.parts()
		}
	}
	return parts[:min(len(parts), maxFeeders)]
}
