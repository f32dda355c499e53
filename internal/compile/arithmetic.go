package compile

import (
	"math/bits"
	"strings"

	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/machine/symbols"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/value"
)

type operator = int

const (
	add operator = iota
	sub
	mul
	quo
	rem
	addRem // (% (+ a b) constant)
	mulRem // (% (* a b) constant)
)

func arithmeticOp(name string) (operator, bool) {
	op := strings.Index("+-*/%", name)
	return op, len(name) == 1 && op >= 0
}

// divisor divides by a constant above 1 without a division.
type divisor struct {
	by    int64
	magic uint64
	shift uint8
}

func newDivisor(by int64) divisor {
	shift := uint8(bits.Len64(uint64(by-1)) - 1)
	magic, _ := bits.Div64(1<<shift, 0, uint64(by))
	return divisor{by, magic + 1, shift}
}

// into returns the quotient of a small integer that is not negative.
func (d *divisor) into(x int64) int64 {
	high, _ := bits.Mul64(uint64(x), d.magic)
	return int64(high >> (d.shift & 63))
}

// binary is an arithmetic node, which may also store its result.
type binary struct {
	epoch *symbols.Epoch
	a, b  operand
	divisor
	target target // its name is nil if the result is not stored

	steps []step // the operator, or for addRem and mulRem both
	whole *site  // the outermost form that the node stands for
}

// step is one call of an arithmetic builtin.
type step struct {
	builtin value.Value
	at      *site
}

func (s step) apply(c *machine.Call, a, b value.Value) value.Value {
	if v, ok := machine.NativeOf(s.builtin).Builtin.Quick(a, b); ok {
		return v
	}
	return s.at.invoke(c, s.builtin, a, b)
}

func (u *unit) arithmetic(call *resolve.Call, op operator, to *target) code {
	n := &binary{epoch: u.epoch, whole: u.site(call, false)}
	n.steps = []step{{call.Callee, n.whole}}
	if by := u.leaf(call.Args[1]); op >= quo && by.shape == small && by.n > 1 {
		n.divisor = newDivisor(by.n)
		if inner, fused := u.underRemainder(call.Args[0]); op == rem && inner != nil {
			call, op, n.steps = inner, fused, []step{{inner.Callee, u.site(inner, false)}, n.steps[0]}
		}
	}
	n.a, n.b = u.operand(call.Args[0], false), u.operand(call.Args[1], false)
	if n.b.shape == small && op >= quo && n.by == 0 {
		n.b.shape = elsewhere
	}
	if to != nil {
		n.target, n.whole = *to, to.at
	}
	return specialiseOperator(n, op)
}

// underRemainder returns a dividend that is a sum or a product, with the operator for both.
func (u *unit) underRemainder(dividend resolve.Node) (*resolve.Call, operator) {
	if call, ok := dividend.(*resolve.Call); ok && len(call.Args) == 2 {
		switch u.primitive(call) {
		case "+":
			return call, addRem
		case "*":
			return call, mulRem
		}
	}
	return nil, rem
}

func specialiseOperator(n *binary, op operator) code {
	return [...]func(*binary) code{
		add: specialiseLeft[[add]byte], sub: specialiseLeft[[sub]byte],
		mul: specialiseLeft[[mul]byte], quo: specialiseLeft[[quo]byte],
		rem:    specialiseLeft[[rem]byte],
		addRem: specialiseLeft[[addRem]byte], mulRem: specialiseLeft[[mulRem]byte],
	}[op](n)
}

func specialiseLeft[Op number](n *binary) code {
	switch n.a.shape {
	case inSlot:
		return specialiseRight[Op, slotShape](n)
	case elsewhere, small:
		return specialiseRight[Op, elsewhereShape](n)
	case sum:
		return specialiseRight[Op, sumShape](n)
	case product:
		return specialiseRight[Op, productShape](n)
	}
	return specialiseRight[Op, computedShape](n)
}

func specialiseRight[Op, A number](n *binary) code {
	switch n.b.shape {
	case inSlot:
		return calculate[Op, A, slotShape](n)
	case elsewhere:
		return calculate[Op, A, elsewhereShape](n)
	case small:
		return calculate[Op, A, smallShape](n)
	case sum:
		return calculate[Op, A, sumShape](n)
	case product:
		return calculate[Op, A, productShape](n)
	}
	return calculate[Op, A, computedShape](n)
}

//go:noinline
func calculate[Op, A, B number](n *binary) code {
	return func(c *machine.Call) value.Value {
		op, left, right := len(*new(Op)), len(*new(A)), len(*new(B))
		if n.epoch.Over {
			return n.whole.crawl(c)
		}
		a := n.a.fetch(left, true, c)()
		b := n.b.fetch(right, left != computed, c)()
		if !a.IsInt() || right != small && !b.IsInt() {
			if op < rem && right != small && a.IsFloat() && b.IsFloat() {
				if f := floatResult(op, a.Float(), b.Float()); value.IsFinite(f) {
					if n.target.name != nil {
						return n.target.store(c, value.Float(f))
					}
					return value.Float(f)
				}
			}
			return n.general(c, a, b)
		}
		x, y, fits := a.Int(), b.Int(), true
		switch {
		case op == add || op == addRem:
			x += y
		case op == sub:
			x -= y
		case op == mul || op == mulRem:
			x, fits = value.Product(x, y)
		case right == small && x >= 0 && op == quo:
			x = n.into(x)
		case right == small && x >= 0:
			x -= n.into(x) * y
		case y <= 0:
			return n.general(c, a, b)
		case op == quo:
			x /= y
		default:
			x %= y
		}
		if !fits || op <= sub && !value.Fits(x) || op >= addRem && x < 0 {
			return n.general(c, a, b)
		}
		if op >= addRem {
			x -= n.into(x) * n.by
		}
		t := &n.target
		if t.name == nil {
			return value.Int(x)
		}
		// A binding that holds an integer is bound, and nothing is assumed of it.
		place := t.location.find(c)
		if !place.IsInt() {
			return t.store(c, value.Int(x))
		}
		old := place.Int()
		if place.SetInt(x); t.setq {
			old = x
		}
		return value.Int(old)
	}
}

func floatResult(op operator, x, y float64) float64 {
	switch op {
	case add:
		return x + y
	case sub:
		return x - y
	case mul:
		return x * y
	}
	return x / y
}

// general finishes the node for any operands.
func (n *binary) general(c *machine.Call, a, b value.Value) value.Value {
	v := n.steps[0].apply(c, a, b)
	if len(n.steps) > 1 {
		v = n.steps[1].apply(c, v, value.Int(n.by))
	}
	if n.target.name != nil {
		return n.target.store(c, v)
	}
	return v
}
