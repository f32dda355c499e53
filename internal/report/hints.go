package report

import (
	"github.com/mnml/mnml/builtins"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/value"
)

func hints(m *machine.Machine, err *value.Error) []string {
	if err.Name == "" {
		return nil
	}
	if habit := Habit(err.Name); habit != "" {
		return []string{habit}
	}
	names := builtins.Names()
	for _, symbol := range m.Symbols() {
		if symbol.Bound {
			names = append(names, symbol.Name)
		}
	}
	if name := Suggest(err.Name, names); name != "" {
		return []string{"did you mean " + name + "?"}
	}
	return nil
}
