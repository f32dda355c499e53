package builtins

import (
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

func breakBuiltins() []builtin {
	return []builtin{{
		Usage: "(break)", Doc: "Opens a prompt on the current stack; without a terminal, prints the stack and goes on.",
		Role: kit.UsesStack, Kinds: "-> any",
		Fn: func(m *kit.Kit, _ []value.Value) value.Value { return m.Break(m.Stack()) },
	}}
}
