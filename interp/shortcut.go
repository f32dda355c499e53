package interp

import (
	"context"
	"reflect"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

// This file crosses between Go and Lisp without reflection, for the commonest
// values and signatures. It handles only what succeeds plainly, and leaves the
// rest to the general conversions, so that the two cannot disagree on an error.
// Go compiles these functions once for each combination of types.

type scalar interface {
	bool | int | int64 | float64 | string
}

// plainlyToGo converts v if that needs no interpreter and cannot fail. It reports false for any other T.
func plainlyToGo[T any](v value.Value) (x T, ok bool) {
	switch target := any(&x).(type) {
	case *int:
		*target, ok = int(v.Int()), v.IsInt() && int64(int(v.Int())) == v.Int()
	case *int64:
		*target, ok = v.Int(), v.IsInt()
	case *float64:
		if *target, ok = v.Float(), v.IsFloat(); v.IsInt() {
			*target, ok = float64(v.Int()), true
		}
	case *bool:
		*target, ok = !v.IsNil(), true
	}
	return x, ok
}

// scalarToGo converts an argument of the Go function f, or if f is nil the result of a Lisp function.
func scalarToGo[T scalar](in *Interp, v value.Value, f *goFunction, argument int) T {
	x, ok := plainlyToGo[T](v)
	if target, isString := any(&x).(*string); isString {
		*target, ok = v.Packed()
		in.session.StepBytes(len(*target))
	}
	if ok {
		return x
	}
	d := decoder{in: in, argument: argument}
	if f != nil {
		d.function = f.name
	}
	return decodeAs[T](&d, v)
}

// scalarToLisp switches on a pointer, since a number that is put in an interface may be allocated.
func scalarToLisp[T scalar](in *Interp, x T) (v value.Value) {
	switch x := any(&x).(type) {
	case *int:
		v = in.session.Int64(int64(*x))
	case *int64:
		v = in.session.Int64(*x)
	case *float64:
		v = encodeFloat(*x)
	case *string:
		v = in.encodeText(*x)
	case *bool:
		v = encodeBool(*x)
	}
	return v
}

// shortcut serves the function types that have certain parameters and a certain
// result, with or without a context and an error.
type shortcut interface {
	// fromGo returns the body of the builtin for fn, or nil if fn has some other type.
	fromGo(f *goFunction, fn any) builtinBody
	// toGo stores a Go function that calls fn, or reports that target points to some other type.
	toGo(in *Interp, fn value.Value, target any) bool
}

// shortcutFor returns nil unless the signature is a common one.
func shortcutFor(s *signature) shortcut {
	var parameters [2]reflect.Type
	if s.variadic || len(s.parameters) > len(parameters) || len(s.results) > 1 {
		return nil
	}
	for i, p := range s.parameters {
		parameters[i] = p.goType
	}
	result := reflect.TypeFor[bool]() // A function without a result is given one, which is ignored.
	if len(s.results) == 1 {
		result = s.results[0].goType
	}
	switch result {
	case reflect.TypeFor[bool]():
		return shortcutWithResult[bool](parameters)
	case reflect.TypeFor[int]():
		return shortcutWithResult[int](parameters)
	case reflect.TypeFor[int64]():
		return shortcutWithResult[int64](parameters)
	case reflect.TypeFor[float64]():
		return shortcutWithResult[float64](parameters)
	case reflect.TypeFor[string]():
		return shortcutWithResult[string](parameters)
	}
	return nil
}

func shortcutWithResult[R scalar](parameters [2]reflect.Type) shortcut {
	type types = [2]reflect.Type
	integer, long := reflect.TypeFor[int](), reflect.TypeFor[int64]()
	float, text := reflect.TypeFor[float64](), reflect.TypeFor[string]()
	switch parameters {
	case types{}:
		return noParameter[R]{}
	case types{integer}:
		return oneParameter[int, R]{}
	case types{long}:
		return oneParameter[int64, R]{}
	case types{float}:
		return oneParameter[float64, R]{}
	case types{text}:
		return oneParameter[string, R]{}
	case types{integer, integer}:
		return twoParameters[int, int, R]{}
	case types{long, long}:
		return twoParameters[int64, int64, R]{}
	case types{float, float}:
		return twoParameters[float64, float64, R]{}
	case types{text, text}:
		return twoParameters[string, string, R]{}
	case types{text, integer}:
		return twoParameters[string, int, R]{}
	}
	return nil
}

// runScalar makes the call of a Go function, and converts its result.
func runScalar[R scalar](f *goFunction, call func() (R, error)) value.Value {
	var result R
	f.run(func() (err error) {
		result, err = call()
		return err
	})
	if len(f.results) == 0 {
		return value.Nil()
	}
	return scalarToLisp(f.in, result)
}

// callScalar makes the call of a Lisp function, and converts its result.
func callScalar[R scalar](ctx context.Context, in *Interp, call kit.Thunk) (R, error) {
	var result, zero R
	_, err := in.run(orBackground(ctx), func() value.Value {
		result = scalarToGo[R](in, call(), nil, 0)
		return value.Nil()
	})
	if err != nil {
		return zero, err
	}
	return result, nil
}

type noParameter[R scalar] struct{}

func (noParameter[R]) fromGo(f *goFunction, fn any) builtinBody {
	var call func(context.Context) (R, error)
	switch fn := fn.(type) {
	case func() R:
		call = func(context.Context) (R, error) { return fn(), nil }
	case func() (R, error):
		call = func(context.Context) (R, error) { return fn() }
	case func(context.Context) (R, error):
		call = fn
	case func():
		call = func(context.Context) (none R, _ error) { fn(); return none, nil }
	case func() error:
		call = func(context.Context) (none R, _ error) { return none, fn() }
	default:
		return nil
	}
	return func(m *kit.Kit, _ []value.Value) value.Value {
		ctx := m.Context()
		return runScalar(f, func() (R, error) { return call(ctx) })
	}
}

func (noParameter[R]) toGo(in *Interp, fn value.Value, target any) bool {
	call := func(ctx context.Context) (R, error) {
		return callScalar[R](ctx, in, func() value.Value { return in.session.CallWith(fn, nil) })
	}
	switch target := target.(type) {
	case *func(context.Context) (R, error):
		*target = call
	case *func() (R, error):
		*target = func() (R, error) { return call(context.Background()) }
	default:
		return false
	}
	return true
}

type oneParameter[A, R scalar] struct{}

func (oneParameter[A, R]) fromGo(f *goFunction, fn any) builtinBody {
	var call func(context.Context, A) (R, error)
	switch fn := fn.(type) {
	case func(A) R:
		call = func(_ context.Context, a A) (R, error) { return fn(a), nil }
	case func(A) (R, error):
		call = func(_ context.Context, a A) (R, error) { return fn(a) }
	case func(context.Context, A) (R, error):
		call = fn
	case func(A):
		call = func(_ context.Context, a A) (none R, _ error) { fn(a); return none, nil }
	case func(A) error:
		call = func(_ context.Context, a A) (none R, _ error) { return none, fn(a) }
	default:
		return nil
	}
	return func(m *kit.Kit, args []value.Value) value.Value {
		ctx, a := m.Context(), scalarToGo[A](f.in, args[0], f, 1)
		return runScalar(f, func() (R, error) { return call(ctx, a) })
	}
}

func (oneParameter[A, R]) toGo(in *Interp, fn value.Value, target any) bool {
	call := func(ctx context.Context, a A) (R, error) {
		return callScalar[R](ctx, in, func() value.Value { return in.session.Call1(fn, scalarToLisp(in, a)) })
	}
	switch target := target.(type) {
	case *func(context.Context, A) (R, error):
		*target = call
	case *func(A) (R, error):
		*target = func(a A) (R, error) { return call(context.Background(), a) }
	default:
		return false
	}
	return true
}

type twoParameters[A, B, R scalar] struct{}

func (twoParameters[A, B, R]) fromGo(f *goFunction, fn any) builtinBody {
	var call func(context.Context, A, B) (R, error)
	switch fn := fn.(type) {
	case func(A, B) R:
		call = func(_ context.Context, a A, b B) (R, error) { return fn(a, b), nil }
	case func(A, B) (R, error):
		call = func(_ context.Context, a A, b B) (R, error) { return fn(a, b) }
	case func(context.Context, A, B) (R, error):
		call = fn
	case func(A, B):
		call = func(_ context.Context, a A, b B) (none R, _ error) { fn(a, b); return none, nil }
	case func(A, B) error:
		call = func(_ context.Context, a A, b B) (none R, _ error) { return none, fn(a, b) }
	default:
		return nil
	}
	return func(m *kit.Kit, args []value.Value) value.Value {
		ctx, a, b := m.Context(), scalarToGo[A](f.in, args[0], f, 1), scalarToGo[B](f.in, args[1], f, 2)
		return runScalar(f, func() (R, error) { return call(ctx, a, b) })
	}
}

func (twoParameters[A, B, R]) toGo(in *Interp, fn value.Value, target any) bool {
	call := func(ctx context.Context, a A, b B) (R, error) {
		return callScalar[R](ctx, in, func() value.Value { return in.session.Call2(fn, scalarToLisp(in, a), scalarToLisp(in, b)) })
	}
	switch target := target.(type) {
	case *func(context.Context, A, B) (R, error):
		*target = call
	case *func(A, B) (R, error):
		*target = func(a A, b B) (R, error) { return call(context.Background(), a, b) }
	default:
		return false
	}
	return true
}
