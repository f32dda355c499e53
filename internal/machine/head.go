package machine

import (
	"fmt"

	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine/symbols"
	"github.com/mnml/mnml/internal/syntax"
	"github.com/mnml/mnml/value"
)

// maxHeadRounds ends a head that only ever evaluates to more code.
const maxHeadRounds = 1000

// Head turns the value of a head into something callable: a symbol, or a list
// that is code, is evaluated again. If that fails it returns the last value
// and the error that calling it is.
func (m *Machine) Head(v value.Value, stack *closure.Frame) (value.Value, *value.Error) {
	for range maxHeadRounds {
		if kit.IsCallable(v) {
			return v, nil
		}
		if v.Is(value.KindSymbol) {
			next, bound := m.Lookup(v.Symbol(), stack)
			if !bound {
				return next, symbols.Unbound(v.Symbol())
			}
			v = next
			continue
		}
		if !v.Is(value.KindPair) {
			break
		}
		if function, ok := m.FunctionFromList(v); ok {
			return function, nil
		}
		if syntax.IsData(&m.Heap, v) {
			break
		}
		v = m.Eval(v, stack)
	}
	return v, value.Errorf(value.TypeError, "%s is not a function", m.Brief(v))
}

// MustHead is Head that raises its error.
func (m *Machine) MustHead(v value.Value, stack *closure.Frame) value.Value {
	if kit.IsCallable(v) {
		return v
	}
	fn, err := m.Head(v, stack)
	if err != nil {
		panic(err)
	}
	return fn
}

// Arity says how many evaluated arguments a callable takes.
type Arity = syntax.Arity

// ArityOf returns the arity of a callable.
func ArityOf(fn value.Value) Arity {
	if fn.Is(value.KindFunction) {
		return FunctionOf(fn).Lambda.Params.Arity()
	}
	n := NativeOf(fn)
	arity := Arity{Min: n.Builtin.Signature.Min - len(n.Given), Max: n.Builtin.Signature.Max}
	if arity.Max >= 0 {
		arity.Max -= len(n.Given)
	}
	return arity
}

// NameOf returns the name by which messages call a callable.
func NameOf(fn value.Value) string {
	if fn.Is(value.KindFunction) {
		return FunctionOf(fn).Lambda.Name
	}
	return NativeOf(fn).Builtin.Name
}

// TooMany returns the error for calling name, of the given arity, with count arguments.
func TooMany(name string, arity Arity, count int) *value.Error {
	takes := fmt.Sprintf("%d arguments", arity.Max)
	if arity.Max == 1 {
		takes = "1 argument"
	}
	if arity.Min < arity.Max {
		takes = "at most " + takes
	}
	if name == `\` {
		name = "the lambda"
	}
	return value.Errorf(value.ArityError, "%s takes %s, and was given %d", name, takes, count)
}
