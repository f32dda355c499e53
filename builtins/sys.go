package builtins

import (
	"os"
	"runtime"
	"strings"
	"time"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

func sysBuiltins() []builtin {
	return []builtin{
		{
			Usage: "(time [EXPR])", Wrap: timeForm,
			Doc: "Returns the nanoseconds that EXPR takes; without it, those since 1970, on a clock that never goes back.",
		},
		{
			Usage: "(slabinfo)", Kinds: "-> list",
			Doc: "Returns (0 . 0), where the C interpreter counts the cells it has allocated and freed.",
			Fn:  func(m *kit.Kit, _ []value.Value) value.Value { return m.Cons(value.Int(0), value.Int(0)) },
		},
	}
}

// steadyClock ties the monotonic clock to the calendar, once for each interpreter.
type steadyClock struct{ origin time.Time }

func timeForm(m *kit.Kit, expr, _ kit.Thunk) value.Value {
	now := time.Now()
	if expr != nil {
		expr()
		return m.Int64(int64(time.Since(now)))
	}
	clock := kit.State[steadyClock](m)
	if clock.origin.IsZero() {
		clock.origin = now
	}
	return m.Int64(clock.origin.UnixNano() + int64(now.Sub(clock.origin)))
}

// global is a predefined variable.
type global struct {
	name, doc string
	initial   func(m *kit.Kit) value.Value
}

func globals() []global {
	return []global{
		{"ARGV", "The script's name, then its arguments.", initialArgv},
		{"ENV", "The environment, as an alist of strings; NIL in a sandbox.", initialEnv},
		{"CONFIG", "An alist with the keys VERSION, OS and ARCH.", initialConfig},
	}
}

func initialArgv(m *kit.Kit) value.Value {
	var words value.ListBuilder
	for _, word := range m.Host.Args {
		words.Add(&m.Heap, textResult(m, word))
	}
	return words.List()
}

func initialEnv(m *kit.Kit) value.Value {
	if !m.Host.Environment {
		return value.Nil()
	}
	var alist value.ListBuilder
	for _, variable := range os.Environ() {
		if name, text, _ := strings.Cut(variable, "="); name != "" {
			alist.Add(&m.Heap, m.Cons(m.String(name), textResult(m, text)))
		}
	}
	return alist.List()
}

func initialConfig(m *kit.Kit) value.Value {
	setting := func(key, text string) value.Value { return m.Cons(m.Symbol(key), m.String(text)) }
	return m.List(setting("VERSION", Version), setting("OS", runtime.GOOS), setting("ARCH", runtime.GOARCH))
}
