package compile

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// function compiles a function's body, after whatever makes its frame of its inputs.
func (u *unit) function(tree resolve.Unit) code {
	l, frame := u.lambda, tree.Params.Frame
	scope, base, size, plain := l.Scope, frame.Base, frame.Size, resolve.InputsAreFrame(l)
	if plain && !frame.OnHeap {
		return u.compile(tree.Root, true)
	}
	defer u.nested(1)()
	body := u.compile(tree.Root, true)
	switch inner, makesLambda := tree.Root.(*resolve.Lambda); {
	case plain && makesLambda:
		return closeOverInputs(u.epoch, inner.Code, scope, size, heapFrame(scope, size, body))
	case plain:
		return heapFrame(scope, size, body)
	case frame.OnHeap:
		return func(c *machine.Call) value.Value {
			c.Env, c.Pos = closure.New(&c.M.Heap, scope, c.Env, size), scope.Pos
			c.BindParams(c.Env.Values)
			return body(c)
		}
	case l.Direct >= 0:
		return destructure(l.Params.Items, base, body)
	}
	return func(c *machine.Call) value.Value {
		c.Pos = scope.Pos
		c.BindParams(c.Slots[base : base+size])
		return body(c)
	}
}

//go:noinline
func heapFrame(scope *closure.Scope, size int, body code) code {
	return func(c *machine.Call) value.Value {
		f := closure.New(&c.M.Heap, scope, c.Env, size)
		for i := range f.Values {
			f.Values[i] = c.Slots[i]
		}
		c.Env = f
		return body(c)
	}
}

// closeOverInputs is a function whose whole body is a lambda.
//
//go:noinline
func closeOverInputs(epoch *machine.Epoch, l *machine.Lambda, scope *closure.Scope, size int, stale code) code {
	return func(c *machine.Call) value.Value {
		if epoch.Over {
			return stale(c)
		}
		f, values := c.M.CloseOver(l, scope, c.Env, size)
		for i := range values {
			values[i] = c.Slots[i]
		}
		return f
	}
}

//go:noinline
func destructure(patterns []syntax.Pattern, base int, body code) code {
	return func(c *machine.Call) value.Value {
		for i := range patterns {
			bind(c, &patterns[i], c.Slots[i], c.Slots[base:])
		}
		return body(c)
	}
}

// bind is Pattern.Bind, with the plain pairs and names at the pattern's top level done here.
func bind(c *machine.Call, p *syntax.Pattern, whole value.Value, values []value.Value) {
	v := whole
	for i := range p.Items {
		item := &p.Items[i]
		if !v.Is(value.KindPair) || item.Items != nil {
			c.M.Top = c
			p.Bind(&c.M.Heap, whole, values)
			return
		}
		if item.Index >= 0 {
			values[item.Index] = v.Pair().Car
		}
		v = v.Pair().Cdr
	}
	if p.Index >= 0 {
		values[p.Index] = v
	}
}

// letNode is a let.
type letNode struct {
	site
	inits      []initialiser
	body       code
	base, size int
	scope      *closure.Scope
}

type initialiser struct {
	run     code
	slot    value.Slot
	pattern *syntax.Pattern // nil if the value goes to slot
	scope   *closure.Scope  // of the frame it stands on, if it needs one of its own
}

func (u *unit) let(node *resolve.Let, tail bool) code {
	frame := node.Inner.Frame
	n := &letNode{site: *u.site(node, tail), base: frame.Base, size: frame.Size, scope: node.Inner.Scope}
	for _, binding := range node.Inits {
		init := initialiser{run: u.compile(binding.Value, false), pattern: binding.Pattern}
		if binding.Block.Kept {
			init.scope = binding.Block.Scope
		}
		if !frame.OnHeap && binding.Pattern.IsName() {
			init.slot, init.pattern = value.SlotAt(frame.Base+binding.Pattern.Index), nil
		}
		n.inits = append(n.inits, init)
	}
	if n.body = u.compile(node.Body, tail); frame.OnHeap {
		return letOnHeap(n)
	}
	return letInSlots(n)
}

//go:noinline
func letInSlots(n *letNode) code {
	return func(c *machine.Call) value.Value {
		if n.epoch.Over {
			return n.crawl(c)
		}
		c.Release(n.base)
		for i := range n.inits {
			init := &n.inits[i]
			if v := init.run(c); init.pattern == nil {
				*c.Slots.At(init.slot) = v
			} else {
				c.Pos = n.Pos
				bind(c, init.pattern, v, c.Slots[n.base:])
			}
		}
		return n.body(c)
	}
}

//go:noinline
func letOnHeap(n *letNode) code {
	return func(c *machine.Call) value.Value {
		if n.epoch.Over {
			return n.crawl(c)
		}
		h, outer := &c.M.Heap, c.Env
		frame := closure.New(h, n.scope, outer, n.size)
		closure.Unmake(frame.Values)
		for i := range n.inits {
			init := &n.inits[i]
			if c.Env = frame; init.scope != nil {
				c.Env = closure.Push(h, init.scope, outer, frame.Values)
			}
			v := init.run(c)
			c.Pos = n.Pos
			bind(c, init.pattern, v, frame.Values)
		}
		if c.Env = frame; n.tail { // a tail call leaves its own stack in the record
			return n.body(c)
		}
		result := n.body(c)
		c.Env = outer
		return result
	}
}

func (u *unit) closure(node *resolve.Lambda) code {
	s, l := u.site(node, false), node.Code
	return func(c *machine.Call) value.Value {
		if s.epoch.Over {
			return s.crawl(c)
		}
		return c.M.Close(l, c.Env)
	}
}

func (u *unit) def(node *resolve.Def) code {
	s, operands := u.site(node, false), node.Operands
	return func(c *machine.Call) value.Value {
		if s.epoch.Over {
			return s.crawl(c)
		}
		s.enter(c)
		c.M.SetGlobal(c.M.Def(operands, s.Pos, false))
		return operands.Pair().Car
	}
}
