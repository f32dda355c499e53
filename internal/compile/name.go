package compile

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/machine/symbols"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/value"
)

// farDistance is the distance from which remembering a frame beats walking to it.
const farDistance = 6

// route is the way from a call to a binding.
type route struct {
	operand
	far int // frames beyond operand.distance, which the frame there remembers
}

func (u *unit) route(from *resolve.Block, to *resolve.Place) route {
	if to.Block != nil && !to.Block.Frame.OnHeap {
		return route{operand: operand{shape: inSlot, location: slotAt(to.Block.Frame.Base + to.Index)}}
	}
	distance, fresh := to.Distance, 0 // fresh frames are made anew for each call or round of a loop
	for b, inLoop := from, true; b != to.Block; b = b.Outer {
		inLoop = inLoop && b != u.anchor
		if !b.Frame.OnHeap {
			distance--
		} else if inLoop {
			fresh++
		}
	}
	if distance-fresh >= farDistance {
		return route{operand{shape: computed, location: location{distance: int32(fresh), index: int32(to.Index)}}, distance - fresh}
	}
	return route{operand: operand{shape: elsewhere, location: location{distance: int32(distance), index: int32(to.Index)}}}
}

func (r *route) find(c *machine.Call) *value.Value {
	if r.far > 0 {
		return &c.Env.Up(int(r.distance)).Far(r.far).Values[r.index]
	}
	return r.location.find(c)
}

// location returns the shape of a name, without its run.
func (u *unit) location(n *resolve.Name) operand {
	switch {
	case n.Local != nil:
		return u.route(n.Block, n.Local).operand
	case n.Later != nil:
		return operand{shape: computed}
	case u.library && !n.Symbol.Library.IsNil():
		return operand{shape: elsewhere, location: location{address: &n.Symbol.Library}}
	}
	return operand{shape: elsewhere, location: location{address: &n.Symbol.Global}}
}

func (u *unit) name(n *resolve.Name) code {
	if u.m.IsEvalName(n.Symbol) {
		return u.evalName(n, u.m.Strict)
	}
	return u.lookup(n, u.m.Strict)
}

// evalName reads the name eval, which ties the builtin to the stack where it is written.
func (u *unit) evalName(n *resolve.Name, strict bool) code {
	s, lookup := u.base(n, kit.Kept), u.lookup(n, strict)
	return func(c *machine.Call) value.Value {
		fn := lookup(c)
		if machine.RoleOf(fn) != kit.Evaluates {
			return fn
		}
		return c.M.TieEval(fn, s.stack(c))
	}
}

// lookup reads a name. An unbound one is an error if strict is set, and otherwise NIL.
func (u *unit) lookup(n *resolve.Name, strict bool) code {
	if n.Local != nil {
		return read(u.route(n.Block, n.Local))
	}
	run := u.global(n, strict)
	for i := len(n.Later) - 1; i >= 0; i-- {
		run = readIfMade(u.route(n.Block, &n.Later[i]), run)
	}
	return run
}

func (u *unit) global(n *resolve.Name, strict bool) code {
	name := n.Symbol
	if u.library && !name.Library.IsNil() {
		return constantOperand(name.Library).run
	}
	if !strict {
		return func(*machine.Call) value.Value { return name.Global }
	}
	s := u.base(n, kit.Kept)
	return func(c *machine.Call) value.Value {
		if !name.Bound {
			s.enter(c)
			panic(symbols.Unbound(name))
		}
		return name.Global
	}
}

//go:noinline
func read(r route) code {
	slot, distance, far, index := r.slot, int(r.distance), r.far, r.index
	switch {
	case r.shape == inSlot:
		return func(c *machine.Call) value.Value { return *c.Slot(slot) }
	case far > 0:
		return func(c *machine.Call) value.Value { return c.Env.Up(distance).Far(far).Values[index] }
	}
	return func(c *machine.Call) value.Value { return c.Env.Up(distance).Values[index] }
}

//go:noinline
func readIfMade(r route, otherwise code) code {
	distance, index := int(r.distance)+r.far, r.index
	return func(c *machine.Call) value.Value {
		if v := c.Env.Up(distance).Values[index]; closure.IsMade(v) {
			return v
		}
		return otherwise(c)
	}
}

func (u *unit) constant(n *resolve.Const, use kit.Use) code {
	v := n.Value
	if !n.Quoted {
		return constantOperand(v).run
	}
	s := u.base(n, use)
	return func(c *machine.Call) value.Value {
		if s.epoch.Over {
			return s.crawl(c)
		}
		return v
	}
}

// target is the binding that setq or <- changes.
type target struct {
	route
	name *value.Symbol
	setq bool // the form returns the new value, not the old
	at   *nodeBase
}

// store is the general way to change the binding, and returns the form's value.
func (t *target) store(c *machine.Call, v value.Value) value.Value {
	if t.address == nil {
		place := t.find(c)
		old := *place
		*place = v
		return old
	}
	if t.setq {
		c.M.SetGlobal(t.name, v)
		return v
	}
	t.at.enter(c)
	return c.M.Assign(t.name, v, nil)
}

func (u *unit) target(n *resolve.Assign, use kit.Use) *target {
	name := n.Target
	t := &target{name: name.Symbol, setq: n.Setq, at: u.base(n, use)}
	if t.shape, t.address = elsewhere, &name.Symbol.Global; name.Local != nil {
		t.route = u.route(name.Block, name.Local)
	}
	return t
}

func (u *unit) assign(n *resolve.Assign, use kit.Use) code {
	if n.Target.Later != nil {
		return u.assignLater(u.base(n, use), n.Target, u.compile(n.Value, kit.Kept))
	}
	t := u.target(n, use)
	if call, op, ok := u.binaryArithmetic(n.Value); ok && t.far == 0 {
		return u.arithmetic(call, op, t, kit.Kept)
	}
	switch source := new(u.operand(n.Value, kit.Kept)); source.shape {
	case cdrOf:
		return assign[cdrShape](t, source)
	case fieldOf:
		return assign[fieldShape](t, source)
	case elementOf:
		return assign[elementShape](t, source)
	default:
		return assign[computedShape](t, source)
	}
}

//go:noinline
func assign[Source number](t *target, source *operand) code {
	epoch := t.at.epoch
	return func(c *machine.Call) value.Value {
		shape := len(*new(Source))
		if epoch.Over {
			return t.at.crawl(c)
		}
		var v value.Value
		if shape > computed {
			v = source.entry(shape, true, c)()
		} else if shape == computed {
			v = source.get(c)()
		} else {
			v = source.fetch(shape, true, c)()
		}
		if t.isSlot {
			place := c.Slot(t.slot)
			old := *place
			*place = v
			return old
		}
		if t.address == nil && t.far == 0 {
			place := t.outside(c)
			old := *place
			*place = v
			return old
		}
		return t.store(c, v)
	}
}

// assignLater changes the first of a name's later bindings that is made, or else the global.
// It cannot crawl c.Env, where an initialiser would see names that are not made yet.
func (u *unit) assignLater(s *nodeBase, name *resolve.Name, run code) code {
	later := make([]route, len(name.Later))
	for i := range later {
		later[i] = u.route(name.Block, &name.Later[i])
	}
	return func(c *machine.Call) value.Value {
		if s.epoch.Over {
			return s.crawl(c)
		}
		v := run(c)
		for i := range later {
			if place := later[i].find(c); closure.IsMade(*place) {
				old := *place
				*place = v
				return old
			}
		}
		s.enter(c)
		return c.M.Assign(name.Symbol, v, nil)
	}
}
