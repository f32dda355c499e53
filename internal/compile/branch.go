package compile

import (
	"slices"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/machine/symbols"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/value"
)

// fork is a node that tests something and goes on with one of two arms. The
// tests of an if, with their and, or and not, become a web of these.
type fork struct {
	epoch    *symbols.Epoch
	a, b     operand
	yes, no  arm
	atom     value.Value
	kinds    kindSet
	question question
	negation negation // of both operands
	// stale takes over when the epoch is over.
	stale code

	builtin value.Value
	negated bool // the arms are swapped: the builtin answers the opposite question
	at      *nodeBase
}

// arm is what a fork goes on with. Unless it varies, it is a constant, and unless it calls, a slot.
type arm struct {
	run           code
	varies, calls bool
	slot          machine.Slot
	constant      value.Value
}

func (u *unit) arm(node resolve.Node, use kit.Use) arm {
	if constant, ok := node.(*resolve.Const); ok && !constant.Quoted {
		return constantArm(constant.Value)
	}
	o := u.operand(node, use)
	return arm{run: o.run, varies: true, calls: o.shape != inSlot, slot: o.slot}
}

func constantArm(v value.Value) arm { return arm{run: constantOperand(v).run, constant: v} }

func (a *arm) get(c *machine.Call) value.Value {
	if a.varies {
		return a.run(c)
	}
	return a.constant
}

func (u *unit) conditional(n *resolve.If, use kit.Use) code {
	whole := u.base(n, use)
	defer u.nested(countTests(n.Test) - 1)()
	return u.branch(n.Test, kit.Tested, u.arm(n.Then, use), u.arm(n.Else, use), whole.crawl)
}

// truthOf compiles a test for its value, T or NIL.
func (u *unit) truthOf(test resolve.Node, use kit.Use) code {
	defer u.nested(countTests(test) - 1)()
	return u.branch(test, use.Awaited(), constantArm(value.True()), constantArm(value.Nil()), u.base(test, use).crawl)
}

// countTests bounds how many forks lie between a test and an arm.
func countTests(test resolve.Node) int {
	count := 0
	switch n := test.(type) {
	case *resolve.Logic:
		for _, item := range n.Items {
			count += countTests(item)
		}
	case *resolve.Call:
		if len(n.Args) == 1 {
			count = countTests(n.Args[0])
		}
	}
	return max(count, 1)
}

// branch compiles a test with its arms. If stale is nil, only the test is crawled once the epoch is over.
func (u *unit) branch(test resolve.Node, use kit.Use, yes, no arm, stale code) code {
	at := u.base(test, use)
	if stale == nil {
		stale = crawlTest(at, yes.run, no.run)
	}
	n := &fork{epoch: u.epoch, yes: yes, no: no, stale: stale, at: at}
	switch test := test.(type) {
	case *resolve.Logic:
		return u.logic(test, yes, no, stale)
	case *resolve.Call:
		name := u.primitive(test)
		if op, negated, ok := comparisonOp(name); ok {
			return u.comparison(n, test, op, negated)
		}
		if name == "not" || name == "nil?" {
			return u.branch(test.Args[0], machine.OperandUse(test.Head.Where().Form, test.Callee), no, yes, stale)
		}
		if n.kinds = kindsAccepted(name); n.kinds != 0 {
			n.a = u.operand(test.Args[0], kit.Kept)
			return specialiseTest[[ofKind]byte](n)
		}
	}
	n.a = u.operand(test, use)
	return specialiseTest[[truthy]byte](n)
}

func crawlTest(test *nodeBase, yes, no code) code {
	return func(c *machine.Call) value.Value {
		if test.crawl(c).IsNil() {
			return no(c)
		}
		return yes(c)
	}
}

func (u *unit) logic(n *resolve.Logic, yes, no arm, stale code) code {
	undecided := &yes
	if n.Or {
		undecided = &no
	}
	for _, item := range slices.Backward(n.Items[1:]) {
		*undecided = arm{varies: true, calls: true, run: u.branch(item, kit.Tested, yes, no, nil)}
	}
	return u.branch(n.Items[0], kit.Tested, yes, no, stale)
}

// kindSet has a bit for each value.Kind.
type kindSet uint16

// kindsAccepted returns the kinds for which a builtin predicate holds, or 0.
func kindsAccepted(name string) kindSet {
	const cells = 1<<value.KindPair | 1<<value.KindText | 1<<value.KindFunction | 1<<value.KindPartial
	switch name {
	case "not", "nil?":
		return 1 << value.KindNil
	case "num?":
		return 1<<value.KindInt | 1<<value.KindFloat | 1<<value.KindBig
	case "chr?":
		return 1 << value.KindChar
	case "sym?":
		return 1 << value.KindSymbol
	case "lst?":
		return cells | 1<<value.KindNil
	case "atm?":
		return ^kindSet(cells)
	}
	return 0
}

func (set kindSet) has(v value.Value) bool { return set>>(v.Kind()&15)&1 != 0 }
