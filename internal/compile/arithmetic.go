package compile

import (
	"math"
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
		add: specialiseLeft[[add]byte], sub: specialiseLeft[[sub]byte], mul: specialiseLeft[[mul]byte],
		quo: specialiseDividend[[quo]byte], rem: specialiseDividend[[rem]byte],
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
	case fieldOf:
		return specialiseRight[Op, fieldShape](n)
	case elementOf:
		return specialiseRight[Op, elementShape](n)
	}
	return specialiseRight[Op, computedShape](n)
}

func specialiseRight[Op, A number](n *binary) code {
	switch n.b.shape {
	case product:
		return calculate[Op, A, productShape](n)
	case fieldOf:
		return calculate[Op, A, fieldShape](n)
	case elementOf:
		return calculate[Op, A, elementShape](n)
	}
	return specialiseSimple[Op, A](n)
}

// specialiseDividend knows fewer shapes, because a division takes longer than the call that a shape saves.
func specialiseDividend[Op number](n *binary) code {
	switch n.a.shape {
	case inSlot:
		return specialiseSimple[Op, slotShape](n)
	case elsewhere, small:
		return specialiseSimple[Op, elsewhereShape](n)
	case sum:
		return specialiseSimple[Op, sumShape](n)
	case product:
		return specialiseSimple[Op, productShape](n)
	}
	return specialiseSimple[Op, computedShape](n)
}

func specialiseSimple[Op, A number](n *binary) code {
	switch n.b.shape {
	case inSlot:
		return calculate[Op, A, slotShape](n)
	case elsewhere:
		return calculate[Op, A, elsewhereShape](n)
	case small:
		return calculate[Op, A, smallShape](n)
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
		var a, b, result value.Value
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
		if a.IsInt() && (right == small || b.IsInt()) {
			x, y, fits := a.Int(), b.Int(), true
			switch {
			case op < quo:
				x, fits = integerResult(op, x, y)
			case right == small && x >= 0 && op == quo:
				x = n.into(x)
			case right == small && x >= 0:
				x -= n.into(x) * y
			case y <= 0:
				fits = false
			case op == quo:
				x /= y
			default:
				x %= y
			}
			if fits && n.target.name == nil { // Returning here, and not further down, saves jumps.
				return value.Int(x)
			}
			if result = value.Int(x); !fits {
				return n.general(c, a, b)
			}
		} else {
			x, y := a.Float(), b.Float()
			if !a.IsFloat() || right == small || !b.IsFloat() {
				x, y = asFloat(a), asFloat(b)
			}
			f := floatResult(op, x, y)
			if result = value.Float(f); op == rem || !value.IsFinite(f) {
				return n.general(c, a, b)
			}
			if n.target.name == nil {
				return result
			}
		}
		t := &n.target
		// A binding that holds a number is bound, and nothing is assumed of it.
		place := t.location.find(c)
		old := *place
		if !place.ReplaceNumber(result) {
			return t.store(c, result)
		}
		if t.setq {
			return result
		}
		return old
	}
}

// integerResult adds, subtracts or multiplies, and reports whether the result is a small integer.
func integerResult(op operator, x, y int64) (int64, bool) {
	switch op {
	case add:
		return x + y, value.Fits(x + y)
	case sub:
		return x - y, value.Fits(x - y)
	}
	return value.Product(x, y)
}

// asFloat returns a float or a small integer as a float, and NaN for anything else.
func asFloat(v value.Value) float64 {
	switch {
	case v.IsFloat():
		return v.Float()
	case v.IsInt():
		return float64(v.Int())
	}
	return math.NaN()
}

func floatResult(op operator, x, y float64) float64 {
	switch op {
	case add:
		return float64(x + y) // The conversions keep Go from fusing two operations, and so rounding once.
	case sub:
		return float64(x - y)
	case mul:
		return float64(x * y)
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
