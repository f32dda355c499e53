package compile

import (
	"slices"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/resolve"
	"github.com/mnml/mnml/value"
)

// recordNode makes tables whose keys are different constants, so that they can share them.
// It stands for (table:of K V ...), or for (table (list (cons K V) ...)).
type recordNode struct {
	nodeBase
	layout  value.Layout
	keys    []value.Value
	values  []operand
	builtin value.Value
	// rest has the operands of table:of or of list, to be crawled once the epoch is over.
	rest      []*nodeBase
	fromAlist bool
}

// maxRecordKeys is the most keys for which a table gets a node of its own.
const maxRecordKeys = 32

// keysAndValues returns the operands that a call of table:of has, or that one of table comes to.
func (u *unit) keysAndValues(call *resolve.Call) (operands []resolve.Node) {
	if machine.NameOf(call.Callee) == "table:of" {
		return call.Args
	}
	if len(call.Args) != 1 {
		return nil
	}
	list, ok := call.Args[0].(*resolve.Call)
	if !ok || !u.isStandardCall(list, "list") {
		return nil
	}
	for _, item := range list.Args {
		pair, ok := item.(*resolve.Call)
		if !ok || u.primitive(pair) != "cons" {
			return nil
		}
		operands = append(operands, pair.Args...)
	}
	return operands
}

// layoutOf returns the keys of a table with their layout, if it is a record.
func (u *unit) layoutOf(operands []resolve.Node) (keys []value.Value, layout value.Layout, ok bool) {
	if len(operands) == 0 || len(operands)%2 != 0 || len(operands) > 2*maxRecordKeys {
		return nil, layout, false
	}
	for entry := range slices.Chunk(operands, 2) {
		key, ok := fieldKey(entry[0])
		if !ok {
			return nil, layout, false
		}
		keys = append(keys, key)
	}
	layout, ok = u.m.NewLayout(keys)
	return keys, layout, ok
}

func (u *unit) record(call *resolve.Call, use kit.Use) code {
	n := &recordNode{nodeBase: *u.base(call, use), builtin: call.Callee, fromAlist: len(call.Args) == 1}
	operands, written := u.keysAndValues(call), call.Args
	n.keys, n.layout, _ = u.layoutOf(operands)
	for entry := range slices.Chunk(operands, 2) {
		n.values = append(n.values, u.operand(entry[1], kit.Kept))
	}
	if list, ok := call.Args[0].(*resolve.Call); ok && n.fromAlist {
		written = list.Args
	}
	for _, form := range written {
		n.rest = append(n.rest, u.base(form, kit.Kept))
	}
	return record(n)
}

//go:noinline
func record(n *recordNode) code {
	return func(c *machine.Call) value.Value {
		if n.epoch.Over {
			return n.crawl(c)
		}
		table, values := c.M.NewRecord(&n.layout)
		for i := range values {
			if values[i] = n.values[i].get(c)(); n.epoch.Over {
				return n.finishStale(c, values[:i+1])
			}
		}
		return table.Value()
	}
}

// finishStale evaluates the rest of the operands as they are written, since quote or cons may have been redefined.
func (n *recordNode) finishStale(c *machine.Call, values []value.Value) value.Value {
	var args []value.Value
	for i, v := range values {
		if n.fromAlist {
			args = append(args, c.M.Cons(n.keys[i], v))
		} else {
			args = append(args, n.keys[i], v)
		}
	}
	for _, form := range n.rest[len(args):] {
		args = append(args, form.crawl(c))
	}
	if n.enter(c); n.fromAlist {
		args = []value.Value{c.M.List(args...)}
	}
	return n.invoke(c, n.builtin, args...)
}
