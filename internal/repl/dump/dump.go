// Package dump shows how a value is held in Go. A Value is two machine words,
// which would say nothing, so it is first copied, within bounds, into types
// named for what those words stand for. It only reads values.
package dump

import (
	"github.com/kr/pretty"

	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/scopes"
	"github.com/mnml/mnml/value"
)

const (
	maxDepth = 8 // kr/pretty gives up at 10
	maxNodes = 80
	maxItems = 12 // of an object or a frame
	maxText  = 60
)

// Node is one of the types below.
type Node interface{ node() }

// The ways in which a value is held.
type (
	// Constant is NIL, T or _.
	Constant struct{ Name string }
	// Int is an integer within the Value itself.
	Int int64
	// Big is an integer on the heap.
	Big struct{ Digits string }
	// Float is a float.
	Float float64
	// Char is a code point.
	Char rune
	// Text is a string that is packed as bytes.
	Text struct{ Bytes string }
	// Symbol is a name.
	Symbol struct{ Name string }
	// Pair is a list cell.
	Pair struct{ Car, Cdr Node }
	// Table is a table.
	Table struct {
		Len     int
		Entries []Entry
	}
	// Vector is a vector.
	Vector struct {
		Len, Cap int
		Items    []Node
	}
	// Object is any other value that holds others, such as a heap.
	Object struct {
		Kind    string
		Len     int
		Entries []Entry
	}
	// Builtin is a function written in Go, with the arguments it has been given.
	Builtin struct {
		Usage string
		Given []Node
	}
	// Function is a lambda with the stack it captured.
	Function struct {
		Name, Params, Body string
		Stack              Node
	}
	// Frame is a frame of a stack.
	Frame struct {
		Origin  closure.Origin
		Names   []string
		Visible int
		Values  []Node
		Outer   Node
	}
	// Cut stands for what is left out, and says why.
	Cut struct{ Why string }
)

// Entry is a key of a table with its value.
type Entry struct{ Key, Value Node }

func (Constant) node() {}
func (Int) node()      {}
func (Big) node()      {}
func (Float) node()    {}
func (Char) node()     {}
func (Text) node()     {}
func (Symbol) node()   {}
func (Pair) node()     {}
func (Table) node()    {}
func (Vector) node()   {}
func (Object) node()   {}
func (Builtin) node()  {}
func (Function) node() {}
func (Frame) node()    {}
func (Cut) node()      {}

// Format returns the structure of a value, ending in a newline.
func Format(m *machine.Machine, v value.Value) string {
	c := copier{m: m, onPath: map[value.Identity]bool{}}
	return pretty.Sprint(c.value(v)) + "\n"
}

type copier struct {
	m            *machine.Machine
	depth, nodes int
	onPath       map[value.Identity]bool
}

func (c *copier) value(v value.Value) Node {
	c.nodes++
	switch v.Kind() {
	case value.KindNil, value.KindTrue, value.KindWildcard:
		return Constant{c.brief(v)}
	case value.KindInt:
		return Int(v.Int())
	case value.KindBig:
		return Big{c.brief(v)}
	case value.KindFloat:
		return Float(v.Float())
	case value.KindChar:
		return Char(v.Char())
	case value.KindText:
		text, _ := v.Packed()
		return Text{shortened(text)}
	case value.KindSymbol:
		return Symbol{shortened(v.Symbol().Name)}
	case value.KindInternal:
		return Cut{"not made yet"}
	default: // The other kinds hold values.
	}
	if c.onPath[v.Identity()] {
		return Cut{"a cycle"}
	}
	c.onPath[v.Identity()] = true
	defer delete(c.onPath, v.Identity())
	return c.nested(func() Node { return c.composite(v) })
}

func (c *copier) nested(copied func() Node) Node {
	if c.depth >= maxDepth || c.nodes >= maxNodes {
		return Cut{"too much"}
	}
	c.depth++
	defer func() { c.depth-- }()
	return copied()
}

func (c *copier) composite(v value.Value) Node {
	switch v.Kind() {
	case value.KindTable:
		return Table{v.Table().Len(), c.entries(v.Object())}
	case value.KindObject:
		if v.IsVector() {
			items := v.Vector().Items
			return Vector{len(items), cap(items), c.values(items[:min(len(items), maxItems)])}
		}
		return Object{v.Object().Traits().Name, v.Object().Len(), c.entries(v.Object())}
	case value.KindBuiltin, value.KindPartial:
		return Builtin{machine.NativeOf(v).Builtin.Usage, c.values(machine.NativeOf(v).Given)}
	case value.KindFunction:
		f := machine.FunctionOf(v)
		return Function{shortened(f.Lambda.Name), c.brief(f.Lambda.Params.Form), c.brief(f.Lambda.Body), c.frame(f.Stack)}
	default:
		car, cdr, _ := c.m.Split(v)
		return Pair{c.value(car), c.value(cdr)}
	}
}

func (c *copier) entries(o value.Object) (entries []Entry) {
	for key, item := range o.Entries(&c.m.Heap) {
		if len(entries) == maxItems {
			break
		}
		entries = append(entries, Entry{c.value(key), c.value(item)})
	}
	return entries
}

func (c *copier) frame(f *closure.Frame) Node {
	if f == nil {
		return nil
	}
	return c.nested(func() Node {
		var names []string
		for _, name := range f.Scope.Names[:min(len(f.Scope.Names), maxItems)] {
			names = append(names, shortened(name.Name))
		}
		return Frame{f.Scope.Origin, names, f.Scope.Visible, c.values(f.Values[:len(names)]), c.frame(f.Outer)}
	})
}

func (c *copier) values(values []value.Value) (nodes []Node) {
	for _, v := range values {
		nodes = append(nodes, c.value(v))
	}
	return nodes
}

func (c *copier) brief(v value.Value) string { return scopes.Show(c.m, v, maxText) }

func shortened(text string) string {
	count := 0
	for i := range text {
		if count++; count > maxText {
			return text[:i] + "…"
		}
	}
	return text
}
