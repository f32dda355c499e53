package repl

import (
	"context"
	"errors"
	"io"
	"os"
	"runtime"
	"strings"
	"time"

	"github.com/peterh/liner"

	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/scopes"
)

const (
	bracketPastes = "\x1b[?2004h"
	plainPastes   = "\x1b[?2004l"
	// redrawKey is Page Up, on which liner does nothing but redraw the line.
	redrawKey = "\x1b[5~"
	// rewriteMark before the cursor tells the completer that a Tab is not the user's. It is invisible.
	rewriteMark = "\u2063"
	// linerTimeout is how long liner may take over a key before it is held to be stuck.
	linerTimeout = 5 * time.Second
	// minEditingColumns is the number of columns after the prompt that liner needs.
	minEditingColumns = 10
	// maxCandidates is how many completions liner lists without asking first.
	maxCandidates = 100
)

// editor edits lines with liner. Liner knows no pastes and reads ahead, so it
// gets its keys from the keyboard through a pipe, a line at a time. A liner that
// has failed may still be reading, so it is replaced together with its pipe.
type editor struct {
	*terminal
	entries []string // the history as liner holds it, oldest first

	liner *liner.State // nil after a failure
	width int          // of the terminal, when liner last looked
	// The ends of the pipe are nil on Windows, where liner reads the console's events itself.
	feed, fed *os.File
	rewrites  chan func(editLine) editLine
}

// newEditor returns nil unless liner can work on the streams, which must be the process's own.
func newEditor(m *machine.Machine, stdin, stdout *os.File) *editor {
	if stdin != os.Stdin || stdout != os.Stdout || !isTerminal(stdout) || !liner.TerminalSupported() {
		return nil
	}
	cooked, err := liner.TerminalMode()
	if err != nil {
		return nil
	}
	e := &editor{terminal: &terminal{screen: stdout, cooked: cooked, keys: &keyboard{m: m}}}
	e.keys.decode(typedAhead())
	if e.startLiner() != nil {
		return nil
	}
	e.raw, err = liner.TerminalMode()
	if _ = cooked.ApplyMode(); err != nil {
		return nil
	}
	return e
}

// startLiner makes a liner, which puts the terminal in raw mode.
func (e *editor) startLiner() (err error) {
	if e.stopLiner(); runtime.GOOS != "windows" {
		if e.fed, e.feed, err = os.Pipe(); err != nil {
			return err
		}
		defer func(stdin *os.File) { os.Stdin = stdin }(os.Stdin)
		os.Stdin = e.fed // NewLiner takes its reader from here, and has no other way to be given one.
	}
	e.liner, e.width, e.rewrites = liner.NewLiner(), widthOf(e.screen), make(chan func(editLine) editLine, 1)
	e.liner.SetCtrlCAborts(true)
	e.liner.SetMultiLineMode(true)
	e.liner.SetTabCompletionStyle(liner.TabPrints)
	for _, entry := range e.entries {
		e.liner.AppendHistory(entry)
	}
	return nil
}

// stopLiner does not call liner's Close, which would change the terminal's mode.
func (e *editor) stopLiner() {
	_, _, e.liner = e.feed.Close(), e.fed.Close(), nil
}

func (e *editor) remember(entry string) {
	entry = toEditor(entry)
	if n := len(e.entries); n == 0 || e.entries[n-1] != entry {
		e.entries = append(e.entries[max(n+1-liner.HistoryLimit, 0):], entry)
	}
	if e.liner != nil {
		e.liner.AppendHistory(entry)
	}
}

func (e *editor) canEdit(prompt string) bool {
	return widthOf(e.screen) >= len(prompt)+minEditingColumns
}

func (e *editor) readLine(prompt string, complete completer) (string, error) {
	if line, ok := e.keys.takeLine(); ok {
		e.write(prompt + echoed(line) + "\n")
		return line, nil
	}
	// Liner refuses to edit if the width that it last saw was too small.
	if e.liner == nil || e.width < len(prompt)+minEditingColumns {
		if err := e.startLiner(); err != nil {
			return "", host.Failure(err, "cannot start the line editor")
		}
	}
	e.liner.SetWordCompleter(func(text string, cursor int) (string, []string, string) {
		runes := []rune(text)
		return e.tab(editLine{string(runes[:cursor]), string(runes[cursor:])}, complete)
	})
	line, err := e.prompt(prompt)
	switch e.width = widthOf(e.screen); {
	case errors.Is(err, liner.ErrPromptAborted):
		return "", errDropped
	case errors.Is(err, liner.ErrInternal):
		e.stopLiner()
		e.write("\nmnml: the line editor failed, and has dropped this entry\n")
		return "", errDropped
	case err != nil:
		e.write("\n")
	}
	return fromEditor(line), err
}

// tab is liner's completer. It completes a word, unless rewrite has sent the Tab.
func (e *editor) tab(line editLine, complete completer) (head string, candidates []string, tail string) {
	if head, marked := strings.CutSuffix(line.head, rewriteMark); marked && len(e.rewrites) > 0 {
		line = (<-e.rewrites)(editLine{head, line.tail})
		return "", []string{line.head}, line.tail
	}
	return line.complete(complete)
}

func echoed(line string) string {
	parts := strings.Split(line, "\t")
	for i, part := range parts {
		parts[i] = scopes.Visible(part)
	}
	return strings.Join(parts, "\t")
}

// prompt runs liner, and feeds it until it has a line.
func (e *editor) prompt(prompt string) (line string, err error) {
	if e.feed == nil {
		return e.edit(prompt)
	}
	e.write(bracketPastes)
	editing, finished := context.WithCancel(context.Background())
	go func() {
		defer finished()
		if line, err = e.edit(prompt); errors.Is(err, liner.ErrInternal) {
			_ = e.fed.Close() // This ends a write to the pipe that nothing would read.
		}
	}()
	f := feeder{editor: e, editing: editing}
	stop := f.feedLine()
	f.await(nil)
	if f.gaveUp {
		if e.stopLiner(); err != nil {
			err = liner.ErrInternal
		}
	}
	if stop != nil {
		return "", stop
	}
	return line, err
}

// edit runs liner. A panic is ErrInternal, and so is any error in reading the pipe, which is not the keyboard's end.
func (e *editor) edit(prompt string) (line string, err error) {
	defer func() {
		if recover() != nil || err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, liner.ErrPromptAborted) && e.feed != nil {
			err = liner.ErrInternal
		}
	}()
	return e.liner.Prompt(prompt)
}
