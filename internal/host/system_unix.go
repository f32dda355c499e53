//go:build unix

package host

import (
	"errors"
	"io/fs"
	"os"
	"runtime"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

const (
	canPoll         = true
	canShareSockets = true
)

// poll waits until one of the descriptors is ready, for no longer than limit, and marks those that are.
func poll(watches []*watch, limit time.Duration) {
	fds := make([]unix.PollFd, len(watches))
	for i, w := range watches {
		fds[i] = unix.PollFd{Fd: int32(w.fd), Events: unix.POLLIN}
		if w.writing {
			fds[i].Events = unix.POLLOUT
		}
	}
	_, err := unix.Poll(fds, int(limit.Milliseconds()))
	for errors.Is(err, unix.EINTR) {
		_, err = unix.Poll(fds, 0)
	}
	for i, w := range watches {
		w.ready = fds[i].Revents != 0
		if err != nil || fds[i].Revents&unix.POLLNVAL != 0 { // macOS cannot poll some devices.
			w.fd, w.ready = noDescriptor, false
		}
	}
}

// safePipeWrite is how much can be written without blocking once poll has called a pipe writable.
func safePipeWrite() int {
	if runtime.GOOS == "linux" {
		return 4096
	}
	return 512
}

func isClosedPipe(err error) bool { return errors.Is(err, syscall.EPIPE) }

func isOtherDevice(err error) bool { return errors.Is(err, syscall.EXDEV) }

// SignalNamed returns the signal with a name such as SIGTERM, or 0.
func SignalNamed(name string) syscall.Signal { return unix.SignalNum(name) }

func signalProcess(process *os.Process, signal syscall.Signal) error { return process.Signal(signal) }

// releaseOpen ends an open of a named pipe that waits for the other end.
func releaseOpen(name string) {
	if file, err := os.OpenFile(name, os.O_RDWR|syscall.O_NONBLOCK, 0); err == nil {
		_ = file.Close()
	}
}

// copyOwner gives a file the owner and the group of another, as far as the user may.
func copyOwner(file *os.File, from fs.FileInfo) {
	if stat, ok := from.Sys().(*syscall.Stat_t); ok && file.Chown(int(stat.Uid), int(stat.Gid)) != nil {
		_ = file.Chown(-1, int(stat.Gid))
	}
}

// compareOwners tells whether a file has the user and the group of another.
func compareOwners(file *os.File, other fs.FileInfo) (sameUser, sameGroup bool) {
	info, err := file.Stat()
	theirs, known := other.Sys().(*syscall.Stat_t)
	if err != nil || !known {
		return false, false
	}
	ours := info.Sys().(*syscall.Stat_t)
	return ours.Uid == theirs.Uid, ours.Gid == theirs.Gid
}

// duplicate returns a file that shares its position with one of the system's descriptors.
func duplicate(fd int, name string) (*os.File, error) {
	copied, err := unix.FcntlInt(uintptr(fd), unix.F_DUPFD_CLOEXEC, 3)
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(copied), name), nil
}

func exitStatus(state *os.ProcessState) int {
	if status, ok := state.Sys().(syscall.WaitStatus); ok && status.Signaled() {
		return 128 + int(status.Signal())
	}
	return state.ExitCode()
}

// replaceProcess runs a program in place of this one, with the given files as
// its standard streams. If that fails, the process is left as it was.
func replaceProcess(path string, args, env []string, streams [3]*os.File) error {
	var wanted, saved [3]int
	for fd, file := range streams {
		var err error
		if wanted[fd], err = unix.FcntlInt(file.Fd(), unix.F_DUPFD_CLOEXEC, 3); err != nil {
			return err
		}
		defer func() { _ = unix.Close(wanted[fd]) }()
		if saved[fd], err = unix.FcntlInt(uintptr(fd), unix.F_DUPFD_CLOEXEC, 3); err != nil {
			return err
		}
		defer func() {
			_ = unix.Dup2(saved[fd], fd)
			_ = unix.Close(saved[fd])
		}()
	}
	for fd := range streams {
		if err := unix.Dup2(wanted[fd], fd); err != nil {
			return err
		}
	}
	return syscall.Exec(path, args, env)
}
