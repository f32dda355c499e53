package report

import (
	"cmp"

	"github.com/mnml/mnml/internal/machine"
)

// Warning returns the whole text of a warning, ending in a newline: its position and message, the source line, and its hints.
func Warning(m *machine.Machine, w machine.Warning, colour bool) string {
	const yellow = "1;33"
	p := &page{m: m, colour: colour}
	p.line(p.paint(bold, cmp.Or(p.place(w.Pos), "mnml")+":"), " ", p.paint(yellow, "warning:"), " ", visible(w.Message))
	p.source(w.Pos, yellow)
	for _, hint := range w.Hints {
		p.line("  ", p.paint(cyan, "hint:"), " ", visible(hint))
	}
	return p.String()
}
