package compile

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/machine/symbols"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// function compiles a function's body, after whatever makes its frame of its inputs.
func (u *unit) function(tree resolve.Unit) code {
	l, frame := u.lambda, tree.Params.Frame
	l.SlotsUsed, l.KeepsFrame = max(l.SlotsUsed, tree.Slots), l.KeepsFrame || frame.OnHeap
	scope, base, size, plain := l.Scope, frame.Base, frame.Size, l.InputsAreFrame()
	if plain && !frame.OnHeap {
		return u.compile(tree.Root, kit.Tail)
	}
	defer u.nested(1)()
	body := u.compile(tree.Root, kit.Tail)
	switch inner, makesLambda := tree.Root.(*resolve.Lambda); {
	case plain && makesLambda:
		return closeOverInputs(u.epoch, inner.Code, scope, size, heapFrame(scope, size, body))
	case plain:
		return heapFrame(scope, size, body)
	case frame.OnHeap:
		return func(c *machine.Call) value.Value {
			c.Env, c.At = closure.New(&c.M.Heap, scope, c.Env, size), machine.At(scope.Pos)
			c.BindParams(c.Env.Values)
			return body(c)
		}
	case l.Direct >= 0:
		return destructure(l.Params.Items, base, body)
	}
	return func(c *machine.Call) value.Value {
		c.At = machine.At(scope.Pos)
		c.BindParams(c.AllSlots()[base : base+size])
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
func closeOverInputs(epoch *symbols.Epoch, l *machine.Lambda, scope *closure.Scope, size int, stale code) code {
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
			bind(c, &patterns[i], c.Slots[i], c.AllSlots()[base:])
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

func (u *unit) closure(node *resolve.Lambda, use kit.Use) code {
	s, l := u.base(node, use), node.Code
	if node.IsCallback { // The frames around it are in slots.
		return func(c *machine.Call) value.Value {
			if s.epoch.Over {
				return s.crawl(c)
			}
			return c.M.Close(l, s.stack(c))
		}
	}
	return func(c *machine.Call) value.Value {
		if s.epoch.Over {
			return s.crawl(c)
		}
		return c.M.Close(l, c.Env)
	}
}

func (u *unit) def(node *resolve.Def, use kit.Use) code {
	s, operands := u.base(node, use), node.Operands
	return func(c *machine.Call) value.Value {
		if s.epoch.Over {
			return s.crawl(c)
		}
		s.enter(c)
		c.M.SetGlobal(c.M.Def(operands, s.Pos, false))
		return operands.Pair().Car
	}
}
