package compile

import (
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/value"
)

// question is what a fork asks of its operands.
type question = int

const (
	less question = iota
	greater
	equal
	isAtom // a is the fork's atom
	ofKind
	truthy
)

func comparisonOp(name string) (q question, negated, ok bool) {
	switch name {
	case "<", ">=":
		return less, name == ">=", true
	case ">", "<=":
		return greater, name == "<=", true
	case "=", "<>":
		return equal, name == "<>", true
	}
	return 0, false, false
}

func (u *unit) comparison(n *fork, call *resolve.Call, q question, negated bool) code {
	n.question, n.negation = q, negationIf(q == greater)
	if n.builtin, n.negated = call.Callee, negated; negated {
		n.yes, n.no = n.no, n.yes
	}
	n.a, n.b = u.operand(call.Args[0], kit.Kept), u.operand(call.Args[1], kit.Kept)
	// A quote on the right is evaluated after the left, which must not be able to redefine it.
	if k, ok := call.Args[1].(*resolve.Const); ok && q == equal && k.Value.IsUnique() && (!k.Quoted || n.a.shape != computed) {
		return testForAtom(n, k.Value)
	}
	return [...]func(*fork) code{
		less: specialiseTestLeft[[less]byte], greater: specialiseTestLeft[[less]byte], equal: specialiseTestLeft[[equal]byte],
	}[q](n)
}

// testForAtom makes the fork ask whether its operand is an atom that is equal only to itself.
func testForAtom(n *fork, atom value.Value) code {
	if atom.IsNil() {
		n.yes, n.no = n.no, n.yes
		return specialiseTest[[truthy]byte](n)
	}
	n.atom = atom
	return specialiseTest[[isAtom]byte](n)
}

// specialiseTest is for the questions about one operand.
func specialiseTest[Q number](n *fork) code {
	switch n.a.shape {
	case inSlot:
		return decide[Q, slotShape, absentShape](n)
	case elsewhere:
		return decide[Q, elsewhereShape, absentShape](n)
	case carOf:
		return decide[Q, carShape, absentShape](n)
	case cdrOf:
		return decide[Q, cdrShape, absentShape](n)
	case fieldOf:
		return decide[Q, fieldShape, absentShape](n)
	case elementOf:
		return decide[Q, elementShape, absentShape](n)
	}
	return decide[Q, computedShape, absentShape](n)
}

func specialiseTestLeft[Q number](n *fork) code {
	switch n.a.shape {
	case inSlot:
		return specialiseTestRight[Q, slotShape](n)
	case elsewhere, small:
		return specialiseTestRight[Q, elsewhereShape](n)
	case sum:
		return specialiseTestRight[Q, sumShape](n)
	case carOf:
		return specialiseTestRight[Q, carShape](n)
	case fieldOf:
		return specialiseTestRight[Q, fieldShape](n)
	case elementOf:
		return specialiseTestRight[Q, elementShape](n)
	}
	return specialiseTestRight[Q, computedShape](n)
}

func specialiseTestRight[Q, A number](n *fork) code {
	switch n.b.shape {
	case elsewhere:
		return decide[Q, A, elsewhereShape](n)
	case inSlot:
		return decide[Q, A, slotShape](n)
	case sum:
		return decide[Q, A, sumShape](n)
	case elementOf:
		return decide[Q, A, elementShape](n)
	case small:
		return decide[Q, A, smallShape](n)
	}
	return decide[Q, A, computedShape](n)
}

//go:noinline
func decide[Q, A, B number](n *fork) code {
	return func(c *machine.Call) value.Value {
		q, left, right := len(*new(Q)), len(*new(A)), len(*new(B))
		if n.epoch.Over {
			return n.stale(c)
		}
		var a, b value.Value
		if left > computed {
			a = n.a.entry(left, true, c)()
		} else {
			a = n.a.fetch(left, true, c)()
		}
		if right > computed {
			b = n.b.entry(right, left != computed, c)()
		} else {
			b = n.b.fetch(right, left != computed, c)()
		}
		// Every way out has its own return, because a jump to a shared one takes as long as a comparison.
		if q >= isAtom || a.IsInt() && (right == small || b.IsInt()) {
			if q == truthy && !a.IsNil() || q == ofKind && n.kinds.has(a) || q == isAtom && n.atom.IsThis(a) ||
				q == less && a.Int()^int64(n.negation) < b.Int()^int64(n.negation) || q == equal && a.Int() == b.Int() {
				if n.yes.varies {
					if n.yes.calls {
						return n.yes.run(c)
					}
					return *c.Slot(n.yes.slot)
				}
				return n.yes.constant
			}
			if n.no.varies {
				if n.no.calls {
					return n.no.run(c)
				}
				return *c.Slot(n.no.slot)
			}
			return n.no.constant
		}
		if q != equal && a.IsFloat() && (b.IsFloat() || right == small && b.Int() == int64(int32(b.Int()))) {
			x, y := a.Float(), b.Float()
			if right == small { // Only a small enough integer is sure to be the same number as a float.
				y = float64(b.Int())
			}
			if n.negation.ofFloat(x) < n.negation.ofFloat(y) {
				return n.yes.get(c)
			}
			return n.no.get(c)
		}
		return n.general(c, a, b)
	}
}

// general finishes a comparison of operands that are not both small integers.
func (n *fork) general(c *machine.Call, a, b value.Value) value.Value {
	var holds bool
	switch q := n.question; {
	case q == equal && a.IsUnique():
		holds = a.IsThis(b)
	case q == equal && b.IsUnique():
		holds = b.IsThis(a)
	case q != equal && a.Is(value.KindChar) && b.Is(value.KindChar):
		holds = q == less && a.Char() < b.Char() || q == greater && a.Char() > b.Char()
	case q == equal && (a.Is(value.KindText) || a.IsFloat()): // Neither can nest too deeply.
		n.at.enter(c)
		holds = c.M.Equal(a, b)
	default:
		holds = n.at.invoke(c, n.builtin, a, b).IsNil() == n.negated
	}
	if holds {
		return n.yes.get(c)
	}
	return n.no.get(c)
}
