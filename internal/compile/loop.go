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
	test code
	body body

	// If counts is set, the test holds for integers when low < high+slack.
	counts    bool
	low, high operand
	slack     int64

	source *resolve.While
}

func (u *unit) while(node *resolve.While, use kit.Use) code {
	outer := u.anchor
	u.anchor = node.Block
	defer func() { u.anchor = outer }()
	n := &loopNode{nodeBase: *u.base(node, use), test: u.compile(node.Test, kit.Tested), source: node}
	n.body = u.body(node.Body, use.Awaited())
	if call, ok := node.Test.(*resolve.Call); ok {
		if q, negated, ok := comparisonOp(u.primitive(call)); ok && q != equal {
			n.low, n.high = u.leaf(call.Args[0]), u.leaf(call.Args[1])
			if n.counts = n.low.shape != computed && n.high.shape != computed; (q == greater) != negated {
				n.low, n.high = n.high, n.low
			}
			if negated {
				n.slack = 1
			}
		}
	}
	return loop(n)
}

// useOf returns what becomes of the value of a form of the body.
func (n *loopNode) useOf(form int) kit.Use {
	if form < len(n.source.Body)-1 {
		return kit.Discarded
	}
	return n.here.Use().Awaited()
}

//go:noinline
func loop(n *loopNode) code {
	return func(c *machine.Call) (last value.Value) {
		if n.epoch.Over {
			return n.crawl(c)
		}
		for {
			var low, high value.Value
			if n.counts && !n.epoch.Over {
				low, high = *n.low.find(c), *n.high.find(c)
			}
			if low.IsInt() && high.IsInt() {
				if low.Int() >= high.Int()+n.slack {
					return last
				}
			} else if n.test(c).IsNil() {
				return last
			}
			if last = n.body.run(c)(); isLeaving(last) {
				return last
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
