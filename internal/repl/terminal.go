package repl

import (
	"io"
	"os"

	"github.com/peterh/liner"
)

// terminal switches between the mode for editing and the mode it was found in.
// Its errors are ignored: a terminal that has gone shows at the next read.
// A nil terminal is one that is never switched.
type terminal struct {
	screen      *os.File
	cooked, raw liner.ModeApplier
	keys        *keyboard
	stopGuard   func()
}

func (t *terminal) write(text string) { _, _ = io.WriteString(t.screen, text) }

// take makes the terminal raw, and sees that SIGQUIT does not leave it so.
func (t *terminal) take() {
	if t != nil {
		t.stopGuard = t.guard()
		t.keys.decode(typedAhead())
		_ = t.raw.ApplyMode()
	}
}

func (t *terminal) release() {
	if t != nil {
		_ = t.cooked.ApplyMode()
		t.stopGuard()
	}
}
