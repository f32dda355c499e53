//go:build unix

package conform

import (
	"os"
	"os/exec"
	"syscall"
)

// inOwnGroup has the end of a command's context also end all that it has started, as endAll does.
func inOwnGroup(cmd *exec.Cmd) (endAll func()) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	return func() { _ = cmd.Cancel() } // As a rule nothing is left to end.
}

// crashed reports whether a signal ended the command. A shell tells of that as a status of 128 more.
func crashed(state *os.ProcessState) bool {
	switch syscall.Signal(state.ExitCode() - 128) {
	case syscall.SIGSEGV, syscall.SIGBUS, syscall.SIGABRT, syscall.SIGILL, syscall.SIGFPE, syscall.SIGTRAP, syscall.SIGKILL:
		return true
	default:
		return !state.Exited()
	}
}
