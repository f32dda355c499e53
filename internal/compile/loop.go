package compile

import (
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/value"
)

// loopNode is a while.
type loopNode struct {
	nodeBase
	test operand
	body body

	// A test that compares two names or constants holds for integers when low < high+slack.
	low, high operand
	slack     int64
	// A last form that adds a constant to a name is kept apart from the body, for the loop to do itself.
	counter  *target
	by       int64
	behind   int64 // how much less the form gives than it stores: <- gives the old value
	increase code

	source *resolve.While
}

// What a loop knows of its forms.
const (
	anyTest = iota
	comparing
	comparingAndCounting
)

func (u *unit) while(node *resolve.While, use kit.Use) code {
	outer := u.anchor
	u.anchor = node.Block
	defer func() { u.anchor = outer }()
	n := &loopNode{nodeBase: *u.base(node, use), test: u.operand(node.Test, kit.Tested), source: node}
	last, compares := len(node.Body)-1, u.findBounds(n, node.Test)
	if compares && last > 0 && u.findCounter(n, node.Body[last]) {
		n.body, n.increase = u.body(node.Body[:last], kit.Discarded), u.compile(node.Body[last], use.Awaited())
		return loop[[comparingAndCounting]byte](n)
	}
	if n.body = u.body(node.Body, use.Awaited()); compares {
		return loop[[comparing]byte](n)
	}
	return loop[[anyTest]byte](n)
}

func (u *unit) findBounds(n *loopNode, test resolve.Node) bool {
	call, ok := test.(*resolve.Call)
	if !ok {
		return false
	}
	q, negated, ok := comparisonOp(u.primitive(call))
	if !ok || q == equal {
		return false
	}
	if n.low, n.high = u.leaf(call.Args[0]), u.leaf(call.Args[1]); (q == greater) != negated {
		n.low, n.high = n.high, n.low
	}
	if negated {
		n.slack = 1
	}
	return n.low.shape != computed && n.high.shape != computed
}

func (u *unit) findCounter(n *loopNode, form resolve.Node) bool {
	assign, ok := form.(*resolve.Assign)
	if !ok || assign.Target.Later != nil {
		return false
	}
	call, op, ok := u.binaryArithmetic(assign.Value)
	if !ok || op > sub {
		return false
	}
	counter, by := u.leaf(call.Args[0]), u.leaf(call.Args[1])
	n.counter, n.by = u.target(assign, kit.Kept), negationIf(op == sub).ofInt(by.n)
	if !assign.Setq {
		n.behind = n.by
	}
	return by.shape == small && counter.shape < small && n.counter.far == 0 && counter.location == n.counter.location
}

// useOf returns what becomes of the value of a form of the body.
func (n *loopNode) useOf(form int) kit.Use {
	if form < len(n.source.Body)-1 {
		return kit.Discarded
	}
	return n.here.Use().Awaited()
}

//go:noinline
func loop[Knows number](n *loopNode) code {
	return func(c *machine.Call) (last value.Value) {
		knows := len(*new(Knows))
		if n.epoch.Over {
			return n.crawl(c)
		}
		var low, high, counter *value.Value // No binding moves while the loop runs.
		if knows != anyTest {
			low, high = n.low.find(c), n.high.find(c)
		}
		if knows == comparingAndCounting {
			counter = n.counter.location.find(c)
		}
		for {
			if knows == anyTest {
				if n.test.get(c)().IsNil() {
					return last
				}
			} else if low.IsInt() && high.IsInt() && !n.epoch.Over {
				if low.Int() >= high.Int()+n.slack {
					return last
				}
			} else if n.test.run(c).IsNil() {
				return last
			}
			if last = n.body.run(c)(); isLeaving(last) {
				return last
			}
			if knows == comparingAndCounting {
				if next := counter.Int() + n.by; counter.IsInt() && value.Fits(next) && !n.epoch.Over {
					counter.SetInt(next)
					last = value.Int(next - n.behind)
				} else {
					last = n.increase(c)
				}
			}
			if c.M.Fuel--; c.M.Fuel < 0 {
				c.At = n.here
				if c.Poll(); n.epoch.Over {
					return n.afresh(c, last)
				}
			}
		}
	}
}

// afresh goes on with a long loop whose epoch is over. It hands the forms to
// eval, which compiles them anew, rather than crawl them to the end.
func (n *loopNode) afresh(c *machine.Call, last value.Value) value.Value {
	for !n.evalPart(c, n.source.Test, kit.Tested).IsNil() {
		for i, form := range n.source.Body {
			last = n.evalPart(c, form, n.useOf(i))
		}
	}
	return last
}

func (n *loopNode) evalPart(c *machine.Call, part resolve.Node, use kit.Use) value.Value {
	c.At = machine.AtOf(n.Pos, use)
	g := c.Push(n.cost + 2*nodeCost)
	g.LoadPart(part.Where().Form, n.stack(c), n.Pos)
	return g.Run()
}
