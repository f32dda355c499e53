package interp_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/interp"
)

// Each of these converts as its underlying type does, but by reflection.
type (
	otherBool   bool
	otherInt    int
	otherInt64  int64
	otherFloat  float64
	otherString string
)

// twinTypes are a type that has a shortcut, the same without one, and a value at the edge of it.
type twinTypes struct {
	types [2]reflect.Type
	edge  any
}

func twins[Plain, Other any](edge Plain) twinTypes {
	return twinTypes{[2]reflect.Type{reflect.TypeFor[Plain](), reflect.TypeFor[Other]()}, edge}
}

// eachSignature visits the signatures that have shortcuts, and their neighbours, each with its twin.
func eachSignature(visit func(twins [2]reflect.Type, result any)) {
	integer, long := twins[int, otherInt](math.MinInt), twins[int64, otherInt64](math.MaxInt64)
	float, text := twins[float64, otherFloat](math.Inf(1)), twins[string, otherString]("")
	for _, result := range []twinTypes{{}, twins[bool, otherBool](false), integer, long, float, text} {
		for _, parameters := range [][]twinTypes{
			{}, {integer}, {long}, {float}, {text}, {integer, integer}, {long, long}, {float, float}, {text, text}, {text, integer},
		} {
			for extras := range 4 {
				var both [2]reflect.Type
				for twin := range both {
					in, out := slices.Repeat([]reflect.Type{reflect.TypeFor[context.Context]()}, extras/2), []reflect.Type{}
					for _, parameter := range parameters {
						in = append(in, parameter.types[twin])
					}
					if result.edge != nil {
						out = append(out, result.types[twin])
					}
					both[twin] = reflect.FuncOf(in, append(out, slices.Repeat([]reflect.Type{reflect.TypeFor[error]()}, extras%2)...), false)
				}
				visit(both, result.edge)
			}
		}
	}
}

var scalarSamples = []string{"1", "^a", "9223372036854775807", "(pow 10 30)", "1.5", `"ab"`, "(list ^a)", "NIL"}

func TestShortcutsFromGoAgreeWithReflection(t *testing.T) {
	eachSignature(func(both [2]reflect.Type, result any) {
		var seen [2][]string
		for twin, goType := range both {
			in := interp.New(interp.Config{})
			require.NoError(t, in.Define("f", reflect.MakeFunc(goType, func(args []reflect.Value) (outputs []reflect.Value) {
				for _, arg := range args {
					seen[twin] = append(seen[twin], fmt.Sprint(arg))
				}
				for out := range goType.Outs() {
					if out.Kind() != reflect.Interface {
						outputs = append(outputs, reflect.ValueOf(result).Convert(out))
					} else if len(seen[twin])%3 == 0 {
						outputs = append(outputs, reflect.ValueOf(errors.New("no")))
					} else {
						outputs = append(outputs, reflect.Zero(out))
					}
				}
				return outputs
			}).Interface()))
			for _, sample := range scalarSamples {
				for _, call := range []string{"(f)", "(f @)", "(f @ 2)", `(f "a" @)`} {
					v, err := in.Eval(context.Background(), "(json:text (list "+strings.ReplaceAll(call, "@", sample)+"))")
					seen[twin] = append(seen[twin], fmt.Sprint(v, err))
				}
			}
		}
		assert.Equal(t, seen[1], seen[0], both[0].String())
	})
}

func TestShortcutsToGoAgreeWithReflection(t *testing.T) {
	eachSignature(func(both [2]reflect.Type, _ any) {
		var seen [2][]string
		for twin, goType := range both {
			in := interp.New(interp.Config{})
			require.NoError(t, in.Define("call", reflect.MakeFunc(reflect.FuncOf([]reflect.Type{goType}, nil, false), func(given []reflect.Value) []reflect.Value {
				var args []reflect.Value
				for parameter := range goType.Ins() {
					args = append(args, reflect.Zero(parameter))
					if parameter.Kind() != reflect.Interface {
						args[len(args)-1] = reflect.ValueOf('a' + len(args)).Convert(parameter)
					}
				}
				for _, output := range given[0].Call(args) {
					seen[twin] = append(seen[twin], fmt.Sprint(output))
				}
				return nil
			}).Interface()))
			for _, sample := range scalarSamples {
				v, err := in.Eval(context.Background(), `(call (\ X (setq got X) `+sample+`)) got`)
				seen[twin] = append(seen[twin], fmt.Sprint(v, err))
			}
		}
		assert.Equal(t, seen[1], seen[0], both[0].String())
	})
}

func TestCommonCallsAllocateNothing(t *testing.T) {
	in := withGlobals(t, interp.Config{MaxSteps: 1000, MaxMemory: smallBudget}, map[string]any{
		"scale": func(_ context.Context, x float64) (float64, error) { return 2 * x, nil },
	})
	add := as[func(context.Context, int, int) (float64, error)](t, in, `(\ (a b) (scale (+ a b)))`)
	ctx := interp.WithMeter(guarded(t), &interp.Meter{MaxSteps: 500})
	assert.Zero(t, testing.AllocsPerRun(100, func() {
		if sum, err := add(ctx, 1000, 2000); err != nil || sum != 6000 {
			t.Fatal(sum, err)
		}
	}))
}
