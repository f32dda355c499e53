package machine

import (
	"strings"

	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// RoleOf returns the role of any value.
func RoleOf(fn value.Value) kit.Role {
	if !fn.Is(value.KindBuiltin) {
		return kit.Ordinary
	}
	return NativeOf(fn).Builtin.Role
}

func isStandard(fn value.Value, name string) bool {
	return fn.Is(value.KindBuiltin) && NativeOf(fn).Builtin.Standard && NativeOf(fn).Builtin.Name == name
}

func isNamed(form value.Value, name string) bool {
	return form.Is(value.KindSymbol) && form.Symbol().Name == name
}

// Builtin is a declared builtin, ready to be called.
type Builtin struct {
	kit.Builtin
	Name      string
	Signature syntax.Signature
	Standard  bool // it is the library's, not the host program's

	required []string // the names of the parameters that it waits for
	id       int
	header   Lambda // what the record of a call of it refers to
	bare     Native // the builtin with no arguments given
}

// The library numbers its builtins from 0, and a host's come after them.
const firstHostBuiltin = 1 << 16

// Complete reads a builtin's signature from its usage. Builtins with the same id are equal.
func Complete(declared *kit.Builtin, id int) *Builtin {
	words := topLevelWords(declared.Usage[1 : len(declared.Usage)-1])
	b := &Builtin{Builtin: *declared, Name: words[0], id: id, Standard: id < firstHostBuiltin}
	if b.Wrap != nil {
		b.Form = syntax.Wrapper
	} else if b.Rewrite != nil {
		b.Form = syntax.Rewrite
	}
	b.Signature = syntax.Signature{Form: b.Form, Usage: b.Usage}
	for _, word := range words[1:] {
		if word == "." || word == "..." || strings.HasSuffix(word, "...]") {
			b.Signature.Max = -1
			break
		}
		if b.Signature.Max++; word[0] != '[' {
			b.required = append(b.required, word)
		}
	}
	b.Signature.Min = len(b.required)
	b.header = Lambda{Name: b.Name, builtin: true}
	b.bare = Native{Builtin: b}
	return b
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
func (m *Machine) NewBuiltin(b *kit.Builtin) value.Value {
	m.lastBuiltin++
	return Complete(b, m.lastBuiltin).Value()
}

// Value returns the builtin as a value.
func (b *Builtin) Value() value.Value { return value.Wrap(value.KindBuiltin, &b.bare, int64(b.id)) }

// Native is what a value of KindBuiltin or KindPartial refers to.
type Native struct {
	Builtin *Builtin
	Given   []value.Value // the arguments of a partial

	stack *closure.Frame // for eval: where its name was written
	tied  bool

	curriedAt value.Pos // where a call with too few arguments gave it, if warnings are on
}

// NativeOf returns what a value of KindBuiltin or KindPartial refers to.
func NativeOf(v value.Value) *Native { return value.Unwrap[Native](v) }

func (m *Machine) nativeValue(n *Native) value.Value {
	value.Charge(&m.Heap, n, 64+16*len(n.Given))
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
	g.Lambda, g.At = &b.header, AtOf(value.Pos(count), b.Callback)
	return g
}

// RunBuiltin runs b in the record that PushBuiltin returned.
func (c *Call) RunBuiltin(b *Builtin, args []value.Value) value.Value {
	m := c.M
	m.Top = c
	if c.Tick() {
		return c.runBuiltinChecked(b, args)
	}
	return b.Fn(&m.Kit, args)
}

func (c *Call) runBuiltinChecked(b *Builtin, args []value.Value) value.Value {
	c.M.Step(0)
	if c.StackLeft < 0 {
		return c.Deeper(func() value.Value { return b.Fn(&c.M.Kit, args) })
	}
	return b.Fn(&c.M.Kit, args)
}

// RunningBuiltin returns the name of the builtin whose call is in progress.
func (m *Machine) RunningBuiltin() string {
	if m.Top.Lambda.builtin {
		return m.Top.Lambda.Name
	}
	return "the form"
}
