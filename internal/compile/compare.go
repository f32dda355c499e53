package compile

import (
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
	isAtom // a equals b, a constant that is equal only to itself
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
	if n.builtin, n.negated = call.Callee, negated; negated {
		n.yes, n.no = n.no, n.yes
	}
	n.a, n.b = u.operand(call.Args[0], false), u.operand(call.Args[1], false)
	// A quote on the right is evaluated after the left, which must not be able to redefine it.
	if k, ok := call.Args[1].(*resolve.Const); ok && q == equal && k.Value.IsUnique() && (!k.Quoted || n.a.shape < offset) {
		n.b = constantOperand(k.Value)
		return specialiseTestLeft[[isAtom]byte](n)
	}
	return [...]func(*fork) code{
		less: specialiseTestLeft[[less]byte], greater: specialiseTestLeft[[greater]byte], equal: specialiseTestLeft[[equal]byte],
	}[q](n)
}

func specialiseTestLeft[Q number](n *fork) code {
	switch n.a.shape {
	case inSlot:
		return specialiseTestRight[Q, slotShape](n)
	case fixed, small:
		return specialiseTestRight[Q, fixedShape](n)
	case captured:
		return specialiseTestRight[Q, capturedShape](n)
	case carOf:
		return specialiseTestRight[Q, carShape](n)
	}
	return specialiseTestRight[Q, computedShape](n)
}

func specialiseTestRight[Q, A number](n *fork) code {
	switch {
	case len(*new(Q)) >= isAtom, n.b.shape == fixed:
		return decide[Q, A, fixedShape](n)
	case n.b.shape == inSlot:
		return decide[Q, A, slotShape](n)
	case n.b.shape == captured:
		return decide[Q, A, capturedShape](n)
	case n.b.shape == small:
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
		if left <= captured {
			a = *n.a.place(left, c)
		} else if left == computed {
			a = n.a.run(c)
		} else if part := n.a.part(left, c); part != nil {
			a = *part
		} else {
			a = n.a.run(c)
		}
		switch {
		case q > isAtom:
		case right == computed:
			b = n.b.run(c)
		case right == small:
			b = value.Int(n.b.n)
		default:
			b = *n.b.place(right, c)
		}
		var holds bool
		switch {
		case q == truthy:
			holds = !a.IsNil()
		case q == ofKind:
			holds = n.kinds.has(a)
		case q == isAtom:
			holds = b.IsThis(a)
		case !a.IsInt() || right != small && !b.IsInt():
			return n.general(c, q, a, b)
		case q == less:
			holds = a.Int() < b.Int()
		case q == greater:
			holds = a.Int() > b.Int()
		default:
			holds = a.Int() == b.Int()
		}
		// Each arm has its own branches here, so that the processor predicts them apart.
		if holds {
			if n.yes.shape > small {
				return n.yes.run(c)
			}
			return n.yes.leaf(c)
		}
		if n.no.shape > small {
			return n.no.run(c)
		}
		return n.no.leaf(c)
	}
}

// general finishes a comparison of operands that are not both small integers.
func (n *fork) general(c *machine.Call, q question, a, b value.Value) value.Value {
	var holds bool
	switch {
	case q == equal && a.IsUnique():
		holds = a.IsThis(b)
	case q == equal && b.IsUnique():
		holds = b.IsThis(a)
	case q != equal && a.IsFloat() && b.IsFloat():
		holds = q == less && a.Float() < b.Float() || q == greater && a.Float() > b.Float()
	case q != equal && a.Is(value.KindChar) && b.Is(value.KindChar):
		holds = q == less && a.Char() < b.Char() || q == greater && a.Char() > b.Char()
	default:
		holds = n.at.invoke(c, n.builtin, a, b).IsNil() == n.negated
	}
	if holds {
		return n.yes.run(c)
	}
	return n.no.run(c)
}
