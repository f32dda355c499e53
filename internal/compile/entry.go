package compile

import (
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/value"
)

// This file has get and put. A constant key makes a field, whose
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
				if place.ReplaceNumber(third) {
					return object
				}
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
		if !puts {
			if v, ok := value.QuickGet(object, n.field.Key); ok {
				return v
			}
		}
		return n.general(c, object, n.field.Key, third)
	}
	place := object.Table().TextField(&n.field)
	if place == nil {
		if n.enter(c); puts && object.Table().AddField(&c.M.Heap, &n.field, third) {
			return object
		}
		place = object.Table().FindField(&c.M.Heap, &n.field)
	}
	switch {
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
			place := &object.Vector().Items[key.Int()]
			if place.ReplaceNumber(third) {
				return object
			}
			*place = third
			return object
		}
		if object.Is(value.KindTable) && key.IsInt() {
			place := object.Table().Element(key.Int())
			if place == nil {
				place = object.Table().FindListedInt(key.Int())
			}
			switch {
			case place != nil && puts:
				*place = third
				return object
			case place != nil:
				return *place
			case !puts:
				return third
			case object.Table().Extend(key.Int(), third):
				return object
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
		return n.general(c, object, key, otherwise)
	}
	n.enter(c)
	if place := object.Table().Find(&c.M.Heap, key); place != nil {
		return *place
	}
	return otherwise
}

func (n *entryNode) put(c *machine.Call, object, key, v value.Value) value.Value {
	if !object.Is(value.KindTable) || !isPlainKey(key) {
		return n.general(c, object, key, v)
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
	return n.general(c, object, key, third)
}

func (n *entryNode) general(c *machine.Call, object, key, third value.Value) value.Value {
	count := 2
	if c.At = n.here; n.hasThird {
		count++
	}
	g := c.PushBuiltin(n.builtin, n.cost, count)
	g.Slots[0], g.Slots[1], g.Slots[2] = object, key, third
	return g.RunBuiltin(n.builtin, g.Slots[:count])
}
