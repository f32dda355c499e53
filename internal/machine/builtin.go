package machine

import (
	"strings"

	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// Role marks the few builtin functions that an evaluator treats apart.
type Role uint8

// The roles.
const (
	Ordinary  Role = iota
	UsesStack      // finds the stack where it is called in Machine.Top.Env
	Evaluates      // eval, which runs as a tail call
	Lists          // list, whose order of evaluation depends on the dialect
)

// RoleOf returns the role of any value.
func RoleOf(fn value.Value) Role {
	if !fn.Is(value.KindBuiltin) {
		return Ordinary
	}
	return NativeOf(fn).Builtin.Role
}

// Builtin is a function or a special form written in Go.
type Builtin struct {
	// Usage is the signature, from which the name and the arity are read:
	// "(nth N LST)", "(table [ALIST])", "(+ A B ...)", "(list [X ...])", "(in SOURCE . BODY)".
	Usage string
	Doc   string

	// Fn is the body of a function. It must not keep args, which is reused.
	Fn func(m *Machine, args []value.Value) value.Value
	// Quick, if set, is a short cut for Fn.
	Quick Quick
	// Wrap is the body of a form that only wraps its operands. It gets the
	// first of them, or nil if there is none, and the rest as one sequence.
	Wrap func(m *Machine, first, body Thunk) value.Value
	// Form names a special form that the evaluators implement.
	Form syntax.Form
	Role Role

	// The rest is set by Init.
	Name     string
	Shape    syntax.Shape
	Standard bool // it is the library's, not the host program's
	required []string
	id       int
	header   Lambda
	bare     Native
}

// The library numbers its builtins from 0, and a host's come after them.
const firstHostBuiltin = 1 << 16

// Init completes a builtin. Builtins with the same id are equal.
func (b *Builtin) Init(id int) {
	words := topLevelWords(b.Usage[1 : len(b.Usage)-1])
	b.Name, b.id, b.Standard = words[0], id, id < firstHostBuiltin
	if b.Wrap != nil {
		b.Form = syntax.Wrapper
	}
	b.Shape = syntax.Shape{Form: b.Form, Usage: b.Usage}
	for _, word := range words[1:] {
		if word == "." || word == "..." || strings.HasSuffix(word, "...]") {
			b.Shape.Max = -1
			break
		}
		if b.Shape.Max++; word[0] != '[' {
			b.required = append(b.required, word)
		}
	}
	b.Shape.Min = len(b.required)
	b.header = Lambda{Name: b.Name, builtin: true}
	b.bare = Native{Builtin: b}
}

func topLevelWords(s string) (words []string) {
	depth, start := 0, 0
	for i, c := range []byte(s) {
		switch {
		case c == '(' || c == '[':
			depth++
		case c == ')' || c == ']':
			depth--
		case c == ' ' && depth == 0:
			words, start = append(words, s[start:i]), i+1
		}
	}
	return append(words, s[start:])
}

// NewBuiltin completes a builtin of the host program's, and returns it as a value.
func (m *Machine) NewBuiltin(b *Builtin) value.Value {
	m.lastBuiltin++
	b.Init(m.lastBuiltin)
	return b.Value()
}

// Value returns the builtin as a value.
func (b *Builtin) Value() value.Value { return value.Wrap(value.KindBuiltin, &b.bare, int64(b.id)) }

// Native is what a value of KindBuiltin or KindPartial refers to.
type Native struct {
	Builtin *Builtin
	Given   []value.Value // the arguments of a partial

	stack *closure.Frame // for eval: where its name was written
	tied  bool
}

// NativeOf returns what a value of KindBuiltin or KindPartial refers to.
func NativeOf(v value.Value) *Native { return value.Unwrap[Native](v) }

func (m *Machine) nativeValue(n *Native) value.Value {
	value.Charge(&m.Heap, n, 48+16*len(n.Given))
	if len(n.Given) > 0 {
		return value.Wrap(value.KindPartial, n, 0)
	}
	return value.Wrap(value.KindBuiltin, n, int64(n.Builtin.id))
}

// BuiltinName returns the name of a value of KindBuiltin.
func (m *Machine) BuiltinName(v value.Value) string { return NativeOf(v).Builtin.Name }

// SpecialForm returns the special form that fn is when it stands before the
// given operands, or nil. With too few operands, and and or are functions.
func (m *Machine) SpecialForm(fn, operands value.Value) *Builtin {
	if !fn.Is(value.KindBuiltin) {
		return nil
	}
	b := NativeOf(fn).Builtin
	if b.Form == syntax.None || b.Fn != nil && !m.Cdr(operands).IsCell() {
		return nil
	}
	return b
}

// PushBuiltin returns the record for a call of b. The caller puts count
// arguments in its slots, then calls RunBuiltin.
func (c *Call) PushBuiltin(b *Builtin, cost int32, count int) *Call {
	g := c.Push(cost + builtinCost)
	g.Lambda, g.Pos = &b.header, value.Pos(count)
	return g
}

// RunBuiltin runs b in the record that PushBuiltin returned.
func (c *Call) RunBuiltin(b *Builtin, args []value.Value) value.Value {
	m := c.M
	m.Top = c
	if c.Tick() {
		return c.runBuiltinChecked(b, args)
	}
	return b.Fn(m, args)
}

func (c *Call) runBuiltinChecked(b *Builtin, args []value.Value) value.Value {
	c.M.Step(0)
	if c.Room < 0 {
		return c.Deeper(func() value.Value { return b.Fn(c.M, args) })
	}
	return b.Fn(c.M, args)
}
