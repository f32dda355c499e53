package kit

import (
	"strings"

	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// Builtin declares a function or a special form written in Go. Its body is one of Fn, Wrap, Rewrite and Form.
type Builtin struct {
	// Usage is the signature, from which the name and the arity are read:
	// "(nth N LST)", "(table [ALIST])", "(+ A B ...)", "(list [X ...])", "(in SOURCE . BODY)".
	Usage string
	Doc   string
	// Kinds tells the checker what a function accepts and gives, with a word
	// for each parameter: "function list -> list". The last word also stands
	// for further arguments. A word is any, number, integer, char, symbol,
	// text, list, vector, table, seq or function, or several joined by |.
	Kinds string

	// Fn is the body of a function. It must not keep args, which is reused.
	Fn func(m *Kit, args []value.Value) value.Value
	// Quick and QuickOne, if set, are short cuts for Fn.
	Quick    Quick
	QuickOne QuickOne
	// Wrap is the body of a form that only wraps its operands. It gets the
	// first of them, or nil if there is none, and the rest as one sequence.
	Wrap func(m *Kit, first, body Thunk) value.Value
	// Rewrite defines a form as other forms, for both evaluators and the
	// checker. It gets as many operands as Usage allows, and returns a new list
	// made with Form. It must not evaluate anything.
	Rewrite func(m *Kit, operands []value.Value) value.Value
	// Form names a special form that each evaluator implements itself.
	Form syntax.Form

	Role Role
	// Callback says what the builtin does with the results of the function that
	// it calls, or a Wrap with its first operand, so that an unfinished call
	// there gets a warning.
	Callback Use
}

// Name returns the first word of the usage.
func (b *Builtin) Name() string {
	name, _, _ := strings.Cut(b.Usage[1:len(b.Usage)-1], " ")
	return name
}

// Quick does a builtin's work on two operands in the cases where that cannot
// fail, take long or depend on the dialect. For any others it returns false.
type Quick func(a, b value.Value) (value.Value, bool)

// QuickOne is Quick for one operand.
type QuickOne func(a value.Value) (value.Value, bool)

// Role marks the few builtin functions that an evaluator treats apart.
type Role uint8

// The roles.
const (
	Ordinary  Role = iota
	UsesStack      // it asks for the stack where it is called
	Evaluates      // it is eval, which runs as a tail call
	Lists          // it is list, whose order of evaluation depends on the dialect
)

// Use says what becomes of the value of a form or a call.
type Use uint8

// The uses.
const (
	Kept      Use = iota // it is bound, stored or passed on
	Discarded            // nothing looks at it, as in iter
	Tested               // only its truth counts, as in filter and sort
	Returned             // it is the result of the call in progress, as in apply
	Tail                 // it is Returned, and nothing is left for the call in progress to do
)

// Awaited returns the use for a form whose value is this one's, but after which there is more to do.
func (u Use) Awaited() Use { return min(u, Returned) }

// Form builds a form for a Rewrite. Its head is the built-in meaning of a name,
// whatever the program has bound that name to. It has no position of its own,
// so errors in it point at the rewritten form, while its operands keep theirs.
func (m *Kit) Form(head string, operands ...value.Value) value.Value {
	return m.Cons(m.Intern(head).Library, m.List(operands...))
}

// Body builds one form that evaluates some forms in order.
func (m *Kit) Body(forms []value.Value) value.Value {
	switch len(forms) {
	case 0:
		return value.Nil()
	case 1:
		return forms[0]
	}
	return m.Form("prog", forms...)
}
