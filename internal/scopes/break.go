package scopes

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/value"
)

// Prompt lets a person work on a live stack, and returns the value of the (break).
type Prompt func(stack *closure.Frame) value.Value

// SetPrompt gives a machine the prompt that (break) opens.
func SetPrompt(m *machine.Machine, prompt Prompt) { *machine.State[Prompt](m) = prompt }

// Break opens the machine's prompt on a stack. Without one it prints the stack and goes on.
func Break(m *machine.Machine, stack *closure.Frame) value.Value {
	if prompt := *machine.State[Prompt](m); prompt != nil {
		return prompt(stack)
	}
	return PrintBreak(m, stack)
}

// PrintBreak is what (break) does without a terminal.
func PrintBreak(m *machine.Machine, stack *closure.Frame) value.Value {
	tell(m, BreakHeading(m)+"\n"+Draw(m, Style{Width: DefaultWidth}, Subject{Stack: stack}))
	return value.Nil()
}

// BreakHeading says where the running (break) stands.
func BreakHeading(m *machine.Machine) string {
	if place := Place(m, m.CallPos()); place != "" {
		return "break at " + place
	}
	return "break"
}
