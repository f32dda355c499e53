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

// Keys.
const (
	ctrlC = 0x03
	ctrlD = 0x04
	ctrlZ = 0x1a
)

// A terminal in bracketed paste mode puts these around what is pasted.
const (
	pasteStart = "\x1b[200~"
	pasteEnd   = "\x1b[201~"
)

// Other terminals give a paste away by its speed. A read of longBurst bytes is
// taken to be a part of one, whose rest follows within burstGap.
const (
	longBurst = 512
	burstGap  = 50 * time.Millisecond
)

// key is a character from the terminal. Every line end is \n.
type key struct {
	c       rune
	literal bool // it was pasted, so it is text even if it is a tab
}

// keyboard tells what is typed from what is pasted. It reads through the
// program's standard input, so that the two never compete for a line.
type keyboard struct {
	m       *machine.Machine
	partial []byte // the start of a character or of a paste mark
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
		more, _ = k.read(soon) // a lasting error comes again at the next read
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
	rest := append(k.partial, burst...)
	for len(rest) > 0 && utf8.FullRune(rest) {
		head := string(rest[:min(len(rest), len(pasteStart))])
		if head == pasteStart || head == pasteEnd {
			k.pasting, rest = head == pasteStart, rest[len(head):]
			continue
		}
		if strings.HasPrefix(pasteStart, head) || strings.HasPrefix(pasteEnd, head) {
			break
		}
		c, size := value.DecodeChar(head)
		if rest = rest[size:]; c == ctrlC && len(rest) == 0 {
			k.pasting = false // the way out of a paste whose end was lost
		}
		k.push(c, k.pasting || c == '\t' && tabsAreText)
	}
	k.partial = bytes.Clone(rest)
}

func (k *keyboard) push(c rune, literal bool) {
	endsCRLF := c == '\n' && k.afterCR
	if k.afterCR = c == '\r'; k.afterCR {
		c = '\n'
	}
	if !endsCRLF {
		k.queue = append(k.queue, key{c, literal})
	}
}
