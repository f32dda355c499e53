package repl

import (
	"context"
	"io"
	"slices"
	"strings"
	"time"
)

// feeder passes the keys of one line to liner, which runs on another goroutine.
type feeder struct {
	*editor
	editing context.Context // done when liner has returned
	search  *search         // nil unless a Ctrl-R is in progress
	gaveUp  bool
}

// feedLine passes on keys up to the one that ends the line. If the keyboard
// fails, it ends the line itself and returns the reason.
func (f *feeder) feedLine() error {
	for untouched := true; ; untouched = false {
		keys, err := f.keys.take(f.editing)
		if f.editing.Err() != nil {
			f.keys.queue = append(slices.Clip(keys), f.keys.queue...)
			f.write(plainPastes)
			return nil
		}
		if err != nil {
			keys = []key{{c: ctrlC}}
		}
		last := keys[len(keys)-1]
		ends := last.c == '\n' || last == key{c: ctrlC} || last == key{c: ctrlD} && untouched && len(keys) == 1
		if ends {
			f.write(plainPastes)
		}
		if last == (key{c: ctrlZ}) {
			f.press(keys[:len(keys)-1])
			f.suspend()
			f.send(redrawKey)
		} else if f.press(keys); ends {
			return err
		}
	}
}

// press gives each key to the search, if there is one that wants it, and otherwise to liner.
func (f *feeder) press(keys []key) {
	var text strings.Builder
	for _, k := range keys {
		switch {
		case f.search == nil && k == key{c: ctrlR}:
			f.send(text.String())
			text.Reset()
			f.search = &search{entries: f.entries, found: -1}
			f.rewrite(func(line editLine) editLine {
				f.search.before = line
				return line
			})
		case f.search == nil:
			text.WriteString(k.forLiner())
		case k == key{c: ctrlG}:
			f.endSearch(f.search.before)
		case !f.search.press(k):
			f.endSearch(f.search.result())
			text.WriteString(k.forLiner())
		}
	}
	if f.send(text.String()); f.search != nil {
		f.rewrite(func(editLine) editLine { return f.search.shown() })
	}
}

func (f *feeder) endSearch(result editLine) {
	f.search = nil
	f.rewrite(func(editLine) editLine { return result })
}

// send ignores errors: the pipe is only closed when liner has failed, which prompt reports.
func (f *feeder) send(text string) { _, _ = io.WriteString(f.feed, text) }

// rewrite changes the line that is being edited. The completer is the only
// place where liner allows that, so it sends a Tab, and waits until that has its effect.
func (f *feeder) rewrite(change func(editLine) editLine) {
	if f.editing.Err() != nil {
		return
	}
	changed := make(chan struct{})
	f.rewrites <- func(line editLine) editLine {
		defer close(changed)
		return change(line)
	}
	f.send(rewriteMark + "\t")
	if f.await(changed); f.editing.Err() != nil && len(f.rewrites) > 0 {
		<-f.rewrites // Liner returned first, and the next line must not get this change.
	}
}

// await waits for an event, or until liner returns. A liner that is stuck is given the end of its input.
func (f *feeder) await(event <-chan struct{}) {
	select {
	case <-event:
	case <-f.editing.Done():
	case <-time.After(linerTimeout):
		_, f.gaveUp = f.feed.Close(), true
		<-f.editing.Done()
	}
}
