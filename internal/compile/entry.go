package compile

import (
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/value"
)

// This file has get, put and table:of. A constant key makes a field, whose
// node remembers where in a table it last found that key.

// entryNode is a get or a put.
type entryNode struct {
	nodeBase
	object, key operand
	field       value.Field // if the key is a constant
	third       operand     // the DEFAULT of get, or the VALUE of put
	hasThird    bool
	builtin     *machine.Builtin
}

// What an entryNode does.
const (
	getOnly = iota
	getOrElse
	putValue
)

// fieldKey returns the key that a form stands for, if it is a constant symbol or string.
func fieldKey(node resolve.Node) (key value.Value, ok bool) {
	constant, ok := node.(*resolve.Const)
	if !ok {
		return key, false
	}
	_, packed := constant.Value.Packed()
	return constant.Value, packed || constant.Value.Is(value.KindSymbol)
}

func (u *unit) entry(call *resolve.Call, isPut bool, use kit.Use) code {
	n := &entryNode{nodeBase: *u.base(call, use), builtin: machine.NativeOf(call.Callee).Builtin, hasThird: len(call.Args) > 2}
	n.object, n.key = u.operand(call.Args[0], kit.Kept), u.operand(call.Args[1], kit.Kept)
	if n.hasThird {
		n.third = u.operand(call.Args[2], kit.Kept)
	}
	if key, ok := fieldKey(call.Args[1]); ok {
		n.field.Key, n.key.shape = key, absent
	}
	switch {
	case isPut:
		return specialiseObject[[putValue]byte](n)
	case n.hasThird && n.object.shape == inSlot:
		return specialiseKey[[getOrElse]byte, slotShape](n)
	case n.hasThird:
		return specialiseKey[[getOrElse]byte, computedShape](n)
	}
	return specialiseObject[[getOnly]byte](n)
}

func specialiseObject[Action number](n *entryNode) code {
	switch n.object.shape {
	case inSlot:
		return specialiseKey[Action, slotShape](n)
	case elsewhere:
		return specialiseKey[Action, elsewhereShape](n)
	case fieldOf:
		return specialiseKey[Action, fieldShape](n)
	case elementOf:
		return specialiseKey[Action, elementShape](n)
	}
	return specialiseKey[Action, computedShape](n)
}

func specialiseKey[Action, Object number](n *entryNode) code {
	switch n.key.shape {
	case absent:
		return reachField[Action, Object](n)
	case inSlot:
		return reachEntry[Action, Object, slotShape](n)
	case elsewhere, small:
		return reachEntry[Action, Object, elsewhereShape](n)
	case offset:
		return reachEntry[Action, Object, offsetShape](n)
	}
	return reachEntry[Action, Object, computedShape](n)
}

//go:noinline
func reachField[Action, Object number](n *entryNode) code {
	return func(c *machine.Call) value.Value {
		puts, shape := len(*new(Action)) == putValue, len(*new(Object))
		if n.epoch.Over {
			return n.crawl(c)
		}
		var object, third value.Value
		if shape > computed {
			object = n.object.entry(shape, true, c)()
		} else {
			object = n.object.fetch(shape, true, c)()
		}
		if shape == computed && n.epoch.Over { // The quote of the key may have been redefined.
			return n.finishStale(c, object)
		}
		if len(*new(Action)) != getOnly {
			third = n.third.get(c)()
		}
		if object.Is(value.KindTable) {
			if place := object.Table().Field(&n.field); place != nil && puts {
				*place = third
				return object
			} else if place != nil {
				return *place
			}
		}
		return n.findField(c, object, third, puts)
	}
}

// findField is for a key that is not where it was last time.
func (n *entryNode) findField(c *machine.Call, object, third value.Value, puts bool) value.Value {
	if !object.Is(value.KindTable) {
		return n.callBuiltin(c, object, n.field.Key, third)
	}
	n.enter(c)
	switch place := object.Table().FindField(&c.M.Heap, &n.field); {
	case place == nil && puts:
		object.Table().Put(&c.M.Heap, n.field.Key, third)
	case place == nil:
		return third
	case puts:
		*place = third
	default:
		return *place
	}
	return object
}

//go:noinline
func reachEntry[Action, Object, Key number](n *entryNode) code {
	return func(c *machine.Call) value.Value {
		puts, shape := len(*new(Action)) == putValue, len(*new(Object))
		if n.epoch.Over {
			return n.crawl(c)
		}
		var object, third value.Value
		if shape > computed {
			object = n.object.entry(shape, true, c)()
		} else {
			object = n.object.fetch(shape, true, c)()
		}
		key := n.key.fetch(len(*new(Key)), shape != computed, c)()
		if len(*new(Action)) != getOnly {
			third = n.third.get(c)()
		}
		if object.IsVector() && object.Vector().Has(key) {
			if !puts {
				return object.Vector().Items[key.Int()]
			}
			object.Vector().Items[key.Int()] = third
			return object
		}
		if object.Is(value.KindTable) && key.IsInt() {
			if place := object.Table().Element(key.Int()); place != nil && puts {
				*place = third
				return object
			} else if place != nil {
				return *place
			}
		}
		if puts {
			return n.put(c, object, key, third)
		}
		return n.get(c, object, key, third)
	}
}

// isPlainKey reports whether a table takes a key without question.
func isPlainKey(key value.Value) bool {
	if key.IsUnique() {
		return true
	}
	_, packed := key.Packed()
	return packed
}

func (n *entryNode) get(c *machine.Call, object, key, otherwise value.Value) value.Value {
	if !object.Is(value.KindTable) || !isPlainKey(key) {
		return n.callBuiltin(c, object, key, otherwise)
	}
	n.enter(c)
	if place := object.Table().Find(&c.M.Heap, key); place != nil {
		return *place
	}
	return otherwise
}

func (n *entryNode) put(c *machine.Call, object, key, v value.Value) value.Value {
	if !object.Is(value.KindTable) || !isPlainKey(key) {
		return n.callBuiltin(c, object, key, v)
	}
	n.enter(c)
	object.Table().Put(&c.M.Heap, key, v)
	return object
}

func (n *entryNode) finishStale(c *machine.Call, object value.Value) value.Value {
	key, third := n.key.run(c), value.Nil()
	if n.hasThird {
		third = n.third.run(c)
	}
	return n.callBuiltin(c, object, key, third)
}

func (n *entryNode) callBuiltin(c *machine.Call, object, key, third value.Value) value.Value {
	count := 2
	if c.At = n.here; n.hasThird {
		count++
	}
	g := c.PushBuiltin(n.builtin, n.cost, count)
	g.Slots[0], g.Slots[1], g.Slots[2] = object, key, third
	return g.RunBuiltin(n.builtin, g.Slots[:count])
}

// recordNode is a table:of whose keys are different constants, so that its tables can share them.
type recordNode struct {
	nodeBase
	layout  value.Layout
	keys    []value.Value
	args    []operand
	builtin value.Value
}

// maxRecordKeys is the most keys for which a table:of gets a node of its own.
const maxRecordKeys = 32

// layoutOf returns the keys of a table:of with their layout, if it makes a record.
func (u *unit) layoutOf(call *resolve.Call) (keys []value.Value, layout value.Layout, ok bool) {
	if len(call.Args) == 0 || len(call.Args)%2 != 0 || len(call.Args) > 2*maxRecordKeys {
		return nil, layout, false
	}
	for i := 0; i < len(call.Args); i += 2 {
		key, ok := fieldKey(call.Args[i])
		if !ok {
			return nil, layout, false
		}
		keys = append(keys, key)
	}
	layout, ok = u.m.NewLayout(keys)
	return keys, layout, ok
}

func (u *unit) record(call *resolve.Call, use kit.Use) code {
	n := &recordNode{nodeBase: *u.base(call, use), args: u.operands(call.Args), builtin: call.Callee}
	n.keys, n.layout, _ = u.layoutOf(call)
	return func(c *machine.Call) value.Value {
		if n.epoch.Over {
			return n.crawl(c)
		}
		table, values := c.M.NewRecord(&n.layout)
		for i := range values {
			if values[i] = n.args[2*i+1].get(c)(); n.epoch.Over {
				return n.finishStale(c, values[:i+1])
			}
		}
		return table.Value()
	}
}

// finishStale evaluates the rest of the operands, since the quotes of their keys may have been redefined.
func (n *recordNode) finishStale(c *machine.Call, values []value.Value) value.Value {
	args := make([]value.Value, 0, len(n.args))
	for i, v := range values {
		args = append(args, n.keys[i], v)
	}
	for _, arg := range n.args[len(args):] {
		args = append(args, arg.run(c))
	}
	return n.invoke(c, n.builtin, args...)
}
