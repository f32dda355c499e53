package repl

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

// The file starts with historyHeader, and has an entry on each further line;
// docs/repl.md has the format. It is only ever appended to, an entry with each
// write, so any number of REPLs can share it without a lock.
const (
	historyHeader = "# mnml history 1\n"
	historyTail   = 4 << 20 // how many bytes at its end are read
)

// history is the file in which entries outlive the REPL.
type history struct {
	path     string // "" once the file has proved unusable
	last     string
	complain func(problem error)
}

func newHistory(complain func(problem error)) *history {
	h := &history{complain: complain}
	dir, err := stateDir()
	h.path = filepath.Join(dir, "mnml", "history")
	h.check(err)
	return h
}

func stateDir() (string, error) {
	if dir := os.Getenv("XDG_STATE_HOME"); filepath.IsAbs(dir) {
		return dir, nil
	}
	if runtime.GOOS == "windows" {
		return os.UserCacheDir() // %LocalAppData%
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, ".local", "state"), err
}

// check tells of the first problem, and then leaves the file alone.
func (h *history) check(problem error) {
	if problem != nil && h.path != "" {
		h.path = ""
		h.complain(problem)
	}
}

// load returns the latest entries, oldest first.
func (h *history) load() (entries []string) {
	text, err := h.readTail()
	if !errors.Is(err, fs.ErrNotExist) {
		h.check(err)
	}
	unescape := strings.NewReplacer(`\\`, `\`, `\n`, "\n", `\r`, "\r", `\t`, "\t", `\#`, "#")
	for line := range strings.Lines(text) {
		if line = strings.TrimRight(line, "\r\n"); line != "" && line[0] != '#' {
			h.last = unescape.Replace(line)
			entries = append(entries, h.last)
		}
	}
	return entries
}

func (h *history) readTail() (string, error) {
	f, err := os.Open(h.path)
	if err != nil {
		return "", err
	}
	defer func() { _ = f.Close() }()
	size, err := checkedSize(f)
	if err != nil {
		return "", err
	}
	tail, err := io.ReadAll(io.NewSectionReader(f, max(size-historyTail, 0), min(size, historyTail)))
	_, whole, _ := strings.Cut(string(tail), "\n") // The first line is the header, or only the end of an entry.
	return whole, err
}

// checkedSize returns the size of a file that is empty or in this format.
func checkedSize(f *os.File) (int64, error) {
	info, err := f.Stat()
	if err != nil || info.Size() == 0 {
		return 0, err
	}
	start := make([]byte, len(historyHeader))
	if _, err := f.ReadAt(start, 0); err != nil && !errors.Is(err, io.EOF) {
		return 0, err
	}
	if strings.Replace(string(start), "\r", "\n", 1) != historyHeader {
		return 0, fmt.Errorf("%s does not start with %q", f.Name(), strings.TrimSpace(historyHeader))
	}
	return info.Size(), nil
}

// add saves an entry, unless it repeats the one before.
func (h *history) add(entry string) {
	if h.path == "" || entry == h.last {
		return
	}
	h.last = entry
	line := strings.NewReplacer(`\`, `\\`, "\n", `\n`, "\r", `\r`, "\t", `\t`).Replace(entry)
	if line[0] == '#' {
		line = `\` + line
	}
	h.check(h.appendLine(line + "\n"))
}

func (h *history) appendLine(line string) (err error) {
	if err := os.MkdirAll(filepath.Dir(h.path), 0o700); err != nil {
		return err
	}
	f, err := os.OpenFile(h.path, os.O_RDWR|os.O_APPEND|os.O_CREATE, 0o600)
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, f.Close()) }()
	size, err := checkedSize(f)
	if err != nil {
		return err
	}
	if last := make([]byte, 1); size == 0 {
		line = historyHeader + line // If two REPLs do this at once, the second header is a comment.
	} else if _, err := f.ReadAt(last, size-1); err != nil || last[0] != '\n' {
		line = "\n" + line
	}
	_, err = f.WriteString(line)
	return err
}
