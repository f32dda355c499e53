package interp

import (
	"context"
	"fmt"
	"reflect"
	"strconv"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

// signature is a Go function type as Lisp sees it.
type signature struct {
	reflect.Type
	first   int // the first parameter that is no context
	results int // how many results come before the error, if there is one
}

func signatureOf(t reflect.Type) signature {
	s := signature{Type: t, results: t.NumOut()}
	if t.NumIn() > 0 && t.In(0) == reflect.TypeFor[context.Context]() {
		s.first = 1
	}
	if s.results > 0 && t.Out(s.results-1) == reflect.TypeFor[error]() {
		s.results--
	}
	return s
}

func (s signature) canFail() bool { return s.results < s.NumOut() }

// parameter returns the type of the i-th argument that Lisp passes.
func (s signature) parameter(i int) reflect.Type {
	if last := s.NumIn() - 1; s.IsVariadic() && s.first+i >= last {
		return s.In(last).Elem()
	}
	return s.In(s.first + i)
}

func (s signature) usage(name string) string {
	usage := "(" + name
	for i := s.first; i < s.NumIn(); i++ {
		if s.IsVariadic() && i == s.NumIn()-1 {
			return usage + " [X ...])"
		}
		usage += " X" + strconv.Itoa(i-s.first+1)
	}
	return usage + ")"
}

// builtin makes a Lisp function of a Go function.
func (in *Interp) builtin(name string, fn reflect.Value) value.Value {
	s := signatureOf(fn.Type())
	b := &kit.Builtin{
		Usage: s.usage(name), Doc: "Is the Go function " + s.String() + ".",
		Fn: func(_ *kit.Kit, args []value.Value) value.Value { return in.callGo(name, fn, s, args) },
	}
	const builtinSize = 640
	value.Charge(&in.session.Heap, b, builtinSize)
	return in.session.NewBuiltin(b)
}

func (in *Interp) callGo(name string, fn reflect.Value, s signature, args []value.Value) value.Value {
	m := in.session
	inputs := make([]reflect.Value, s.first, s.first+len(args))
	if s.first > 0 {
		inputs[0] = reflect.ValueOf(m.Context())
	}
	d := in.newDecoder(name)
	for i, arg := range args {
		input := reflect.New(s.parameter(i)).Elem()
		d.argument = i + 1
		d.decode(arg, input)
		inputs = append(inputs, input)
	}
	m.Host.Flush() // the function may write to the same place
	outputs, err := in.lendTo(fn, inputs)
	m.CheckStop() // a function that gave up with its context must not leave something to catch
	if err == nil && s.canFail() {
		err, _ = reflect.TypeAssert[error](outputs[s.results])
	}
	if err != nil {
		panic(in.failure(name, err))
	}
	if s.results == 1 {
		return in.encode(outputs[0], anonymous)
	}
	return m.List(in.encodeAll(outputs[:s.results])...)
}

// lendTo runs a Go function, which may call the interpreter meanwhile.
func (in *Interp) lendTo(fn reflect.Value, inputs []reflect.Value) (outputs []reflect.Value, err error) {
	defer in.turns.reclaim(in.turns.lend())
	err = guard(func() error {
		outputs = fn.Call(inputs)
		return nil
	})
	return outputs, err
}

// guard runs code of the host's, and returns its panic as an error.
func guard(body func() error) (err error) {
	defer func() {
		switch raised := recover().(type) {
		case nil:
		case *Error:
			err = raised
		case error:
			err = fmt.Errorf("panic: %w", raised)
		default:
			err = fmt.Errorf("panic: %v", raised)
		}
	}()
	return body()
}

// apply calls a Lisp function with Go values.
func (in *Interp) apply(fn value.Value, args []reflect.Value) value.Value {
	return in.session.Apply(fn, in.encodeAll(args)...)
}

// goFunction makes a Go function of a Lisp function.
func (in *Interp) goFunction(fn value.Value, s signature) reflect.Value {
	return reflect.MakeFunc(s.Type, func(args []reflect.Value) []reflect.Value {
		ctx := context.Background()
		if s.first > 0 && !args[0].IsNil() {
			ctx, _ = reflect.TypeAssert[context.Context](args[0])
		}
		outputs := make([]reflect.Value, s.NumOut())
		for i := range outputs {
			outputs[i] = reflect.New(s.Out(i)).Elem()
		}
		_, err := in.run(ctx, func() value.Value {
			in.decodeResults(in.apply(fn, s.spread(args)), outputs[:s.results])
			return value.Nil()
		})
		if err == nil {
			return outputs
		}
		if !s.canFail() {
			panic(err) // through the Go function that was given this one, back to the program
		}
		for _, output := range outputs {
			output.SetZero()
		}
		outputs[s.results].Set(reflect.ValueOf(err))
		return outputs
	})
}

// spread returns the arguments that Lisp receives.
func (s signature) spread(args []reflect.Value) []reflect.Value {
	if !s.IsVariadic() {
		return args[s.first:]
	}
	last := len(args) - 1
	spread := args[s.first:last:last]
	for _, arg := range args[last].Seq2() {
		spread = append(spread, arg)
	}
	return spread
}

// decodeResults fills the results of a Go function; several come as a list.
func (in *Interp) decodeResults(result value.Value, outputs []reflect.Value) {
	switch d := in.newDecoder(""); len(outputs) {
	case 0:
	case 1:
		d.decode(result, outputs[0])
	default:
		if n, end := in.session.Measure(result); n != len(outputs) || !end.IsNil() {
			panic(d.mismatch(fmt.Sprintf("a list of %d results", len(outputs)), result))
		}
		for i, item := range in.session.Slice(result) {
			d.decode(item, outputs[i])
		}
	}
}
