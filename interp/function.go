package interp

import (
	"context"
	"fmt"
	"reflect"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

// This file makes Lisp functions of Go functions and the reverse, for any
// signature. shortcut.go does the same without reflection for the common ones.

// anonymous is the name of a Go function that Define has not named.
const anonymous = "go-function"

// goFunction is a Go function that programs can call.
type goFunction struct {
	*signature
	in   *Interp
	name string
	fn   reflect.Value
	// access is set for a method of an object, whose results are reached as that object's fields are.
	access *access
}

type builtinBody = func(m *kit.Kit, args []value.Value) value.Value

// builtin makes a Lisp function of a Go function.
func (in *Interp) builtin(name string, fn reflect.Value, p *plan, access *access) value.Value {
	const builtinSize = 640
	f := &goFunction{p.signature, in, name, fn, access}
	var body builtinBody
	if f.shortcut != nil {
		body = f.shortcut.fromGo(f, fn.Interface())
	}
	if body == nil {
		body = f.callByReflection
	}
	value.Charge(&in.session.Heap, f, builtinSize)
	return in.session.NewBuiltin(&kit.Builtin{Usage: "(" + name + f.usage + ")", Doc: f.doc, Fn: body})
}

func (f *goFunction) callByReflection(m *kit.Kit, args []value.Value) value.Value {
	inputs := make([]reflect.Value, 0, 8)
	if f.takesContext {
		inputs = append(inputs, reflect.ValueOf(m.Context()))
	}
	d := decoder{in: f.in, function: f.name}
	for i, arg := range args {
		d.argument = i + 1
		inputs = append(inputs, d.decodeNew(arg, f.parameter(i)))
	}
	var outputs []reflect.Value
	f.run(func() (err error) {
		if outputs = f.fn.Call(inputs); f.canFail {
			err, _ = reflect.TypeAssert[error](outputs[len(f.results)])
		}
		return err
	})
	if len(f.results) == 1 {
		return f.result(outputs[0], f.results[0])
	}
	var results value.ListBuilder
	for i, p := range f.results {
		results.Add(&m.Heap, f.result(outputs[i], p))
	}
	return results.List()
}

func (f *goFunction) result(v reflect.Value, p *plan) value.Value {
	if f.access != nil {
		return f.access.reach(v, p)
	}
	return f.in.encode(v, p)
}

// run makes the call of the Go function, and raises its error or its panic.
func (f *goFunction) run(call func() error) {
	m := f.in.session
	m.Host.Flush() // The function may write to the same place.
	err := f.in.whilePaused(call)
	m.CheckStop() // A function that gave up with its context must not leave something to catch.
	if err != nil {
		panic(f.in.failure(f.name, err))
	}
}

// whilePaused is guard for code that may call the interpreter.
func (in *Interp) whilePaused(body func() error) (err error) {
	level := in.exclusion.pause()
	returned := false
	defer func() {
		if in.exclusion.resume(level); !returned {
			err = panicError(recover())
		}
	}()
	err, returned = body(), true
	return err
}

// guard runs code of the host's, and returns its panic as an error.
func guard(body func() error) (err error) {
	defer func() {
		if raised := recover(); raised != nil {
			err = panicError(raised)
		}
	}()
	return body()
}

func panicError(raised any) error {
	switch raised := raised.(type) {
	case *Error:
		return raised
	case error:
		return fmt.Errorf("panic: %w", raised)
	}
	return fmt.Errorf("panic: %v", raised)
}

// apply calls a Lisp function with Go values.
func (in *Interp) apply(fn value.Value, args []any) value.Value {
	values := make([]value.Value, 0, 8)
	for _, arg := range args {
		values = append(values, in.encodeAny(arg, anonymous))
	}
	switch m := in.session; len(values) {
	case 1:
		return m.Call1(fn, values[0])
	case 2:
		return m.Call2(fn, values[0], values[1])
	default:
		return m.CallWith(fn, values)
	}
}

// storeFunction makes a Go function of a Lisp function, and stores it in target.
func (in *Interp) storeFunction(fn value.Value, target reflect.Value, s *signature) {
	if s.shortcut != nil && s.shortcut.toGo(in, fn, target.Addr().Interface()) {
		return
	}
	t := target.Type()
	target.Set(reflect.MakeFunc(t, func(args []reflect.Value) []reflect.Value {
		var ctx context.Context
		if s.takesContext {
			ctx, _ = reflect.TypeAssert[context.Context](args[0])
			args = args[1:]
		}
		outputs := make([]reflect.Value, t.NumOut())
		for i := range outputs {
			outputs[i] = reflect.New(t.Out(i)).Elem()
		}
		_, err := in.run(orBackground(ctx), func() value.Value {
			in.decodeResults(in.session.CallWith(fn, in.encodeArguments(args, s)), outputs, s.results)
			return value.Nil()
		})
		if err == nil {
			return outputs
		}
		if !s.canFail {
			panic(err) // It passes through the Go function that was given this one, back to the program.
		}
		for _, output := range outputs {
			output.SetZero()
		}
		outputs[len(s.results)].Set(reflect.ValueOf(err))
		return outputs
	}))
}

func orBackground(ctx context.Context) context.Context {
	if ctx == nil {
		return context.Background()
	}
	return ctx
}

// encodeArguments spreads a variadic argument.
func (in *Interp) encodeArguments(args []reflect.Value, s *signature) []value.Value {
	values := make([]value.Value, 0, len(args))
	for i, arg := range args {
		if !s.variadic || i < len(args)-1 {
			values = append(values, in.encode(arg, s.parameters[i]))
			continue
		}
		for _, spread := range arg.Seq2() {
			values = append(values, in.encode(spread, s.parameters[i]))
		}
	}
	return values
}

// decodeResults fills the results of a Go function; several come as a list.
func (in *Interp) decodeResults(result value.Value, outputs []reflect.Value, plans []*plan) {
	switch d := (decoder{in: in}); len(plans) {
	case 0:
	case 1:
		d.decode(result, outputs[0], plans[0])
	default:
		if n, end := in.session.Measure(result); n != len(plans) || !end.IsNil() {
			panic(d.mismatch(fmt.Sprintf("a list of %d results", len(plans)), result))
		}
		for i, item := range in.session.Slice(result) {
			d.decode(item, outputs[i], plans[i])
		}
	}
}
