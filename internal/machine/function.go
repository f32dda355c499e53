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
	// SlotsUsed is the most slots that a call of it may hold. The others hold what earlier calls left.
	SlotsUsed int
	// KeepsFrame is set once compiled code has put the frame of a call on the heap, where it can be captured.
	KeepsFrame bool

	Name   string
	Doc    string
	Params *syntax.Params // nil for a builtin and for evaluated code
	Body   value.Value
	Scope  *closure.Scope // of the frame that a call pushes

	written value.Value // the body as it was read, whose cells keep the text of its positions alive
	builtin bool
	viewing bool       // its list view is being made
	curried []*curried // by the number of arguments given
	from    *Lambda    // the lambda that this is the rest of, if it was curried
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
	// The body is copied so that conc cannot add a form to it, which compiled code would not notice.
	l := &Lambda{Direct: len(params.Items), Name: scope.Label, Params: params, Body: m.copyList(body), Scope: &scope, written: body}
	l.Packed, l.SlotsUsed = l.Inputs() > value.SlotCount, min(l.Inputs(), value.SlotCount)
	if params.TakesForms || params.Gathers || l.Packed || m.Dialect.CallerScope {
		l.Direct = -1
	}
	value.Charge(&m.Heap, l, 384)
	m.Evaluator.Prepare(l)
	return l
}

// copyList copies the cells of a list, but not its elements or the atom that ends it.
func (m *Machine) copyList(list value.Value) value.Value {
	var copied value.ListBuilder
	count, end := m.Measure(list)
	for range count {
		item, rest, _ := m.Split(list)
		copied.AddAt(&m.Heap, item, list.Pos())
		list = rest
	}
	return copied.EndWith(end)
}

// Inputs returns how many values a call hands to the lambda.
func (l *Lambda) Inputs() int {
	n := len(l.Params.Items)
	if l.Params.TakesForms || l.Params.Gathers {
		n++
	}
	if l.Scope.KeepsCaller {
		n++
	}
	return n
}

// InputsAreFrame reports whether the inputs of a call are, one for one, the values of its frame.
func (l *Lambda) InputsAreFrame() bool {
	for i := range l.Params.Items {
		if !l.Params.Items[i].IsName() {
			return false
		}
	}
	return !l.Packed && l.Inputs() == l.FrameSize()
}

// Close makes a function of a lambda and a stack.
func (m *Machine) Close(l *Lambda, stack *closure.Frame) value.Value {
	f := &Function{l, stack}
	value.Charge(&m.Heap, f, 16)
	return value.Wrap(value.KindFunction, f, 0)
}

// CloseOver makes a function of a lambda and a new frame of n values, which the
// caller fills. When they are few, that is one allocation.
func (m *Machine) CloseOver(l *Lambda, scope *closure.Scope, outer *closure.Frame, n int) (value.Value, []value.Value) {
	type both struct {
		Function
		frame closure.Frame
	}
	var f *both
	switch n {
	case 1:
		all := new(struct {
			both
			values [1]value.Value
		})
		f, all.frame.Values = &all.both, all.values[:]
	case 2:
		all := new(struct {
			both
			values [2]value.Value
		})
		f, all.frame.Values = &all.both, all.values[:]
	default:
		frame := closure.New(&m.Heap, scope, outer, n)
		return m.Close(l, frame), frame.Values
	}
	f.Lambda, f.Stack, f.frame.Scope, f.frame.Outer = l, &f.frame, scope, outer
	value.Charge(&m.Heap, f, 64+16*n)
	return value.Wrap(value.KindFunction, &f.Function, 0), f.frame.Values
}

// Def makes the function that (def NAME ARGS ["doc"] . BODY) stands for, given
// operands that have passed Signature.Check. It sets no global.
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

// InputSlots returns how many of the slots hold the call's inputs.
func (c *Call) InputSlots() int {
	if c.Lambda.Params == nil {
		return 0
	}
	return min(c.Lambda.Inputs(), value.SlotCount)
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
