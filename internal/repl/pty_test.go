//go:build linux

package repl_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"github.com/mnml/mnml/internal/testbin"
)

// hangGuard only ends a wait that would otherwise never end.
const hangGuard = 90 * time.Second

const (
	ctrlA = "\x01"
	ctrlC = "\x03"
	ctrlD = "\x04"
	ctrlP = "\x10"
	ctrlR = "\x12"
	ctrlU = "\x15"
	ctrlZ = "\x1a"
)

func bracketed(text string) string { return "\x1b[200~" + text + "\x1b[201~" }

// setup is how a test starts the binary.
type setup struct {
	args   []string
	env    []string
	home   string // also the working directory
	files  map[string]string
	width  int // 0 is 80, and -1 a terminal that does not know its size
	adjust func(*exec.Cmd)
}

// tty is the real binary on a pseudo-terminal.
type tty struct {
	t *testing.T
	screen
	home          string
	cmd           *exec.Cmd
	master, slave *os.File
	mode          unix.Termios // before the binary started
	output        chan []byte
}

func openPTY(t *testing.T, width int) (master, slave *os.File) {
	fd, err := unix.Open("/dev/ptmx", unix.O_RDWR|unix.O_NOCTTY|unix.O_CLOEXEC|unix.O_NONBLOCK, 0)
	require.NoError(t, err)
	require.NoError(t, unix.IoctlSetPointerInt(fd, unix.TIOCSPTLCK, 0))
	require.NoError(t, unix.IoctlSetWinsize(fd, unix.TIOCSWINSZ, &unix.Winsize{Row: 24, Col: uint16(width)}))
	number, err := unix.IoctlGetUint32(fd, unix.TIOCGPTN)
	require.NoError(t, err)
	master = os.NewFile(uintptr(fd), "master")
	slave, err = os.OpenFile(fmt.Sprintf("/dev/pts/%d", number), os.O_RDWR|unix.O_NOCTTY, 0)
	require.NoError(t, err)
	t.Cleanup(func() { _, _ = slave.Close(), master.Close() })
	return master, slave
}

// launch starts the binary, and waits for nothing.
func launch(t *testing.T, s setup) *tty {
	t.Helper()
	p := &tty{t: t, home: s.home, output: make(chan []byte, 1<<16)}
	if p.home == "" {
		p.home = t.TempDir()
	}
	for name, text := range s.files {
		path := filepath.Join(p.home, name)
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o700))
		require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	}
	if p.width = s.width; s.width <= 0 {
		p.width = 80
	}
	if s.width < 0 {
		p.master, p.slave = openPTY(t, 0)
	} else {
		p.master, p.slave = openPTY(t, p.width)
	}
	p.mode = p.currentMode()

	p.cmd = testbin.Command(t, s.args...)
	p.cmd.Env = append(append(p.cmd.Env, "TERM=xterm", "NO_COLOR=", "XDG_STATE_HOME=", "HOME="+p.home), s.env...)
	p.cmd.Dir, p.cmd.Stdin, p.cmd.Stdout, p.cmd.Stderr = p.home, p.slave, p.slave, p.slave
	p.cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	if s.adjust != nil {
		s.adjust(p.cmd)
	}
	require.NoError(t, p.cmd.Start())
	t.Cleanup(func() { _, _ = p.cmd.Process.Kill(), p.cmd.Wait() })
	go p.pump()
	return p
}

// start starts the binary, and waits for its first prompt.
func start(t *testing.T, s setup) *tty {
	t.Helper()
	p := launch(t, s)
	p.awaitPrompt(0)
	return p
}

func (p *tty) pump() {
	defer close(p.output)
	for {
		data := make([]byte, 1<<14)
		n, err := p.master.Read(data)
		if err != nil {
			return
		}
		p.output <- data[:n]
	}
}

func (p *tty) currentMode() unix.Termios {
	mode, err := unix.IoctlGetTermios(int(p.slave.Fd()), unix.TCGETS)
	require.NoError(p.t, err)
	return *mode
}

func (p *tty) send(keys string) {
	_, err := p.master.WriteString(keys)
	require.NoError(p.t, err)
}

func (p *tty) await(what string, happened func() bool) {
	p.t.Helper()
	for guard := time.After(hangGuard); !happened(); {
		select {
		case data, open := <-p.output:
			if !open && !happened() {
				p.t.Fatalf("the terminal closed before %s:\n%s", what, p.text(0))
			}
			p.write(data)
		case <-guard:
			p.t.Fatalf("still waiting for %s:\n%s", what, p.text(0))
		}
	}
}

// see waits until the screen shows a text.
func (p *tty) see(text string) {
	p.t.Helper()
	p.await(fmt.Sprintf("%q", text), func() bool { return strings.Contains(p.text(0)+"\n", text) })
}

// edits waits until the line being edited is this one.
func (p *tty) edits(line string) {
	p.t.Helper()
	p.await(fmt.Sprintf("the line %q", line), func() bool { return string(p.line(0)) == line })
}

func (p *tty) awaitPrompt(after int) {
	p.t.Helper()
	p.await("a prompt", func() bool { return p.prompts > after && p.endsInPrompt() })
}

// press sends keys, and returns what is shown between their line and the next prompt.
func (p *tty) press(keys string) string {
	p.t.Helper()
	row, prompts := p.row, p.prompts
	p.send(keys)
	p.awaitPrompt(prompts)
	shown := p.text(row + 1)
	return shown[:max(strings.LastIndexByte(shown, '\n'), 0)]
}

// enter types lines one by one, and returns the answer to the last.
func (p *tty) enter(lines ...string) (answer string) {
	p.t.Helper()
	for _, line := range lines {
		answer = p.press(line + "\r")
	}
	return answer
}

// exit waits for the binary to end, checks that it left the terminal as it found it, and returns its status.
func (p *tty) exit() int {
	p.t.Helper()
	_ = p.cmd.Wait()
	require.Equal(p.t, p.mode, p.currentMode(), "the terminal's mode")
	const end = "[the end]"
	_, err := p.slave.WriteString(end)
	require.NoError(p.t, err)
	p.see(end)
	require.False(p.t, p.bracketing, "bracketed paste is still on")
	return p.cmd.ProcessState.ExitCode()
}

// onBothEvaluators runs a test with the flags of each.
func onBothEvaluators(t *testing.T, test func(t *testing.T, flags []string)) {
	t.Run("default", func(t *testing.T) { test(t, nil) })
	t.Run("crawl", func(t *testing.T) { test(t, []string{"--crawl"}) })
}
