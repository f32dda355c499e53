package compile

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/machine/symbols"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/value"
)

// nodeBase is the part that all nodes have: what they know of their form, for calls and slow paths.
//
// A node that took the meaning of a global for granted starts by looking at
// its epoch. Once that is over it crawls its form instead, which is how a
// running loop comes to see a redefined + or if.
type nodeBase struct {
	epoch *symbols.Epoch
	cost  int32 // of a call made from here
	tail  bool
	here  machine.At
	resolve.At
	unit *unit
}

// nodeSize is roughly what a compiled node keeps alive, in bytes.
const nodeSize = 384

func (u *unit) base(node resolve.Node, use kit.Use) *nodeBase {
	s := &nodeBase{epoch: u.epoch, cost: machine.CallCost + u.nesting*nodeCost, tail: use == kit.Tail, At: *node.Where(), unit: u}
	s.here = machine.AtOf(s.Pos, use)
	value.Charge(&u.m.Heap, u, nodeSize)
	return s
}

// enter makes the machine ready to raise an error here, or to call from here.
func (s *nodeBase) enter(c *machine.Call) {
	c.M.Top, c.At = c, s.here
}

// within runs a slow path, with the Go frames of the nodes above it accounted for.
func (s *nodeBase) within(c *machine.Call, slow func() value.Value) value.Value {
	s.enter(c)
	c.StackLeft -= s.cost
	result := slow()
	c.StackLeft += s.cost
	return result
}

// crawl has the reference evaluator evaluate the form.
func (s *nodeBase) crawl(c *machine.Call) value.Value {
	s.retire()
	return s.crawlForm(c, s.Form)
}

// retire has the function compiled again at its next call, if the epoch is over.
func (s *nodeBase) retire() {
	if u := s.unit; s.epoch.Over && u.lambda != nil {
		u.lambda.Run, u.lambda = u.lazily, nil
	}
}

func (s *nodeBase) crawlForm(c *machine.Call, form value.Value) value.Value {
	return s.crawlOn(c, form, s.stack(c))
}

func (s *nodeBase) crawlOn(c *machine.Call, form value.Value, stack *closure.Frame) value.Value {
	return s.within(c, func() value.Value {
		return s.unit.Evaluator.EvalIn(c, form, machine.Site{Stack: stack, Use: s.here.Use()})
	})
}

// invoke calls a function that does not need the stack.
func (s *nodeBase) invoke(c *machine.Call, fn value.Value, args ...value.Value) value.Value {
	c.At = s.here
	c.StackLeft -= s.cost
	result := c.Invoke(fn, args, value.Nil(), machine.Site{Use: s.here.Use()})
	c.StackLeft += s.cost
	return result
}

// callBuiltin is invoke for a builtin function and one argument, which is all that it needs.
func (s *nodeBase) callBuiltin(c *machine.Call, b *machine.Builtin, x value.Value) value.Value {
	c.At = s.here
	g := c.PushBuiltin(b, s.cost+nodeCost, 1)
	g.Slots[0] = x
	return g.RunBuiltin(b, g.Slots[:1])
}

// record returns the record for a call from here: for a tail call, c itself.
func (s *nodeBase) record(c *machine.Call) *machine.Call {
	if c.At = s.here; s.tail {
		c.Release(0)
		return c
	}
	return c.Push(s.cost + 2*nodeCost)
}

// finish makes the call that has been loaded into that record.
func (s *nodeBase) finish(g *machine.Call) value.Value {
	if s.tail {
		return machine.Pending()
	}
	return g.Run()
}

// stack returns the live stack on which the form stands.
func (s *nodeBase) stack(c *machine.Call) *closure.Frame { return stackOf(c, s.Block) }

func stackOf(c *machine.Call, block *resolve.Block) *closure.Frame {
	switch {
	case block == nil || c.Env != nil && c.Env.Scope == block.Scope && block.Frame.OnHeap:
		return c.Env
	case block.Frame.OnHeap: // an initialiser that was not expected to need a frame of its own
		return closure.Push(&c.M.Heap, block.Scope, c.Env.Outer, c.Env.Values)
	}
	frame := c.View(block.Scope, stackOf(c, block.Outer), block.Frame.Base, block.Frame.Size)
	closure.Unmake(frame.Values[block.Scope.Visible:len(block.Scope.Names)])
	return frame
}
