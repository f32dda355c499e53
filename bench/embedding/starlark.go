package main

import (
	"context"
	"errors"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// guardStarlark gives a thread its steps for one piece of work, and ends it with the context.
// starlark-go has no budget for memory.
func guardStarlark(ctx context.Context, thread *starlark.Thread) (stop func() bool) {
	thread.SetMaxExecutionSteps(thread.ExecutionSteps() + maxSteps)
	return context.AfterFunc(ctx, func() { thread.Cancel("the time is up") })
}

func starlarkInt(v starlark.Value, err error) int {
	check(err)
	n, _ := v.(starlark.Int).Int64()
	return int(n)
}

// starlarkFunction runs a script, and returns a way to call one of its functions.
func starlarkFunction(ctx context.Context, guarded bool, script, name string, host starlark.StringDict) func(starlark.Tuple) int {
	thread := &starlark.Thread{}
	fn := must(starlark.ExecFileOptions(&syntax.FileOptions{}, thread, "script", script, host))[name]
	return func(args starlark.Tuple) int {
		if guarded {
			defer guardStarlark(ctx, thread)()
		}
		return starlarkInt(starlark.Call(thread, fn, args, nil))
	}
}

func starlarkNew(ctx context.Context, guarded bool) work {
	options := &syntax.FileOptions{}
	return func() int {
		thread := &starlark.Thread{}
		if guarded {
			defer guardStarlark(ctx, thread)()
		}
		return starlarkInt(starlark.EvalOptions(options, thread, "eval", "1 + 2", nil))
	}
}

func starlarkCall(ctx context.Context, guarded bool) work {
	call, args := starlarkFunction(ctx, guarded, "def add(a, b): return a + b", "add", nil), make(starlark.Tuple, 2)
	return func() int {
		a, b := numbers()
		args[0], args[1] = starlark.MakeInt(a), starlark.MakeInt(b)
		return call(args)
	}
}

func starlarkCallback(ctx context.Context, guarded bool) work {
	builtin := starlark.NewBuiltin("add", func(_ *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, _ []starlark.Tuple) (starlark.Value, error) {
		if len(args) != 2 {
			return nil, errors.New("add takes two arguments")
		}
		a, err := starlark.AsInt32(args[0])
		if err != nil {
			return nil, err
		}
		b, err := starlark.AsInt32(args[1])
		return starlark.MakeInt(add(a, b)), err
	})
	call := starlarkFunction(ctx, guarded, `
def sum():
    total = 0
    for i in range(1000):
        total = add(total, i)
    return total`, "sum", starlark.StringDict{"add": builtin})
	return func() int { return call(nil) }
}

// opaque has the methods of starlark.Value that the wrappers share.
type opaque struct{}

func (opaque) String() string        { return "<Go>" }
func (opaque) Type() string          { return "go" }
func (opaque) Freeze()               {}
func (opaque) Truth() starlark.Bool  { return true }
func (opaque) Hash() (uint32, error) { return 0, errors.New("a Go value has no hash") }

// Each wrapper is one pointer wide, so that making it a starlark.Value allocates nothing.
type (
	starlarkOrder struct {
		opaque
		order *order
	}
	starlarkItems starlarkOrder
	starlarkItem  struct {
		opaque
		item *item
	}
	starlarkIterator struct{ rest []item }
)

func (starlarkOrder) AttrNames() []string { return []string{"Items"} }

func (o starlarkOrder) Attr(name string) (starlark.Value, error) {
	if name == "Items" {
		return starlarkItems(o), nil
	}
	return nil, nil
}

func (s starlarkItems) Iterate() starlark.Iterator { return &starlarkIterator{s.order.Items} }

func (*starlarkIterator) Done() {}

func (it *starlarkIterator) Next(next *starlark.Value) bool {
	if len(it.rest) == 0 {
		return false
	}
	*next, it.rest = starlarkItem{item: &it.rest[0]}, it.rest[1:]
	return true
}

func (starlarkItem) AttrNames() []string { return []string{"Price", "Quantity"} }

func (i starlarkItem) Attr(name string) (starlark.Value, error) {
	switch name {
	case "Price":
		return starlark.MakeInt(i.item.Price), nil
	case "Quantity":
		return starlark.MakeInt(i.item.Quantity), nil
	}
	return nil, nil
}

func starlarkStruct(ctx context.Context, guarded bool) work {
	call := starlarkFunction(ctx, guarded, `
def total(order):
    sum = 0
    for item in order.Items:
        sum += item.Price * item.Quantity
    return sum`, "total", nil)
	next, args := orders(), make(starlark.Tuple, 1)
	return func() int {
		args[0] = starlarkOrder{order: next()}
		return call(args)
	}
}

func starlarkRequest(ctx context.Context, guarded bool) work {
	script := fortyFunctions(
		"def rule@(cents, count): return cents - count * @ if count > @ else cents + cents",
		"def price(cents, count): return rule3(cents, count) + rule17(cents, count) + rule38(cents, count) + 20 * count")
	_, program, err := starlark.SourceProgramOptions(&syntax.FileOptions{}, "rules", script, starlark.StringDict{}.Has)
	check(err)
	return func() int {
		thread := &starlark.Thread{}
		if guarded {
			defer guardStarlark(ctx, thread)()
		}
		globals := must(program.Init(thread, nil))
		a, b := numbers()
		return starlarkInt(starlark.Call(thread, globals["price"], starlark.Tuple{starlark.MakeInt(a), starlark.MakeInt(b)}, nil))
	}
}
