package host

import (
	"io/fs"
	"os"

	"github.com/mnml/mnml/value"
)

// Restore undoes a change of the current input or output, and flushes and closes what was opened for it.
type Restore func()

// standardPath returns the descriptor that a path such as /dev/stderr names, on any system.
func standardPath(name string) (fd int, ok bool) {
	switch name {
	case "/dev/stdin":
		return 0, true
	case "/dev/stdout":
		return 1, true
	case "/dev/stderr":
		return 2, true
	}
	return noDescriptor, false
}

// followedInput returns the descriptor that the current input stands for, if a caller has not replaced it.
func (h *Host) followedInput() int {
	if h.In != h.descriptors().inputAt(h.inFD) {
		return noDescriptor
	}
	return h.inFD
}

func (h *Host) switchInput(in *Input, fd int) Restore {
	previous, previousFD, followed := h.In, h.inFD, h.followedInput()
	h.In, h.inFD = in, fd
	return func() {
		if h.In, h.inFD = previous, previousFD; followed != noDescriptor {
			h.In = h.descriptors().inputAt(followed)
		}
	}
}

// ReadFromDescriptor makes a descriptor the current input.
func (h *Host) ReadFromDescriptor(fd int) Restore {
	s := h.stream(fd)
	if s.listener != nil {
		panic(value.Errorf(value.IOError, "descriptor %d listens: read from one that accept returns", fd))
	}
	if s.in == nil {
		panic(value.Errorf(value.IOError, "descriptor %d is not open for reading", fd))
	}
	return h.switchInput(s.in, fd)
}

// ReadFromFile makes a file the current input.
func (h *Host) ReadFromFile(name string) Restore {
	if fd, ok := standardPath(name); ok {
		return h.ReadFromDescriptor(fd)
	}
	file := h.openToRead(name)
	in := h.NewInput(name, file)
	restore := h.switchInput(in, noDescriptor)
	return func() {
		restore()
		in.close()
		_ = file.Close()
	}
}

func (h *Host) switchOutput(out *Output, fd int) Restore {
	previous, previousFD := h.Out, h.outFD
	h.Out, h.outFD = out, fd
	return func() {
		left := h.Out
		if h.Out, h.outFD = previous, previousFD; previousFD != noDescriptor {
			h.Out = h.descriptors().outputAt(previousFD)
		}
		left.rest()
	}
}

// WriteToDescriptor makes a descriptor the current output.
func (h *Host) WriteToDescriptor(fd int) Restore {
	s := h.stream(fd)
	if s.out == nil {
		panic(value.Errorf(value.IOError, "descriptor %d is not open for writing", fd))
	}
	h.Out.rest()
	return h.switchOutput(s.out, fd)
}

// WriteToFile makes a file the current output. It is emptied first, unless appending.
func (h *Host) WriteToFile(name string, appending bool) Restore {
	if fd, ok := standardPath(name); ok {
		return h.WriteToDescriptor(fd)
	}
	h.needToWrite("write " + name)
	h.Out.rest()
	flags := os.O_WRONLY | os.O_CREATE | os.O_TRUNC
	if appending {
		flags = os.O_WRONLY | os.O_CREATE | os.O_APPEND
	}
	file, err := h.openSystemFile(h.ExpandHome(name), flags)
	if err != nil {
		panic(Failure(err, "cannot write %s", name))
	}
	s := &stream{out: h.newOutput(name, file), closer: file}
	info, err := file.Stat()
	s.out.quits, s.out.unbuffered = true, err == nil && info.Mode()&fs.ModeCharDevice != 0
	restore := h.switchOutput(s.out, noDescriptor)
	return func() {
		defer func() { _ = file.Close() }() // in case the flush fails
		restore()
		h.release(s)
	}
}
