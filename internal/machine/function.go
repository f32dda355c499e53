package machine

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// Lambda is the code of a function, apart from the stack it captures.
type Lambda struct {
	// Run evaluates the body, given a call that holds the inputs: the evaluated
	// arguments, then the unevaluated forms and the caller's stack if it takes them.
	Run func(c *Call) value.Value
	// Direct is the number of arguments with which a caller may simply fill
	// the slots and Run, or -1 if it has to go through Invoke.
	Direct int
	// Packed is set if the inputs are too many for the slots, and come as one list.
	Packed bool

	Name   string
	Doc    string
	Params *syntax.Params // nil for a builtin and for evaluated code
	Body   value.Value
	Scope  *closure.Scope // of the frame that a call pushes

	builtin bool
	curried []*curried // by the number of arguments given
}

// Function is a lambda with the stack it captured.
type Function struct {
	Lambda *Lambda
	Stack  *closure.Frame
}

// FunctionOf returns the function in a value of KindFunction.
func FunctionOf(v value.Value) *Function { return value.Unwrap[Function](v) }

// NewLambda makes the code of a function. The scope gives its name, its
// position and what it stands on; the rest of the scope is filled in here.
func (m *Machine) NewLambda(params *syntax.Params, body value.Value, scope closure.Scope) *Lambda {
	scope.Origin, scope.Names, scope.Visible = closure.Call, params.Symbols, len(params.Symbols)
	scope.KeepsCaller = params.TakesForms && (scope.Library || !m.Dialect.CallerScope) &&
		syntax.Mentioned(&m.Heap, body)[m.evalName]
	l := &Lambda{Direct: len(params.Items), Name: scope.Label, Params: params, Body: body, Scope: &scope}
	l.Packed = l.Inputs() > value.SlotCount
	if params.TakesForms || l.Packed || m.Dialect.CallerScope {
		l.Direct = -1
	}
	value.Charge(&m.Heap, l, 384)
	m.Evaluator.Prepare(l)
	return l
}

// Inputs returns how many values a call hands to the lambda.
func (l *Lambda) Inputs() int {
	n := len(l.Params.Items)
	if l.Params.TakesForms {
		n++
	}
	if l.Scope.KeepsCaller {
		n++
	}
	return n
}

// Close makes a function of a lambda and a stack.
func (m *Machine) Close(l *Lambda, stack *closure.Frame) value.Value {
	f := &Function{l, stack}
	value.Charge(&m.Heap, f, 16)
	return value.Wrap(value.KindFunction, f, 0)
}

// Def makes the function that (def NAME ARGS ["doc"] . BODY) stands for, given
// operands that have passed Shape.Check. It sets no global.
func (m *Machine) Def(operands value.Value, pos value.Pos, library bool) (*value.Symbol, value.Value) {
	name, rest, _ := m.Split(operands)
	args, rest, _ := m.Split(rest)
	params, err := syntax.ParseParams(&m.Heap, args)
	if err != nil {
		panic(err)
	}
	doc, body := syntax.SplitDoc(&m.Heap, rest)
	l := m.NewLambda(params, body, closure.Scope{Label: name.Symbol().Name, Pos: pos, Library: library, Static: true})
	l.Doc = doc
	return name.Symbol(), m.Close(l, nil)
}

func (c *Call) inputs() []value.Value {
	if c.Lambda.Packed {
		return c.M.Slice(c.Slots[0])
	}
	return c.Slots[:c.Lambda.Inputs()]
}

// BindParams fills the values of a call's frame from its inputs.
func (c *Call) BindParams(values []value.Value) {
	c.M.Top = c
	params, inputs := c.Lambda.Params, c.inputs()
	for i := range params.Items {
		if item := &params.Items[i]; item.IsName() {
			values[item.Index] = inputs[i]
		} else {
			item.Bind(&c.M.Heap, inputs[i], values)
		}
	}
	if params.Index >= 0 {
		values[params.Index] = inputs[len(params.Items)]
	}
	if c.Lambda.Scope.KeepsCaller {
		values[len(params.Symbols)] = inputs[len(inputs)-1]
	}
}

// FrameSize returns how many values the frame of a call holds.
func (l *Lambda) FrameSize() int {
	if l.Scope.KeepsCaller {
		return len(l.Scope.Names) + 1
	}
	return len(l.Scope.Names)
}

// curried is a lambda split in two: the parameters that were given, and a lambda of the rest.
type curried struct {
	given *syntax.Params
	scope *closure.Scope
	rest  *Lambda
}

func (m *Machine) curry(f *Function, args []value.Value) value.Value {
	l := f.Lambda
	if l.curried == nil {
		l.curried = make([]*curried, len(l.Params.Items))
	}
	split := l.curried[len(args)]
	if split == nil {
		split = m.splitLambda(l, len(args))
		l.curried[len(args)] = split
	}
	frame := closure.New(&m.Heap, split.scope, f.Stack, len(split.scope.Names))
	for i, arg := range args {
		split.given.Items[i].Bind(&m.Heap, arg, frame.Values)
	}
	return m.Close(split.rest, frame)
}

func (m *Machine) splitLambda(l *Lambda, count int) *curried {
	var first value.ListBuilder
	forms := m.Walk(l.Params.Form)
	for range count {
		form, _ := forms.Next()
		first.Add(&m.Heap, form)
	}
	given, rest := m.mustParseParams(first.List()), m.mustParseParams(forms.Rest)
	scope := *l.Scope
	scope.Origin, scope.Names, scope.Visible, scope.KeepsCaller = closure.Curry, given.Symbols, len(given.Symbols), false
	inner := *l.Scope
	inner.Outer = &scope
	split := &curried{given, &scope, m.NewLambda(rest, l.Body, inner)}
	split.rest.Doc = l.Doc
	return split
}

func (m *Machine) mustParseParams(form value.Value) *syntax.Params {
	params, err := syntax.ParseParams(&m.Heap, form)
	if err != nil {
		panic(err)
	}
	return params
}
