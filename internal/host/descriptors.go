package host

import (
	"io"
	"os"

	"github.com/mnml/mnml/value"
)

const (
	noDescriptor = -1
	// maxDescriptors bounds the table. The system's own limit would not, since dup opens nothing.
	maxDescriptors = 1 << 16
)

// stream is what descriptors refer to. It is closed with the last of them.
type stream struct {
	in       *Input
	out      *Output
	listener *listener
	closer   io.Closer // nil for a standard stream, which is the host program's
	users    int
}

// table maps a program's descriptors to streams. The numbers are not the
// system's, so a program reaches nothing that it did not open itself.
type table struct {
	streams   []*stream
	firstFree int // no lower descriptor is free
	stdin     *stream
	noInput   *Input
	noOutput  *Output
}

func (h *Host) descriptors() *table {
	if h.table == nil {
		t := &table{
			stdin:    &stream{},
			noInput:  &Input{host: h, name: "the current input", end: errClosed},
			noOutput: &Output{host: h, name: "the current output", unbuffered: true},
		}
		t.streams = []*stream{t.stdin, {out: h.Stdout}, {out: h.Stderr}}
		h.table = t
	}
	h.table.stdin.in = h.Stdin // The field is exported, and may have been set since.
	return h.table
}

func (t *table) at(fd int) *stream {
	if fd < 0 || fd >= len(t.streams) {
		return nil
	}
	return t.streams[fd]
}

func (t *table) inputAt(fd int) *Input {
	if s := t.at(fd); s != nil && s.in != nil {
		return s.in
	}
	return t.noInput
}

func (t *table) outputAt(fd int) *Output {
	if s := t.at(fd); s != nil && s.out != nil {
		return s.out
	}
	return t.noOutput
}

func (h *Host) stream(fd int) *stream {
	s := h.descriptors().at(fd)
	if s == nil {
		panic(value.Errorf(value.IOError, "descriptor %d is not open", fd))
	}
	return s
}

// freeDescriptor returns the lowest descriptor that is not in use.
func (h *Host) freeDescriptor() int {
	t := h.descriptors()
	for t.at(t.firstFree) != nil {
		t.firstFree++
	}
	if t.firstFree >= maxDescriptors {
		panic(value.Errorf(value.IOError, "all %d descriptors are in use", maxDescriptors))
	}
	return t.firstFree
}

// add gives a new stream a descriptor.
func (h *Host) add(s *stream) int {
	h.own(s.closer)
	fd := h.freeDescriptor()
	h.set(fd, s)
	return fd
}

// set makes a descriptor refer to a stream, or to none. If the current input or output is that descriptor, it changes too.
func (h *Host) set(fd int, s *stream) {
	t := h.descriptors()
	old, inputFollows := t.at(fd), h.followedInput() == fd
	if old != nil && old.out == h.Out {
		h.Out.flushAndFree()
	}
	for len(t.streams) <= fd {
		t.streams = append(t.streams, nil)
	}
	if t.streams[fd] = s; s != nil {
		s.users++
	} else {
		t.firstFree = min(t.firstFree, fd)
	}
	if inputFollows {
		h.In = t.inputAt(fd)
	}
	if h.outFD == fd {
		h.Out = t.outputAt(fd)
	}
	if old != nil {
		h.release(old)
	}
}

func (h *Host) release(s *stream) {
	if s.users--; s.users > 0 || s.closer == nil {
		return
	}
	if s.in != nil {
		s.in.close()
	}
	if s.out != nil {
		s.out.close()
	}
	h.disown(s.closer)
	if err := s.closer.Close(); err != nil && s.out != nil { // Some file systems report a full disk only on a close.
		panic(Failure(err, "cannot close %s", s.out.name))
	}
}

// CloseDescriptor frees a descriptor.
func (h *Host) CloseDescriptor(fd int) {
	h.stream(fd)
	h.set(fd, nil)
}

// Dup makes the lowest free descriptor refer to the same stream as fd, and returns it.
func (h *Host) Dup(fd int) int {
	s, to := h.stream(fd), h.freeDescriptor()
	h.set(to, s)
	return to
}

// DupTo makes a descriptor refer to the same stream as fd, and closes what it referred to.
func (h *Host) DupTo(fd, to int) {
	s := h.stream(fd)
	if to < 0 || to >= maxDescriptors {
		panic(value.Errorf(value.IOError, "descriptors go from 0 to %d, so there is no %d", maxDescriptors-1, to))
	}
	h.set(to, s)
}

// Pipe opens a pipe, and returns the descriptors of its ends.
func (h *Host) Pipe() (read, write int) {
	h.needProcesses("make a pipe")
	r, w, err := os.Pipe()
	if err != nil {
		panic(Failure(err, "cannot make a pipe"))
	}
	h.own(w)
	return h.add(&stream{in: h.NewInput("a pipe", r), closer: r}), h.add(&stream{out: h.newOutput("a pipe", w), closer: w})
}
