package builtins

import (
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/scopes"
	"github.com/mnml/mnml/value"
)

func breakBuiltins() []builtin {
	return []builtin{{
		Usage: "(break)", Doc: "Opens a prompt on the current stack; without a terminal, prints the stack and goes on.",
		Role: machine.UsesStack,
		Fn:   func(m *machine.Machine, _ []value.Value) value.Value { return scopes.Break(m, m.Stack()) },
	}}
}
