package compile

import (
	"math/bits"
	"strings"

	"github.com/mnml/mnml/internal/machine"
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

// binary is an arithmetic node, which may also store its result.
type binary struct {
	epoch  *machine.Epoch
	a, b   operand
	target *target
	// A positive integer divided by a constant is the high word of its product with magic, shifted.
	magic uint64
	shift uint8

	op      operator
	builtin value.Value
	at      *site
	whole   *site // at, or the assignment around it
}

func (u *unit) arithmetic(call *resolve.Call, op operator, to *target) code {
	n := &binary{epoch: u.epoch, target: to, op: op, builtin: call.Callee, at: u.site(call, false)}
	n.a, n.b, n.whole = u.operand(call.Args[0], false), u.operand(call.Args[1], false), n.at
	if n.b.shape == small && op >= quo {
		if n.b.n < 2 {
			n.b.shape = fixed
		} else {
			n.shift = uint8(bits.Len64(uint64(n.b.n-1)) - 1)
			n.magic, _ = bits.Div64(1<<n.shift, 0, uint64(n.b.n))
			n.magic++
		}
	}
	if to == nil {
		return specialiseOperator[[0]byte](n)
	}
	n.whole = to.at
	return specialiseOperator[[1]byte](n)
}

func specialiseOperator[Stores number](n *binary) code {
	return [...]func(*binary) code{
		add: specialiseLeft[Stores, [add]byte], sub: specialiseLeft[Stores, [sub]byte],
		mul: specialiseLeft[Stores, [mul]byte], quo: specialiseLeft[Stores, [quo]byte],
		rem: specialiseLeft[Stores, [rem]byte],
	}[n.op](n)
}

func specialiseLeft[Stores, Op number](n *binary) code {
	switch n.a.shape {
	case inSlot:
		return specialiseRight[Stores, Op, slotShape](n)
	case fixed, small:
		return specialiseRight[Stores, Op, fixedShape](n)
	case captured:
		return specialiseRight[Stores, Op, capturedShape](n)
	}
	return specialiseRight[Stores, Op, computedShape](n)
}

func specialiseRight[Stores, Op, A number](n *binary) code {
	switch n.b.shape {
	case inSlot:
		return calculate[Stores, Op, A, slotShape](n)
	case fixed:
		return calculate[Stores, Op, A, fixedShape](n)
	case captured:
		return calculate[Stores, Op, A, capturedShape](n)
	case small:
		return calculate[Stores, Op, A, smallShape](n)
	}
	return calculate[Stores, Op, A, computedShape](n)
}

//go:noinline
func calculate[Stores, Op, A, B number](n *binary) code {
	return func(c *machine.Call) value.Value {
		stores, op, left, right := len(*new(Stores)) == 1, len(*new(Op)), len(*new(A)), len(*new(B))
		if n.epoch.Over {
			return n.whole.crawl(c)
		}
		var a, b value.Value
		if left == computed {
			a = n.a.run(c)
		} else {
			a = *n.a.place(left, c)
		}
		switch right {
		case computed:
			b = n.b.run(c)
		case small:
			b = value.Int(n.b.n)
		default:
			b = *n.b.place(right, c)
		}
		if !a.IsInt() || right != small && !b.IsInt() {
			if !stores && right != small && op != rem && a.IsFloat() && b.IsFloat() {
				if f := floatResult(op, a.Float(), b.Float()); value.IsFinite(f) {
					return value.Float(f)
				}
			}
			return n.general(c, a, b)
		}
		x, y, ok := a.Int(), b.Int(), true
		switch {
		case op == add:
			x += y
		case op == sub:
			x -= y
		case op == mul:
			x, ok = value.Product(x, y)
		case right == small && x >= 0:
			high, _ := bits.Mul64(uint64(x), n.magic)
			if q := int64(high >> (n.shift & 63)); op == quo {
				x = q
			} else {
				x -= q * y
			}
		case y <= 0:
			ok = false
		case op == quo:
			x /= y
		default:
			x %= y
		}
		if !ok || op <= sub && !value.Fits(x) {
			return n.general(c, a, b)
		}
		if !stores {
			return value.Int(x)
		}
		// A binding that holds an integer is bound, and nothing is assumed of it.
		t := n.target
		place := t.place(t.shape, c)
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
	v, ok := quickResult(n.op, a, b)
	if !ok {
		v = n.at.invoke(c, n.builtin, a, b)
	}
	if n.target != nil {
		return n.target.store(c, v)
	}
	return v
}

// quickResult does the arithmetic on floats and small integers that cannot fail or allocate.
func quickResult(op operator, a, b value.Value) (value.Value, bool) {
	var x, y float64
	switch {
	case op == rem:
		return a, false
	case a.IsFloat() && b.IsFloat():
		x, y = a.Float(), b.Float()
	case a.IsFloat() && b.IsInt():
		x, y = a.Float(), float64(b.Int())
	case a.IsInt() && b.IsFloat():
		x, y = float64(a.Int()), b.Float()
	case !a.IsInt() || !b.IsInt() || op == quo:
		return a, false
	case op == add:
		return value.Int(a.Int() + b.Int()), value.Fits(a.Int() + b.Int())
	case op == sub:
		return value.Int(a.Int() - b.Int()), value.Fits(a.Int() - b.Int())
	default:
		n, fits := value.Product(a.Int(), b.Int())
		return value.Int(n), fits
	}
	f := floatResult(op, x, y)
	return value.Float(f), value.IsFinite(f)
}

// longArithmetic is an operator with more than two operands. They are all
// evaluated before the builtin could object to any.
func (u *unit) longArithmetic(call *resolve.Call, op operator) code {
	defer u.nested(1)()
	s, fn, args := u.site(call, false), call.Callee, u.operands(call.Args)
	return func(c *machine.Call) value.Value {
		if s.epoch.Over {
			return s.crawl(c)
		}
		var values [maxOperands]value.Value
		for i := range args {
			values[i] = args[i].get(c)
		}
		result, ok := values[0], true
		for _, v := range values[1:len(args)] {
			if result, ok = quickResult(op, result, v); !ok {
				return s.invoke(c, fn, values[:len(args)]...)
			}
		}
		return result
	}
}
