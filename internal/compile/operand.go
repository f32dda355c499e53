package compile

import (
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/machine/symbols"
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
	sum             // one of the first three plus or minus another
	product         // one of them times another
	carOf           // the car of a slot
	cdrOf           // the cdr of a slot
	absent          // an argument that a call does not have
	computed        // by calling run
	fieldOf         // a slot's entry for a constant symbol; to fetch, this and the next are computed
	elementOf       // the entry of one of the first three for another, plus a constant integer
)

// A node is specialised by instantiating its generic constructor with these
// array types. Go compiles a body for each, in which the array's length is a
// constant, so that the tests on it cost nothing.
type (
	number interface {
		[0]byte | [1]byte | [2]byte | [3]byte | [4]byte | [5]byte | [6]byte | [7]byte | [8]byte | [9]byte |
			[10]byte | [11]byte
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
	fieldShape     = [fieldOf]byte
	elementShape   = [elementOf]byte
)

// location is where a value lies: in a slot, at an address, or else in a frame on the heap.
type location struct {
	slot            machine.Slot
	address         *value.Value // of a constant or a global
	distance, index int32
	isSlot          bool
}

func slotAt(index int) location { return location{slot: machine.SlotAt(index), isSlot: true} }

func (l *location) find(c *machine.Call) *value.Value {
	place := c.Slot(l.slot)
	if !l.isSlot {
		place = l.outside(c)
	}
	return place
}

// outside is find for a location that is no slot.
func (l *location) outside(c *machine.Call) *value.Value {
	place := l.address
	if place == nil {
		frame := c.Env
		if l.distance > 0 {
			frame = frame.Outer.Up(int(l.distance) - 1)
		}
		place = &frame.Values[l.index]
	}
	return place
}

// operand is a form that a node evaluates. Whatever its shape, run evaluates it too.
type operand struct {
	run   code
	shape shape
	location
	other   location // the second operand of sum, product and elementOf
	n       int64    // the constant of small, offset and elementOf, or the sign of sum
	inSlots bool     // both locations are slots
	epoch   *symbols.Epoch
	field   value.Field // of fieldOf
}

// fetch evaluates an operand of the shape s. Set checked if nothing has run since the node looked at its epoch.
//
// It returns a function, to be called at once, because Go inlines a function
// literal that is called once even when it is as long as this one. There is
// little to spare: if `go tool nm` finds fetch in the binary, all is twice as slow.
func (o *operand) fetch(s shape, checked bool, c *machine.Call) func() value.Value {
	return func() value.Value {
		switch {
		case s == inSlot:
			return *c.Slot(o.slot)
		case s >= computed:
		case s == elsewhere:
			return *o.outside(c)
		case s == small:
			return value.Int(o.n)
		case s == absent:
			return value.Nil()
		case !checked && o.epoch.Over:
		case s == offset:
			if x := c.Slot(o.slot); x.IsInt() && value.Fits(x.Int()+o.n) {
				return value.Int(x.Int() + o.n)
			}
		case s >= carOf:
			if x := c.Slot(o.slot); x.Is(value.KindPair) && s == carOf {
				return x.Pair().Car
			} else if x.Is(value.KindPair) {
				return x.Pair().Cdr
			}
		default:
			switch x, y := o.findBoth(c)(); {
			case x.IsInt() && y.IsInt():
				if s == product {
					if n, fits := value.Product(x.Int(), y.Int()); fits {
						return value.Int(n)
					}
				} else if n := x.Int() + o.n*y.Int(); value.Fits(n) {
					return value.Int(n)
				}
			case x.IsFloat() && y.IsFloat():
				f := x.Float() * y.Float()
				if s == sum {
					f = x.Float() + float64(o.n)*y.Float() // exact even if fused, since n is 1 or -1
				}
				if value.IsFinite(f) {
					return value.Float(f)
				}
			}
		}
		return o.run(c)
	}
}

func (o *operand) findBoth(c *machine.Call) func() (first, second *value.Value) {
	return func() (first, second *value.Value) {
		first, second = c.Slot(o.slot), c.Slot(o.other.slot)
		if !o.inSlots {
			first, second = o.find(c), o.other.find(c)
		}
		return first, second
	}
}

// entry is fetch for the shapes fieldOf and elementOf, which there is no space for in it.
func (o *operand) entry(s shape, checked bool, c *machine.Call) func() value.Value {
	return func() value.Value {
		switch {
		case !checked && o.epoch.Over:
		case s == fieldOf:
			if table := c.Slot(o.slot); table.Is(value.KindTable) {
				if place := table.Table().Field(&o.field); place != nil {
					return *place
				}
				return o.findField(table.Table())
			}
		default:
			object, key := o.findBoth(c)()
			switch i := key.Int() + o.n; {
			case !key.IsInt():
			case object.IsVector():
				if items := object.Vector().Items; uint64(i) < uint64(len(items)) {
					return items[i]
				}
			case object.Is(value.KindTable):
				if place := object.Table().Element(i); place != nil {
					return *place
				}
			}
		}
		return o.run(c)
	}
}

//go:noinline
func (o *operand) findField(table *value.Table) value.Value {
	if place := table.FindField(nil, &o.field); place != nil {
		return *place
	}
	return value.Nil()
}

// get is fetch for a node that is not specialised for the shapes of its operands.
// To tell the other shapes apart would take as long as to call run.
func (o *operand) get(c *machine.Call) func() value.Value {
	return func() value.Value {
		v := *c.Slot(o.slot)
		if o.shape != inSlot {
			if o.shape > small {
				v = o.run(c)
			} else {
				v = *o.outside(c)
			}
		}
		return v
	}
}

func (u *unit) operand(node resolve.Node, use kit.Use) operand {
	o := u.shapeOf(node)
	o.run = u.compile(node, use)
	return o
}

func (u *unit) operands(nodes []resolve.Node) []operand {
	all := make([]operand, len(nodes))
	for i, node := range nodes {
		all[i] = u.operand(node, kit.Kept)
	}
	return all
}

// shapeOf returns an operand without its run.
func (u *unit) shapeOf(node resolve.Node) operand {
	if call, ok := node.(*resolve.Call); ok {
		o := u.derived(call)
		o.inSlots = o.isSlot && o.other.isSlot
		return o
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
	o := operand{shape: elsewhere, location: location{address: &v}, run: func(*machine.Call) value.Value { return v }}
	if v.IsInt() {
		o.shape, o.n = small, v.Int()
	}
	return o
}

// derived gives a shape to one inlined builtin over leaves.
func (u *unit) derived(n *resolve.Call) operand {
	op := u.primitive(n)
	if op == "" || len(n.Args) == 0 || len(n.Args) > 2 {
		return operand{shape: computed}
	}
	if op == "get" {
		return u.entryOf(n.Args[0], n.Args[1])
	}
	x, y := u.leaf(n.Args[0]), u.leaf(n.Args[len(n.Args)-1])
	if x.shape == small && op == "+" {
		x, y = y, x
	}
	o := operand{shape: computed, location: x.location, other: y.location, n: 1, epoch: u.epoch}
	if op == "-" {
		o.n = -1
	}
	switch {
	case x.shape == computed || y.shape == computed:
	case op == "car" && x.isSlot:
		o.shape = carOf
	case op == "cdr" && x.isSlot:
		o.shape = cdrOf
	case op == "*":
		o.shape = product
	case op != "+" && op != "-":
	case x.isSlot && y.shape == small:
		o.shape, o.n = offset, o.n*y.n
	default:
		o.shape = sum
	}
	return o
}

// entryOf gives a shape to a get without a default.
func (u *unit) entryOf(object, key resolve.Node) operand {
	x := u.leaf(object)
	o := operand{shape: computed, location: x.location, epoch: u.epoch}
	if name, ok := fieldKey(key); ok || x.shape == computed {
		if x.isSlot && name.Is(value.KindSymbol) {
			o.shape, o.field.Key = fieldOf, name
		}
		return o
	}
	switch y := u.shapeOf(key); {
	case y.shape <= small:
		o.shape, o.other = elementOf, y.location
	case y.shape == offset:
		o.shape, o.other, o.n = elementOf, y.location, y.n
	}
	return o
}
