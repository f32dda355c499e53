package host

import (
	"cmp"
	"os"
	"os/exec"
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

// graceTime is how long a child has to clean up before it is killed.
const graceTime = 40 * time.Millisecond

// Close ends the child if it is still running.
func (c *child) Close() error {
	if c.exit.finished() || c.process.Signal(syscall.SIGTERM) == nil && c.exit.finishesWithin(graceTime) {
		return nil
	}
	err := c.process.Kill()
	c.exit.finishesWithin(graceTime) // until then its output may still be being copied
	return err
}

// command prepares a program to read the current input and to write to out. Call done when it has started.
func (h *Host) command(p Program, action string, out *Output) (cmd *exec.Cmd, done func()) {
	h.needProcesses(action + " " + p.Path)
	cmd = exec.Command(h.ExpandHome(p.Path), p.Args...)
	if cmd.Err != nil {
		panic(Failure(cmd.Err, "cannot %s %s", action, p.Path))
	}
	if cmd.Env = p.Env; p.Env == nil && !h.Environment {
		cmd.Env = []string{}
	}
	// What a child left running must not keep the copying to a host program's writer going.
	cmd.WaitDelay = time.Second
	h.Flush()
	var loans loans
	t := h.descriptors()
	if file := loans.input(h.In, t.inputAt(0)); file != nil {
		cmd.Stdin = file
	}
	cmd.Stdout, cmd.Stderr = loans.output(out), loans.output(t.outputAt(2))
	if loans.err != nil {
		loans.close()
		panic(Failure(loans.err, "cannot %s %s", action, p.Path))
	}
	return cmd, loans.close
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
	cmd, done := h.command(p, "start", h.Out)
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

// Wait waits for a child that Spawn started, and returns its exit status.
func (h *Host) Wait(pid int) int {
	c := h.children[pid]
	if c == nil {
		panic(value.Errorf(value.IOError, "cannot wait for process %d: spawn did not start it, or it has been waited for", pid))
	}
	h.Flush()
	status := h.awaitExit(c)
	delete(h.children, pid)
	h.disown(c)
	return status
}

// Run runs a program to its end, passes on each line of its output, and returns its exit status.
// If the program that called it is stopped, so is the child.
func (h *Host) Run(p Program, each func(line string)) int {
	cmd, done := h.command(p, "run", h.descriptors().noOutput)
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
	cmd, done := h.command(p, "exec", h.Out)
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
