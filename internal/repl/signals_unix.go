//go:build unix

package repl

import (
	"os"
	"os/signal"
	"slices"
	"syscall"
	"time"

	"github.com/peterh/liner"
)

// guard restores the terminal before a signal ends the process, until the returned function is called.
func (t *terminal) guard() (stop func()) {
	fatal := append(slices.DeleteFunc([]os.Signal{syscall.SIGHUP}, signal.Ignored), syscall.SIGTERM, syscall.SIGQUIT)
	return onSignal(func(sig os.Signal) {
		t.write(plainPastes + "\n")
		_ = t.cooked.ApplyMode()
		signal.Reset(sig)
		_ = syscall.Kill(os.Getpid(), sig.(syscall.Signal))
	}, fatal...)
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
	case <-time.After(time.Second): // without a shell to resume it, the process is not stopped
	}
	_ = editing.ApplyMode()
	t.write(bracketPastes)
}
