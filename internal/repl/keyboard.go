package repl

import (
	"bytes"
	"context"
	"io"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/value"
)

// The control keys that the prompt itself acts on, or translates others into.
const (
	ctrlA     = 0x01
	ctrlB     = 0x02
	ctrlC     = 0x03
	ctrlD     = 0x04
	ctrlE     = 0x05
	ctrlF     = 0x06
	ctrlG     = 0x07
	ctrlH     = 0x08
	ctrlN     = 0x0e
	ctrlP     = 0x10
	ctrlR     = 0x12
	ctrlS     = 0x13
	ctrlZ     = 0x1a
	escape    = 0x1b
	backspace = 0x7f
)

// A terminal in bracketed paste mode puts these around what is pasted.
const (
	pasteStart = "\x1b[200~"
	pasteEnd   = "\x1b[201~"
)

// On other terminals, a paste is known by its speed. A read of longBurst bytes
// is taken to be a part of one, whose rest follows within burstGap.
const (
	longBurst = 512
	burstGap  = 50 * time.Millisecond
)

// key is a character from the terminal. Every line end is \n.
type key struct {
	c       rune
	literal bool // it was pasted, so it is text even if it is a tab
	// sequence is how liner spells a key that is no character. Then c is escape. It is empty for Esc itself.
	sequence string
}

func (k key) forLiner() string {
	switch {
	case k.c == escape && !k.literal:
		return k.sequence
	case k.c == '\n' || !k.literal && unicode.IsControl(k.c):
		return string(k.c)
	}
	return toEditor(string(k.c))
}

// keyboard tells what is typed from what is pasted. It reads through the
// program's standard input, so that the two never compete for a line.
type keyboard struct {
	m       *machine.Machine
	partial []byte // the start of a character or of an escape sequence
	queue   []key
	pasting bool
	afterCR bool
}

func (k *keyboard) discard() { *k = keyboard{m: k.m} }

// take waits for keys, and returns those up to the first that may end a line.
func (k *keyboard) take(ctx context.Context) ([]key, error) {
	for len(k.queue) == 0 || k.pasting {
		burst, err := k.readBurst(ctx)
		if err != nil {
			return nil, err
		}
		k.decode(burst)
	}
	n := 1 + slices.IndexFunc(k.queue, func(key key) bool {
		return key.c == '\n' || !key.literal && (key.c == ctrlC || key.c == ctrlD || key.c == ctrlZ)
	})
	if n == 0 {
		n = len(k.queue)
	}
	keys := k.queue[:n]
	k.queue = k.queue[n:]
	return keys, nil
}

// takeLine returns a whole line of plain text, if one has arrived already.
func (k *keyboard) takeLine() (string, bool) {
	var line []byte
	for i, key := range k.queue {
		if key.c == '\n' {
			k.queue = k.queue[i+1:]
			return string(line), true
		}
		if unicode.IsControl(key.c) && !key.literal {
			break
		}
		line = value.AppendChar(line, key.c)
	}
	return "", false
}

// readBurst reads all of a paste while the terminal is raw: once a program
// runs, the terminal would echo the rest and cut its long lines.
func (k *keyboard) readBurst(ctx context.Context) ([]byte, error) {
	burst, err := k.read(ctx)
	for more := burst; len(more) >= longBurst && !bytes.HasSuffix(burst, []byte(pasteEnd)); {
		soon, cancel := context.WithTimeout(ctx, burstGap)
		more, _ = k.read(soon) // An error that lasts is met again by the next read.
		burst = append(burst, more...)
		cancel()
	}
	return burst, err
}

func (k *keyboard) read(ctx context.Context) (data []byte, _ error) {
	_, err := k.m.Run(ctx, func() value.Value {
		data = bytes.Clone(k.m.Host.Stdin.Peek(1))
		k.m.Host.Stdin.Skip(len(data))
		return value.Nil()
	})
	switch {
	case err != nil && err.Kind == value.Interrupt:
		k.discard()
		return []byte{ctrlC}, nil
	case err != nil:
		return nil, err
	case len(data) == 0:
		return nil, io.EOF
	}
	return data, nil
}

func (k *keyboard) decode(burst []byte) {
	// A person waits to see what a tab completes, so a tab with text right behind it is pasted.
	tabsAreText := len(burst) >= longBurst || bytes.ContainsAny(bytes.TrimRight(burst, "\t\r\n"), "\t\r\n")
	rest, afterEsc := append(k.partial, burst...), string(k.partial) == "\x1b"
	if afterEsc && len(burst) == 0 {
		return
	}
	for ; len(rest) > 0; afterEsc = false {
		size := k.decodeOne(rest, tabsAreText, afterEsc)
		if size == 0 {
			break
		}
		rest = rest[size:]
	}
	// An ESC alone is the key Esc. It is also kept, since the rest of a sequence may come late.
	if k.partial = bytes.Clone(rest); string(rest) == "\x1b" && !k.pasting {
		k.queue = append(k.queue, key{c: escape})
	}
}

// decodeOne acts on the first character or sequence, and returns its size, or 0 if it is not complete.
func (k *keyboard) decodeOne(rest []byte, tabsAreText, afterEsc bool) int {
	head := string(rest[:min(len(rest), len(pasteStart))])
	switch {
	case head == pasteStart || head == pasteEnd:
		k.pasting = head == pasteStart
		return len(head)
	case !utf8.FullRune(rest) || strings.HasPrefix(pasteStart, head) || strings.HasPrefix(pasteEnd, head):
		return 0
	case rest[0] == escape && !k.pasting:
		size := sequenceLength(rest)
		if size == 0 {
			return 0
		}
		if key, known := keyFor(string(rest[:size])); known {
			k.queue, k.afterCR = append(k.queue, key), false
		} else if afterEsc && utf8.RuneCount(rest[:size]) == 2 {
			return 1 // The character was typed after Esc, not with Alt.
		}
		return size
	}
	c, size := value.DecodeChar(head)
	if c == ctrlC && size == len(rest) {
		k.pasting = false // This is the way out of a paste whose end was lost.
	}
	k.push(c, k.pasting || c == '\t' && tabsAreText)
	return size
}

func (k *keyboard) push(c rune, literal bool) {
	endsCRLF := c == '\n' && k.afterCR
	if k.afterCR = c == '\r'; k.afterCR {
		c = '\n'
	}
	if !endsCRLF {
		k.queue = append(k.queue, key{c: c, literal: literal})
	}
}
