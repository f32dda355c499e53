package repl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"
	"unicode"

	"github.com/peterh/liner"

	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/scopes"
)

const (
	bracketPastes = "\x1b[?2004h"
	plainPastes   = "\x1b[?2004l"
	// redrawKey is Page Up, on which liner does nothing but redraw the line.
	redrawKey = "\x1b[5~"
	// minEditingRoom is the number of columns after the prompt that liner needs.
	minEditingRoom = 10
	// maxCandidates is how many completions liner lists without asking first.
	maxCandidates = 100
)

// editor edits lines with liner. Liner knows no pastes and reads ahead, so it
// gets its keys from the keyboard through a pipe, a line at a time.
type editor struct {
	*terminal
	liner *liner.State
	feed  *os.File // nil on Windows, where liner reads the console's events itself
}

// newEditor returns nil unless liner can work on the streams. It knows only the process's own.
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
	if runtime.GOOS != "windows" {
		var fed *os.File
		if fed, e.feed, err = os.Pipe(); err != nil {
			return nil
		}
		os.Stdin = fed // NewLiner takes its reader from here, and has no other way to be given one
		defer func() { os.Stdin = stdin }()
	}
	e.liner = liner.NewLiner()
	e.raw, err = liner.TerminalMode()
	if _ = cooked.ApplyMode(); err != nil {
		return nil
	}
	e.liner.SetCtrlCAborts(true)
	e.liner.SetMultiLineMode(true)
	e.liner.SetTabCompletionStyle(liner.TabPrints)
	return e
}

func (e *editor) remember(entry string) { e.liner.AppendHistory(toEditor(entry)) }

func (e *editor) canEdit(prompt string) bool {
	return widthOf(e.screen) >= len(prompt)+minEditingRoom
}

func (e *editor) readLine(prompt string, complete completer) (string, error) {
	if line, ok := e.keys.takeLine(); ok {
		e.write(prompt + echoed(line) + "\n")
		return line, nil
	}
	e.liner.SetWordCompleter(func(line string, cursor int) (string, []string, string) {
		return completeHeld([]rune(line), cursor, complete)
	})
	line, err := e.prompt(prompt)
	switch {
	case errors.Is(err, liner.ErrPromptAborted):
		return "", errDropped
	case errors.Is(err, liner.ErrInternal): // a broken escape sequence took the line's end
		e.write("\n")
		return "", errDropped
	case err != nil:
		e.write("\n")
	}
	return fromEditor(line), err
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
		line, err = e.edit(prompt)
	}()
	stop := e.feedLine(editing)
	<-editing.Done()
	if stop != nil {
		return "", stop
	}
	return line, err
}

// edit drops the line if liner fails on it, as its search does on some text that is not ASCII.
func (e *editor) edit(prompt string) (line string, err error) {
	defer func() {
		if recover() != nil {
			err = liner.ErrInternal
		}
	}()
	return e.liner.Prompt(prompt)
}

// feedLine passes keys to liner up to the one that ends the line. If the
// keyboard fails, it ends the line itself and returns the reason.
func (e *editor) feedLine(editing context.Context) error {
	for untouched := true; ; untouched = false {
		keys, err := e.keys.take(editing)
		if editing.Err() != nil {
			e.keys.queue = append(keys[:len(keys):len(keys)], e.keys.queue...)
			e.write(plainPastes)
			return nil
		}
		if err != nil {
			keys = []key{{c: ctrlC}}
		}
		last := keys[len(keys)-1]
		ends := last.c == '\n' || last == key{c: ctrlC} || last == key{c: ctrlD} && untouched && len(keys) == 1
		if ends {
			e.write(plainPastes)
		}
		if last == (key{c: ctrlZ}) {
			e.send(keys[:len(keys)-1])
			e.suspend()
			_, _ = io.WriteString(e.feed, redrawKey)
		} else if e.send(keys); ends {
			return err
		}
	}
}

func (e *editor) send(keys []key) {
	var text strings.Builder
	for _, key := range keys {
		if key.c == '\n' || !key.literal && unicode.IsControl(key.c) {
			text.WriteRune(key.c)
		} else {
			text.WriteString(toEditor(string(key.c)))
		}
	}
	_, _ = io.WriteString(e.feed, text.String()) // both ends of the pipe stay open
}

// completeHeld applies a completer to a line as liner holds it.
func completeHeld(line []rune, cursor int, complete completer) (head string, candidates []string, tail string) {
	typed := fromEditor(string(line[:cursor]))
	replaced, candidates := complete(typed)
	if hidden := len(candidates) - maxCandidates + 1; hidden > 1 {
		shared := commonPrefix(candidates[0], candidates[len(candidates)-1])
		candidates = append(candidates[:maxCandidates-1], fmt.Sprintf("%s…(%d more)", shared, hidden))
	}
	for i, candidate := range candidates {
		candidates[i] = toEditor(candidate)
	}
	return toEditor(typed[:len(typed)-replaced]), candidates, string(line[cursor:])
}

func commonPrefix(a, b string) string {
	for i, c := range a {
		if !strings.HasPrefix(b[i:], string(c)) {
			return a[:i]
		}
	}
	return a
}
