package scopes

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/value"
)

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
