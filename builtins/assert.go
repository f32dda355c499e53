package builtins

import (
	"fmt"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/printer"
	"github.com/mnml/mnml/value"
)

// assertions counts an interpreter's failed assertions.
type assertions struct{ failed int }

func assertBuiltins() []builtin {
	return []builtin{
		{
			Usage: "(assert:equal WANT EXPR)", Kinds: "any any -> truth",
			Doc: "Returns T if EXPR equals WANT. Otherwise it fails the running test, says why on standard error, and returns NIL.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				if m.Equal(args[0], args[1]) {
					return value.True()
				}
				return failAssertion(m, "expected %s, got %s", args[0], args[1])
			},
		},
		{
			Usage: "(assert:predicate F EXPR)", Kinds: "function any -> truth", Callback: kit.Tested,
			Doc: "Returns T if F accepts EXPR. Otherwise it fails the running test, says why on standard error, and returns NIL.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				fn := m.Callable(args[0])
				if accepts := m.Callback(fn); !accepts.Call1(args[1]).IsNil() {
					return value.True()
				}
				if name := m.About(fn).Name; name != `\` && !fn.Is(value.KindPartial) {
					fn = m.Symbol(name)
				}
				return failAssertion(m, "%s does not accept %s", fn, args[1])
			},
		},
	}
}

func failAssertion(m *kit.Kit, format string, a, b value.Value) value.Value {
	const shown = 400
	kit.State[assertions](m).failed++
	warnAt(m, m.CallPos(), fmt.Sprintf(format, printer.Brief(&m.Heap, a, shown), printer.Brief(&m.Heap, b, shown)))
	return value.Nil()
}

func warnAt(m *kit.Kit, pos value.Pos, message string) {
	if at, ok := m.Sources.Locate(pos); ok {
		message = fmt.Sprintf("%s:%d:%d: %s", at.Source.Name, at.Line, at.Column, message)
	}
	warnLine(m, message)
}

// testSupportBuiltins serve lib/test.l.
func testSupportBuiltins() []builtin {
	return []builtin{
		{Usage: "(test:passes? NAME F)", Doc: "Calls F as a test, and says on standard error what else than an assertion failed it.", Fn: testPasses},
		{
			Usage: "(test:quiet?)", Doc: "Tells whether a failed suite gives NIL rather than an error.",
			Fn: func(m *kit.Kit, _ []value.Value) value.Value { return value.Bool(m.Dialect.QuietTestRun) },
		},
	}
}

func testPasses(m *kit.Kit, args []value.Value) value.Value {
	state := kit.State[assertions](m)
	before := state.failed
	result, err := m.Try(func() value.Value { return m.Apply(args[1]) })
	switch {
	case err != nil && !err.Kind.Catchable():
		panic(err)
	case err != nil:
		warnAt(m, err.Pos, err.Error())
	case state.failed > before:
	case !result.Is(value.KindTrue):
		warnLine(m, fmt.Sprintf("%s: returned %s, not T", plainText(m, args[0]), m.Brief(result)))
	default:
		return value.True()
	}
	state.failed = before // a test that expects an inner suite to fail has not failed itself
	return value.Nil()
}
