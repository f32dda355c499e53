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

// binaryArithmetic takes apart a form that is one inlined operator on two operands.
func (u *unit) binaryArithmetic(node resolve.Node) (call *resolve.Call, op operator, ok bool) {
	if call, ok = node.(*resolve.Call); !ok || len(call.Args) != 2 {
		return nil, 0, false
	}
	op, ok = arithmeticOp(u.primitive(call))
	return call, op, ok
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

// negation is -1 to turn a number around, and 0 to leave it. It takes no branch, and with it
// the nodes for + also serve -, and those for < serve >, which keeps the build short.
type negation int64

func negationIf(negated bool) negation {
	if negated {
		return -1
	}
	return 0
}

func (n negation) ofInt(x int64) int64 { return x ^ int64(n) - int64(n) }

func (n negation) ofFloat(x float64) float64 {
	return math.Float64frombits(math.Float64bits(x) ^ uint64(n)<<63)
}

// binary is an arithmetic node, which may also store its result.
type binary struct {
	epoch *symbols.Epoch
	a, b  operand
	divisor
	negation negation // of b, which makes an addition of a subtraction
	target   target   // its name is nil if the result is not stored

	builtin value.Value
	at      *nodeBase // of the call of the builtin
	whole   *nodeBase // the outermost form that the node stands for
}

func (u *unit) arithmetic(call *resolve.Call, op operator, to *target, use kit.Use) code {
	n := &binary{epoch: u.epoch, negation: negationIf(op == sub), builtin: call.Callee, at: u.base(call, use)}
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
	return [...]func(*binary) code{
		add: specialiseLeft[[add]byte], sub: specialiseLeft[[add]byte], mul: specialiseLeft[[mul]byte],
		quo: specialiseDividend[[quo]byte], rem: specialiseDividend[[rem]byte],
	}[op](n)
}

// Where the result of a binary node goes.
const (
	returned = iota
	toSlot
	toElsewhere
)

// specialiseLeft knows fewer shapes for a node that stores its result, which is most often an update of the left operand.
func specialiseLeft[Op number](n *binary) code {
	switch stores, shape := n.target.name != nil, n.a.shape; {
	case n.target.isSlot && shape == inSlot:
		return specialiseRight[Op, slotShape, [toSlot]byte](n)
	case n.target.isSlot:
		return specialiseRight[Op, computedShape, [toSlot]byte](n)
	case stores && shape == elsewhere:
		return specialiseSimple[Op, elsewhereShape, [toElsewhere]byte](n)
	case stores:
		return specialiseSimple[Op, computedShape, [toElsewhere]byte](n)
	case shape == inSlot:
		return specialiseRight[Op, slotShape, [returned]byte](n)
	case shape == elsewhere || shape == small:
		return specialiseRight[Op, elsewhereShape, [returned]byte](n)
	case shape == sum:
		return specialiseRight[Op, sumShape, [returned]byte](n)
	case shape == product:
		return specialiseRight[Op, productShape, [returned]byte](n)
	case shape == fieldOf:
		return specialiseRight[Op, fieldShape, [returned]byte](n)
	case shape == elementOf:
		return specialiseRight[Op, elementShape, [returned]byte](n)
	}
	return specialiseRight[Op, computedShape, [returned]byte](n)
}

func specialiseRight[Op, A, To number](n *binary) code {
	switch n.b.shape {
	case product:
		return calculate[Op, A, productShape, To](n)
	case fieldOf:
		return calculate[Op, A, fieldShape, To](n)
	case elementOf:
		return calculate[Op, A, elementShape, To](n)
	}
	return specialiseSimple[Op, A, To](n)
}

// specialiseDividend knows fewer shapes, because a division takes longer than the call that a shape saves.
func specialiseDividend[Op number](n *binary) code {
	switch stores, shape := n.target.name != nil, n.a.shape; {
	case n.target.isSlot && shape == inSlot:
		return specialiseSimple[Op, slotShape, [toSlot]byte](n)
	case n.target.isSlot:
		return specialiseSimple[Op, computedShape, [toSlot]byte](n)
	case stores:
		return specialiseSimple[Op, computedShape, [toElsewhere]byte](n)
	case shape == inSlot:
		return specialiseSimple[Op, slotShape, [returned]byte](n)
	case shape == elsewhere || shape == small:
		return specialiseSimple[Op, elsewhereShape, [returned]byte](n)
	case shape == sum:
		return specialiseSimple[Op, sumShape, [returned]byte](n)
	case shape == product:
		return specialiseSimple[Op, productShape, [returned]byte](n)
	}
	return specialiseSimple[Op, computedShape, [returned]byte](n)
}

func specialiseSimple[Op, A, To number](n *binary) code {
	switch n.b.shape {
	case inSlot:
		return calculate[Op, A, slotShape, To](n)
	case elsewhere:
		return calculate[Op, A, elsewhereShape, To](n)
	case small:
		return calculate[Op, A, smallShape, To](n)
	}
	return calculate[Op, A, computedShape, To](n)
}

//go:noinline
func calculate[Op, A, B, To number](n *binary) code {
	return func(c *machine.Call) value.Value {
		op, left, right, to := len(*new(Op)), len(*new(A)), len(*new(B)), len(*new(To))
		if n.epoch.Over {
			return n.whole.crawl(c)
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
		if a.IsInt() && (right == small || b.IsInt()) {
			x, y, fits := a.Int(), b.Int(), true
			switch {
			case op == add:
				x, fits = integerResult(add, x, n.negation.ofInt(y))
			case op == mul:
				x, fits = value.Product(x, y)
			case right == small && op == quo:
				x, fits = n.into(x), x >= 0
			case right == small:
				x, fits = x-n.into(x)*y, x >= 0
			case y <= 0:
				fits = false
			case op == quo:
				x /= y
			default:
				x %= y
			}
			if fits && to == returned {
				return value.Int(x)
			} else if fits {
				if result, ok := n.target.replace(to, c, value.Int(x))(); ok {
					return result
				}
			}
		} else if op != rem {
			x, y := a.Float(), b.Float()
			if right == small {
				y = float64(b.Int())
			}
			if a.IsFloat() && (right == small || b.IsFloat()) {
				if f := n.floatResult(op, x, y); value.IsFinite(f) && to == returned {
					return value.Float(f)
				} else if value.IsFinite(f) {
					if result, ok := n.target.replace(to, c, value.Float(f))(); ok {
						return result
					}
				}
			} else if to == returned && right != small {
				if f := n.floatResult(op, asFloat(a), asFloat(b)); value.IsFinite(f) {
					return value.Float(f)
				}
			}
		}
		return n.general(c, a, b)
	}
}

// replace is store for a number that takes the place of one of its own kind. Such
// a binding is bound, and nothing is assumed of it. See operand.fetch for why it returns a function.
func (t *target) replace(to int, c *machine.Call, number value.Value) func() (value.Value, bool) {
	return func() (value.Value, bool) {
		place := c.Slot(t.slot)
		if to == toElsewhere {
			place = t.outside(c)
		}
		old := *place
		if to == toElsewhere && t.setq {
			old = number
		}
		return old, place.ReplaceNumber(number)
	}
}

// integerResult adds, subtracts or multiplies, and reports whether the result is a small integer.
func integerResult(op operator, x, y int64) (int64, bool) {
	if op == mul {
		return value.Product(x, y)
	}
	if op == sub {
		y = -y
	}
	return x + y, value.Fits(x + y)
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

func (n *binary) floatResult(op operator, x, y float64) float64 {
	if op == add {
		y = n.negation.ofFloat(y)
	}
	return floatResult(op, x, y)
}

// general finishes the node for any operands.
func (n *binary) general(c *machine.Call, a, b value.Value) value.Value {
	v, ok := machine.NativeOf(n.builtin).Builtin.Quick(codePoint(a), codePoint(b))
	if !ok {
		v = n.at.invoke(c, n.builtin, a, b)
	}
	if n.target.name != nil {
		return n.target.store(c, v)
	}
	return v
}

// codePoint returns the number that arithmetic takes a character for, and anything else as it is.
func codePoint(v value.Value) value.Value {
	if v.Is(value.KindChar) {
		return value.Int(int64(v.Char()))
	}
	return v
}
