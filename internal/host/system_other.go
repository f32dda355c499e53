//go:build !unix

package host

import (
	"errors"
	"io/fs"
	"os"
	"runtime"
	"syscall"
	"time"
)

// Without poll, a read that has begun tells when a stream is ready.
const (
	canPoll         = false
	canShareSockets = false
)

func poll([]*watch, time.Duration) {}

func safePipeWrite() int { return bufferSize }

func isClosedPipe(err error) bool {
	const brokenPipe, noData = syscall.Errno(109), syscall.Errno(232) // Windows' ERROR_BROKEN_PIPE and ERROR_NO_DATA
	return errors.Is(err, brokenPipe) || errors.Is(err, noData) || errors.Is(err, syscall.EPIPE)
}

func isOtherDevice(err error) bool {
	const notSameDevice = syscall.Errno(17) // Windows' ERROR_NOT_SAME_DEVICE
	return errors.Is(err, notSameDevice)
}

// SignalNamed returns the signal with a name such as SIGTERM, or 0.
func SignalNamed(name string) syscall.Signal {
	return map[string]syscall.Signal{"SIGTERM": syscall.SIGTERM, "SIGKILL": syscall.SIGKILL}[name]
}

// signalProcess can only kill, so that is also how a process is asked to end.
func signalProcess(process *os.Process, signal syscall.Signal) error {
	if signal == syscall.SIGTERM {
		return process.Kill()
	}
	return process.Signal(signal)
}

func releaseOpen(string) {}

func copyOwner(*os.File, fs.FileInfo) {}

func compareOwners(*os.File, fs.FileInfo) (sameUser, sameGroup bool) { return true, true }

func duplicate(int, string) (*os.File, error) { return nil, errors.ErrUnsupported }

func exitStatus(state *os.ProcessState) int { return state.ExitCode() }

func replaceProcess(string, []string, []string, [3]*os.File) error {
	return errors.New(runtime.GOOS + " cannot replace a process; use run or spawn")
}
