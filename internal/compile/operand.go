package compile

import (
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/value"
)

// shape says how a node gets at an operand without calling another node.
type shape = int

const (
	inSlot   shape = iota
	fixed          // a constant or a global: the address is known
	captured       // in a frame on the heap, near the top
	small          // a constant integer
	offset         // a slot plus a constant
	carOf          // the car of a slot
	cdrOf          // the cdr of a slot
	computed       // by calling run
)

// A node is specialised by instantiating its generic constructor with these
// array types. Go compiles a body for each, in which the array's length is a
// constant, so that the tests on it cost nothing.
type (
	number interface {
		[0]byte | [1]byte | [2]byte | [3]byte | [4]byte | [5]byte | [6]byte | [7]byte
	}
	slotShape     = [inSlot]byte
	fixedShape    = [fixed]byte
	capturedShape = [captured]byte
	smallShape    = [small]byte
	offsetShape   = [offset]byte
	carShape      = [carOf]byte
	cdrShape      = [cdrOf]byte
	computedShape = [computed]byte
)

// operand is a form that a node evaluates. Whatever its shape, run evaluates it too.
type operand struct {
	run     code
	slot    value.Slot
	address *value.Value
	n       int64 // the constant of small and offset, or the index of captured
	hops    int
	epoch   *machine.Epoch
	shape   shape
}

// place returns the address of an operand that is inSlot, fixed or captured.
func (o *operand) place(s shape, c *machine.Call) *value.Value {
	if s == inSlot {
		return c.Slots.At(o.slot)
	}
	if s == fixed {
		return o.address
	}
	f := c.Env
	for range o.hops {
		f = f.Outer
	}
	return &f.Values[o.n]
}

// part returns the address of a carOf or cdrOf operand, or nil if it has to be run.
func (o *operand) part(s shape, c *machine.Call) *value.Value {
	v := *c.Slots.At(o.slot)
	if !v.Is(value.KindPair) || o.epoch.Over {
		return nil
	}
	if s == carOf {
		return &v.Pair().Car
	}
	return &v.Pair().Cdr
}

// sum returns the value of an offset operand, or false if it has to be run.
func (o *operand) sum(c *machine.Call) (value.Value, bool) {
	v := c.Slots.At(o.slot)
	n := v.Int() + o.n
	return value.Int(n), v.IsInt() && value.Fits(n) && !o.epoch.Over
}

// get evaluates an operand of a node that is not specialised for its shape.
func (o *operand) get(c *machine.Call) value.Value {
	if o.shape == inSlot {
		return c.Slots[o.n]
	}
	return o.run(c)
}

func (u *unit) operand(node resolve.Node, tail bool) operand {
	o := operand{shape: computed}
	switch n := node.(type) {
	case *resolve.Const:
		if !n.Quoted {
			o = constantOperand(n.Value)
		}
	case *resolve.Name:
		if !u.m.IsEvalName(n.Symbol) && (n.Local != nil || !u.m.Strict) {
			o = u.location(n)
		}
	case *resolve.Call:
		o = u.derived(n)
	}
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

func constantOperand(v value.Value) operand {
	o := operand{shape: fixed, address: &v, run: func(*machine.Call) value.Value { return v }}
	if v.IsInt() {
		o.shape, o.n = small, v.Int()
	}
	return o
}

// derived gives a shape to (car x), (cdr x), (+ x 1) and (- x 1) of a slot.
func (u *unit) derived(n *resolve.Call) operand {
	op := u.primitive(n)
	if op == "" || len(n.Args) == 0 {
		return operand{shape: computed}
	}
	name, ok := n.Args[0].(*resolve.Name)
	if !ok || u.m.IsEvalName(name.Symbol) || u.location(name).shape != inSlot {
		return operand{shape: computed}
	}
	o := operand{shape: computed, slot: u.location(name).slot, epoch: u.epoch}
	k, isConstant := n.Args[len(n.Args)-1].(*resolve.Const)
	switch {
	case op == "car":
		o.shape = carOf
	case op == "cdr":
		o.shape = cdrOf
	case len(n.Args) != 2 || !isConstant || k.Quoted || !k.Value.IsInt():
	case op == "+":
		o.shape, o.n = offset, k.Value.Int()
	case op == "-":
		o.shape, o.n = offset, -k.Value.Int()
	}
	return o
}

// leaf evaluates an operand that is inSlot, fixed, captured or small.
func (o *operand) leaf(c *machine.Call) value.Value {
	if o.address != nil {
		return *o.address
	}
	return *o.place(o.shape, c)
}
