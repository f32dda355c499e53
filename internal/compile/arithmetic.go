package compile

import (
	"math/bits"
	"strings"

	"github.com/mnml/mnml/internal/kit"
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

	builtin value.Value
	at      *nodeBase // of the call of the builtin
	whole   *nodeBase // the outermost form that the node stands for
}

func (u *unit) arithmetic(call *resolve.Call, op operator, to *target, use kit.Use) code {
	n := &binary{epoch: u.epoch, builtin: call.Callee, at: u.base(call, use)}
	n.a, n.b, n.whole = u.operand(call.Args[0], kit.Kept), u.operand(call.Args[1], kit.Kept), n.at
	if n.b.shape == small && op >= quo {
		if n.b.n > 1 {
			n.divisor = newDivisor(n.b.n)
		} else {
			n.b.shape = elsewhere
		}
	}
	if to != nil {
		n.target, n.whole = *to, to.at
	}
	return specialiseOperator(n, op)
}

func specialiseOperator(n *binary, op operator) code {
	return [...]func(*binary) code{
		add: specialiseLeft[[add]byte], sub: specialiseLeft[[sub]byte],
		mul: specialiseLeft[[mul]byte], quo: specialiseLeft[[quo]byte],
		rem: specialiseLeft[[rem]byte],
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
		case op == add:
			x += y
		case op == sub:
			x -= y
		case op == mul:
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
		if !fits || op <= sub && !value.Fits(x) {
			return n.general(c, a, b)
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
	v, ok := machine.NativeOf(n.builtin).Builtin.Quick(a, b)
	if !ok {
		v = n.at.invoke(c, n.builtin, a, b)
	}
	if n.target.name != nil {
		return n.target.store(c, v)
	}
	return v
}
