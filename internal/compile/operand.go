package compile

import (
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/value"
)

// shape says how a node gets at an operand without calling another node.
type shape = int

const (
	inSlot    shape = iota
	elsewhere       // a constant, a global, or a binding near the top of the heap's frames
	small           // a constant integer
	offset          // a slot plus a constant integer
	sum             // a slot plus or minus a slot, a constant or a global
	product         // a slot times one of those
	carOf           // the car of a slot
	cdrOf           // the cdr of a slot
	computed        // by calling run
	absent          // an argument that a call does not have
)

// A node is specialised by instantiating its generic constructor with these
// array types. Go compiles a body for each, in which the array's length is a
// constant, so that the tests on it cost nothing.
type (
	number interface {
		[0]byte | [1]byte | [2]byte | [3]byte | [4]byte | [5]byte | [6]byte | [7]byte | [8]byte | [9]byte
	}
	slotShape      = [inSlot]byte
	elsewhereShape = [elsewhere]byte
	smallShape     = [small]byte
	offsetShape    = [offset]byte
	sumShape       = [sum]byte
	productShape   = [product]byte
	carShape       = [carOf]byte
	cdrShape       = [cdrOf]byte
	computedShape  = [computed]byte
	absentShape    = [absent]byte
)

// operand is a form that a node evaluates. Whatever its shape, run evaluates it too.
type operand struct {
	run         code
	shape       shape
	slot, other value.Slot
	address     *value.Value // of a constant or a global
	n           int64        // the constant of small and offset, the sign of sum, or an index in a frame
	hops        int
	epoch       *machine.Epoch
}

// fetch evaluates an operand of the shape s. Set checked if nothing has run since the node looked at its epoch.
//
// It returns a function, to be called at once, because Go inlines a function
// literal that is called once even when it is as long as this one.
func (o *operand) fetch(s shape, checked bool, c *machine.Call) func() value.Value {
	return func() value.Value {
		switch {
		case s == inSlot:
			return *c.Slots.At(o.slot)
		case s == elsewhere:
			return *o.place(c)
		case s == small:
			return value.Int(o.n)
		case s == absent:
			return value.Nil()
		case s == computed || !checked && o.epoch.Over:
			return o.run(c)
		}
		x := *c.Slots.At(o.slot)
		switch s {
		case offset:
			if n := x.Int() + o.n; x.IsInt() && value.Fits(n) {
				return value.Int(n)
			}
		case carOf:
			if x.Is(value.KindPair) {
				return x.Pair().Car
			}
		case cdrOf:
			if x.Is(value.KindPair) {
				return x.Pair().Cdr
			}
		case sum:
			if y := o.second(c); x.IsInt() && y.IsInt() {
				if n := x.Int() + o.n*y.Int(); value.Fits(n) {
					return value.Int(n)
				}
			} else if f := x.Float() + float64(float64(o.n)*y.Float()); x.IsFloat() && y.IsFloat() && value.IsFinite(f) {
				return value.Float(f)
			}
		case product:
			if y := o.second(c); x.IsInt() && y.IsInt() {
				if n, fits := value.Product(x.Int(), y.Int()); fits {
					return value.Int(n)
				}
			} else if x.IsFloat() && y.IsFloat() && value.IsFinite(x.Float()*y.Float()) {
				return value.Float(x.Float() * y.Float())
			}
		}
		return o.run(c)
	}
}

// get is fetch for a node that is not specialised for the shapes of its operands.
func (o *operand) get(c *machine.Call) func() value.Value {
	return func() value.Value {
		if o.shape > small {
			return o.run(c)
		}
		return *o.leaf(c)
	}
}

// leaf returns the address of an operand that is inSlot, elsewhere or small.
func (o *operand) leaf(c *machine.Call) *value.Value {
	if o.shape == inSlot {
		return c.Slots.At(o.slot)
	}
	return o.place(c)
}

// place returns the address of an operand that is elsewhere or small.
func (o *operand) place(c *machine.Call) *value.Value {
	if o.address != nil {
		return o.address
	}
	return &c.Env.Up(o.hops).Values[o.n]
}

func (o *operand) second(c *machine.Call) *value.Value {
	if o.address != nil {
		return o.address
	}
	return c.Slots.At(o.other)
}

func (u *unit) operand(node resolve.Node, tail bool) operand {
	o := u.shapeOf(node)
	o.run = u.compile(node, tail)
	return o
}

func (u *unit) operands(nodes []resolve.Node) []operand {
	all := make([]operand, len(nodes))
	for i, node := range nodes {
		all[i] = u.operand(node, false)
	}
	return all
}

// shapeOf returns an operand without its run.
func (u *unit) shapeOf(node resolve.Node) operand {
	if call, ok := node.(*resolve.Call); ok {
		return u.derived(call)
	}
	return u.leaf(node)
}

func (u *unit) leaf(node resolve.Node) operand {
	switch n := node.(type) {
	case *resolve.Const:
		if !n.Quoted {
			return constantOperand(n.Value)
		}
	case *resolve.Name:
		if !u.m.IsEvalName(n.Symbol) && (n.Local != nil || !u.m.Strict) {
			return u.location(n)
		}
	}
	return operand{shape: computed}
}

func constantOperand(v value.Value) operand {
	o := operand{shape: elsewhere, address: &v, run: func(*machine.Call) value.Value { return v }}
	if v.IsInt() {
		o.shape, o.n = small, v.Int()
	}
	return o
}

// derived gives a shape to one inlined builtin over a slot.
func (u *unit) derived(n *resolve.Call) operand {
	op := u.primitive(n)
	if op == "" || len(n.Args) == 0 || len(n.Args) > 2 {
		return operand{shape: computed}
	}
	x, y := u.leaf(n.Args[0]), u.leaf(n.Args[len(n.Args)-1])
	if x.shape != inSlot && (op == "+" || op == "*") {
		x, y = y, x
	}
	o := operand{shape: computed, slot: x.slot, other: y.slot, address: y.address, n: 1, epoch: u.epoch}
	if op == "-" {
		o.n = -1
	}
	switch {
	case x.shape != inSlot || y.shape != inSlot && y.address == nil:
	case op == "car":
		o.shape = carOf
	case op == "cdr":
		o.shape = cdrOf
	case op == "*":
		o.shape = product
	case op != "+" && op != "-":
	case y.shape == small:
		o.shape, o.n = offset, o.n*y.n
	default:
		o.shape = sum
	}
	return o
}
