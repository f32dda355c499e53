package host

import (
	"io"
	"os"
	"time"

	"github.com/mnml/mnml/value"
)

// Job is a program to run to its end, and where what it writes goes.
type Job struct {
	Program                // its Env is added to what the child inherits
	Dir      string        // empty for the working directory
	Input    *string       // nil for the current input
	Timeout  time.Duration // 0 for none
	Out, Err func(piece []byte)
}

// Capture runs a job, and returns its exit status. It feeds the child and
// drains both its outputs at the same time, so no full pipe can block the two of them.
func (h *Host) Capture(job Job) int {
	none := h.descriptors().noOutput
	cmd, done := h.command(Program{Path: job.Path, Args: job.Args}, "run", none, none)
	defer done()
	if job.Dir != "" {
		cmd.Dir = h.ExpandHome(job.Dir)
		if info, err := os.Stat(cmd.Dir); err != nil || !info.IsDir() { // The system's error would seem to be about the program.
			panic(value.Errorf(value.IOError, "cannot run %s in %s: there is no such folder", job.Path, job.Dir))
		}
	}
	cmd.Env = append(cmd.Environ(), job.Env...)

	var ours, theirs openFiles
	defer ours.close()
	defer theirs.close()
	pipe := func() (r, w *os.File) {
		r, w, err := os.Pipe()
		if err != nil {
			panic(Failure(err, "cannot run %s", job.Path))
		}
		return r, w
	}
	drainTo := func(each func([]byte)) (*drain, *os.File) {
		r, w := pipe()
		ours, theirs = append(ours, r), append(theirs, w)
		return &drain{source: source{reader: r}, each: each}, w
	}
	var drains [2]*drain
	drains[0], cmd.Stdout = drainTo(job.Out)
	drains[1], cmd.Stderr = drainTo(job.Err)
	if job.Input != nil {
		r, w := pipe()
		cmd.Stdin, ours, theirs = r, append(ours, w), append(theirs, r)
		go feed(w, *job.Input)
	}
	c, err := h.startChild(cmd)
	if theirs.close(); err != nil {
		panic(Failure(err, "cannot run %s", job.Path))
	}
	defer func() { _ = c.Close() }()
	h.drainAll(job, drains, c)
	return h.awaitExit(c)
}

// feed ignores errors, since a child need not read all its input.
func feed(pipe *os.File, text string) {
	_, _ = io.WriteString(pipe, text)
	_ = pipe.Close()
}

// drain passes on one of a child's outputs, byte for byte.
type drain struct {
	source source
	each   func([]byte)
	ended  bool
}

// drainAll returns when the outputs have ended and the child has exited.
func (h *Host) drainAll(job Job, drains [2]*drain, c *child) {
	deadline, activity := time.Now().Add(job.Timeout), h.activityChannel()
	if job.Timeout > 0 {
		defer time.AfterFunc(job.Timeout, func() { notify(activity) }).Stop()
	}
	for !drains[0].ended || !drains[1].ended || !c.exit.finished() {
		if job.Timeout > 0 && !time.Now().Before(deadline) {
			panic(Failure(timeoutError(job.Timeout), "%s was ended", job.Path))
		}
		if tookOut, tookErr := drains[0].take(h), drains[1].take(h); !tookOut && !tookErr {
			h.interpreter.Await(activity)
		}
	}
}

// take passes on a piece if one has been read, and otherwise sees that a read is in progress.
func (d *drain) take(h *Host) bool {
	if d.ended {
		return false
	}
	if d.source.begin(h); !d.source.pending.finished() {
		return false
	}
	piece, err := d.source.fetch(h)
	if d.each(piece); err != nil && err != io.EOF {
		panic(Failure(err, "cannot read the output of a child"))
	}
	d.ended = err != nil
	return true
}
