//go:build !unix

package conform

import (
	"os"
	"os/exec"
)

// inOwnGroup does nothing where there are no process groups.
func inOwnGroup(*exec.Cmd) (endAll func()) { return func() {} }

// crashed reports whether the status is an exception's, and none that a program asks for.
func crashed(state *os.ProcessState) bool { return state.ExitCode() < 0 || state.ExitCode() > 255 }
