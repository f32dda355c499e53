package compile

import (
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/value"
)

// template is a template of match, taken apart ahead of time.
type template struct {
	test     templateTest
	written  value.Value
	car, cdr *template
}

type templateTest uint8

const (
	anything templateTest = iota
	thisAtom
	thisPair
	general // left to Heap.Matches
)

// maxTemplateCells is how much of a template is taken apart; it may be circular.
const maxTemplateCells = 64

func (u *unit) template(written value.Value, cells *int) *template {
	t := &template{test: general, written: written}
	switch {
	case written.Is(value.KindWildcard):
		t.test = anything
	case written.IsUnique():
		t.test = thisAtom
	case written.Is(value.KindPair) && *cells < maxTemplateCells:
		if *cells++; written.Pair().Cdr.IsNil() {
			u.m.Watch(written)
		}
		t.test, t.car, t.cdr = thisPair, u.template(written.Pair().Car, cells), u.template(written.Pair().Cdr, cells)
	}
	return t
}

func (t *template) fits(s *nodeBase, c *machine.Call, v value.Value) bool {
	for ; t.test == thisPair && v.Is(value.KindPair); t, v = t.cdr, v.Pair().Cdr {
		switch first := t.car; first.test {
		case anything:
		case thisAtom:
			if !first.written.IsThis(v.Pair().Car) {
				return false
			}
		default:
			if !first.fits(s, c, v.Pair().Car) {
				return false
			}
		}
	}
	switch {
	case t.test == anything:
		return true
	case t.test == thisAtom:
		return t.written.IsThis(v)
	case t.test == thisPair && !v.IsCell():
		return false
	}
	s.enter(c)
	return c.M.Matches(t.written, v)
}

type matchNode struct {
	nodeBase
	subject operand
	clauses []matchClause
}

type matchClause struct {
	template
	body code
}

func (u *unit) match(node *resolve.Choice, use kit.Use) code {
	s, subject, clauses := u.base(node, use), u.operand(node.Subject, kit.Kept), node.Clauses
	if len(clauses) == 2 && clauses[0].Template.IsUnique() && clauses[1].Template.Is(value.KindWildcard) &&
		!clauses[0].Template.Is(value.KindWildcard) {
		return testForAtom(&fork{
			epoch: u.epoch, stale: s.crawl, a: subject,
			yes: u.arm(clauses[0].Body, use), no: u.arm(clauses[1].Body, use),
		}, clauses[0].Template)
	}
	n := &matchNode{nodeBase: *s, subject: subject}
	for _, clause := range clauses {
		n.clauses = append(n.clauses, matchClause{*u.template(clause.Template, new(int)), u.compile(clause.Body, use)})
	}
	return match(n)
}

//go:noinline
func match(n *matchNode) code {
	return func(c *machine.Call) value.Value {
		if n.epoch.Over {
			return n.crawl(c)
		}
		v := n.subject.get(c)()
		for i := range n.clauses {
			switch clause := &n.clauses[i]; {
			case clause.test == anything:
				return clause.body(c)
			case clause.test == thisAtom:
				if clause.written.IsThis(v) {
					return clause.body(c)
				}
			case clause.test == thisPair && clause.car.test == thisAtom && v.Is(value.KindPair) &&
				!clause.car.written.IsThis(v.Pair().Car):
			case clause.fits(&n.nodeBase, c, v):
				return clause.body(c)
			}
		}
		return value.Nil()
	}
}
