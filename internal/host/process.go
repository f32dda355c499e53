package host

import (
	"cmp"
	"errors"
	"io"
	"net"
	"os"
	"os/exec"
	"runtime"
	"syscall"
	"time"

	"github.com/mnml/mnml/value"
)

// Program is a program to start. No shell sees its arguments.
type Program struct {
	Path string // one with no folder in it is looked for in PATH
	Args []string
	Env  []string // NAME=VALUE; nil to inherit what the grants allow
}

// child is a process that was started and has not been waited for.
type child struct {
	process *os.Process
	exit    *task[int]
}

// gracePeriod is how long a child has to clean up before it is killed.
const gracePeriod = 40 * time.Millisecond

// Close ends the child if it is still running.
func (c *child) Close() error {
	if c.exit.finished() || c.process.Signal(syscall.SIGTERM) == nil && c.exit.finishesWithin(gracePeriod) {
		return nil
	}
	err := c.process.Kill()
	c.exit.finishesWithin(gracePeriod) // Its output is copied until it has exited.
	return err
}

// command prepares a program to read the current input and to write to two outputs. Call done when it has started.
func (h *Host) command(p Program, action string, out, errOut *Output) (cmd *exec.Cmd, done func()) {
	h.needProcesses(action + " " + p.Path)
	cmd = exec.Command(h.ExpandHome(p.Path), p.Args...)
	if cmd.Err != nil {
		panic(Failure(cmd.Err, "cannot %s %s", action, p.Path))
	}
	if cmd.Env = p.Env; p.Env == nil && !h.Environment {
		cmd.Env = []string{}
	}
	// A grandchild may hold the output open for good. Copying that to a Go writer ends soon after the child.
	cmd.WaitDelay = time.Second
	h.Flush()
	var streams childStreams
	if file := streams.input(h.In, h.descriptors().inputAt(0)); file != nil {
		cmd.Stdin = file
	}
	cmd.Stdout, cmd.Stderr = streams.output(out), streams.output(errOut)
	if streams.err != nil {
		streams.copies.close()
		panic(Failure(streams.err, "cannot %s %s", action, p.Path))
	}
	return cmd, streams.copies.close
}

// childStreams turns a program's streams into a child's standard ones.
type childStreams struct {
	copies openFiles // A child can be given a socket only as a copy that is a file.
	err    error
}

// input returns the first of the inputs that is a file or a socket, or nil. No other
// is given to a child, since copying from it would take what the program has yet to read.
func (s *childStreams) input(choices ...*Input) *os.File {
	for _, in := range choices {
		switch reader := in.source.reader.(type) {
		case *os.File:
			in.rewind()
			return reader
		case *net.TCPConn:
			in.host.markBlocking(reader)
			return s.socket(reader)
		}
	}
	return nil
}

func (s *childStreams) output(out *Output) io.Writer {
	out.blocking = true
	if conn, ok := out.writer.(*net.TCPConn); ok {
		return s.socket(conn)
	}
	return out.writer
}

// markBlocking notes that writes to a socket block, as they do once a child has it, even only as its input.
func (h *Host) markBlocking(conn *net.TCPConn) {
	for _, s := range h.descriptors().streams {
		if s != nil && s.closer == io.Closer(conn) {
			s.out.blocking = true
		}
	}
}

func (s *childStreams) socket(conn *net.TCPConn) *os.File {
	if !canShareSockets {
		s.err = errors.New(runtime.GOOS + " cannot give a child a socket as a standard stream")
		return nil
	}
	file, err := conn.File()
	if err != nil {
		s.err = err
		return nil
	}
	s.copies = append(s.copies, file)
	return file
}

// openFiles are files that are closed together. Nothing is buffered for them.
type openFiles []*os.File

func (files *openFiles) close() {
	for _, file := range *files {
		_ = file.Close()
	}
	*files = nil
}

func (h *Host) startChild(cmd *exec.Cmd) (*child, error) {
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	return &child{cmd.Process, start(h, func() (int, error) {
		if err := cmd.Wait(); cmd.ProcessState == nil {
			return 0, err
		}
		return exitStatus(cmd.ProcessState), nil
	})}, nil
}

func (h *Host) awaitExit(c *child) int {
	if h.interpreter.Await(c.exit.done); c.exit.err != nil {
		panic(Failure(c.exit.err, "cannot wait for process %d", c.process.Pid))
	}
	return c.exit.result
}

// Spawn starts a program, and returns its process id.
func (h *Host) Spawn(p Program) int {
	cmd, done := h.command(p, "start", h.Out, h.descriptors().outputAt(2))
	defer done()
	c, err := h.startChild(cmd)
	if err != nil {
		panic(Failure(err, "cannot start %s", p.Path))
	}
	if h.children == nil {
		h.children = map[int]*child{}
	}
	if h.children[c.process.Pid] = c; !h.AllowExec {
		h.own(c)
	}
	return c.process.Pid
}

func (h *Host) spawned(pid int, action string) *child {
	c := h.children[pid]
	if c == nil {
		panic(value.Errorf(value.IOError, "cannot %s process %d: spawn did not start it, or it has been waited for", action, pid))
	}
	return c
}

// Kill sends a signal to a child that Spawn started, and reports false if that has ended already.
func (h *Host) Kill(pid int, signal syscall.Signal) bool {
	h.needProcesses("send a signal")
	c := h.spawned(pid, "signal")
	h.Flush()
	err := signalProcess(c.process, signal)
	if err != nil && !errors.Is(err, os.ErrProcessDone) && !c.exit.finished() {
		panic(Failure(err, "cannot signal process %d", pid))
	}
	return err == nil
}

// Wait waits for a child that Spawn started, and returns its exit status.
func (h *Host) Wait(pid int) int {
	c := h.spawned(pid, "wait for")
	h.Flush()
	status := h.awaitExit(c)
	delete(h.children, pid)
	h.disown(c)
	return status
}

// Run runs a program to its end, passes on each line of its output, and returns its exit status.
// If the program that called it is stopped, so is the child.
func (h *Host) Run(p Program, each func(line string)) int {
	cmd, done := h.command(p, "run", h.descriptors().noOutput, h.descriptors().outputAt(2))
	defer done()
	r, w, err := os.Pipe()
	if err != nil {
		panic(Failure(err, "cannot run %s", p.Path))
	}
	defer func() { _ = r.Close() }()
	cmd.Stdout = w
	c, err := h.startChild(cmd)
	if _ = w.Close(); err != nil {
		panic(Failure(err, "cannot run %s", p.Path))
	}
	defer func() { _ = c.Close() }()
	output := h.NewInput("the output of "+p.Path, r)
	for line, ok := output.ReadLine(); ok; line, ok = output.ReadLine() {
		each(line)
	}
	return h.awaitExit(c)
}

// Exec replaces the process with a program. If it returns, that is with the error to raise.
func (h *Host) Exec(p Program) *value.Error {
	if h.needProcesses("exec " + p.Path); !h.AllowExec {
		return value.Errorf(value.IOError, "cannot exec %s: that would replace the program that embeds mnml; use run or spawn", p.Path)
	}
	cmd, done := h.command(p, "exec", h.Out, h.descriptors().outputAt(2))
	defer done()
	null, err := os.OpenFile(os.DevNull, os.O_RDWR, 0)
	if err == nil {
		defer func() { _ = null.Close() }()
		var streams [3]*os.File
		streams[0], _ = cmd.Stdin.(*os.File)
		streams[1], _ = cmd.Stdout.(*os.File)
		streams[2], _ = cmd.Stderr.(*os.File)
		for i, file := range streams {
			streams[i] = cmp.Or(file, null)
		}
		err = replaceProcess(cmd.Path, cmd.Args, cmd.Environ(), streams)
	}
	return Failure(err, "cannot exec %s", p.Path)
}
