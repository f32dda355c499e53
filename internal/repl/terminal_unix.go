//go:build unix

package repl

import (
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/peterh/liner"
	"golang.org/x/sys/unix"
)

// guard restores the terminal before SIGQUIT ends the process, until the returned function is called.
func (t *terminal) guard() (stop func()) {
	return onSignal(func(sig os.Signal) {
		t.write(plainPastes + "\n")
		_ = t.cooked.ApplyMode()
		signal.Reset(sig)
		_ = syscall.Kill(os.Getpid(), syscall.SIGQUIT)
	}, syscall.SIGQUIT)
}

// typedAhead returns the lines that wait on a cooked terminal, up to a Ctrl-D,
// which would be lost in the switch to raw mode.
func typedAhead() (keys []byte) {
	var line [4096]byte
	for {
		ready := []unix.PollFd{{Fd: int32(unix.Stdin), Events: unix.POLLIN}}
		if _, err := unix.Poll(ready, 0); err != nil || ready[0].Revents != unix.POLLIN {
			return keys
		}
		n, err := unix.Read(unix.Stdin, line[:])
		if err != nil {
			return keys
		} else if n == 0 {
			return append(keys, ctrlD)
		}
		keys = append(keys, line[:n]...)
	}
}

// suspend does what Ctrl-Z would, had liner not turned the terminal's signals off.
func (t *terminal) suspend() {
	editing, err := liner.TerminalMode()
	if err != nil {
		return
	}
	t.write(plainPastes)
	_ = t.cooked.ApplyMode()
	continued := make(chan os.Signal, 1)
	signal.Notify(continued, syscall.SIGCONT)
	defer signal.Stop(continued)
	_ = syscall.Kill(0, syscall.SIGTSTP)
	select {
	case <-continued:
	case <-time.After(time.Second): // The system does not stop a process that has no shell to resume it.
	}
	_ = editing.ApplyMode()
	t.write(bracketPastes)
}
