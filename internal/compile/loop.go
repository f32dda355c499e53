package compile

import (
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/value"
)

// loopNode is a while.
type loopNode struct {
	site
	test code
	body []code

	// If counts is set, the test holds for integers when low < high+slack.
	counts    bool
	low, high operand
	slack     int64

	source *resolve.While
}

func (u *unit) while(node *resolve.While) code {
	outer := u.anchor
	u.anchor = node.Block
	defer func() { u.anchor = outer }()
	n := &loopNode{site: *u.site(node, false), test: u.compile(node.Test, false), body: u.compileAll(node.Body), source: node}
	if len(n.body) == 0 {
		n.body = []code{constantOperand(value.Nil()).run}
	}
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
			last = n.body[0](c)
			for i := 1; i < len(n.body); i++ {
				last = n.body[i](c)
			}
			if c.M.Fuel--; c.M.Fuel < 0 {
				c.Pos = n.Pos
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
	for !n.evalOn(c, n.source.Test.Where().Form, n.stack(c)).IsNil() {
		for _, form := range n.source.Body {
			last = n.evalOn(c, form.Where().Form, n.stack(c))
		}
	}
	return last
}
