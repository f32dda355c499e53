package host

import (
	"io"
	"io/fs"
	"os"

	"github.com/mnml/mnml/value"
)

// Restore undoes a change of the current input or output, and flushes and closes what was opened for it.
type Restore func()

// followedInput returns the descriptor that the current input comes from. There is none if In has been set directly.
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
	if h.needToRead("read " + name); h.FS == nil {
		if _, descriptor := followLinks(h.ExpandHome(name)); descriptor.isStandard() {
			return h.ReadFromDescriptor(descriptor.number)
		}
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
		left.flushAndFree()
	}
}

// WriteToDescriptor makes a descriptor the current output.
func (h *Host) WriteToDescriptor(fd int) Restore {
	s := h.stream(fd)
	if s.out == nil {
		panic(value.Errorf(value.IOError, "descriptor %d is not open for writing", fd))
	}
	h.Out.flushAndFree()
	return h.switchOutput(s.out, fd)
}

// WriteToFile makes a file the current output. It is emptied first, unless appending.
func (h *Host) WriteToFile(name string, appending bool) Restore {
	if fd, ok := standardPath(name); ok {
		return h.WriteToDescriptor(fd)
	}
	h.needToWrite("write " + name)
	expanded := h.ExpandHome(name)
	_, descriptor := followLinks(expanded)
	if descriptor.isStandard() {
		return h.WriteToDescriptor(descriptor.number)
	}
	if h.Out.flushAndFree(); descriptor != nil {
		h.Stdout.Flush() // The descriptor may lead to the same place.
	}
	file, err := h.openToWrite(expanded, descriptor, appending)
	if err != nil {
		panic(Failure(err, "cannot write %s", name))
	}
	s := &stream{out: h.newOutput(name, file), closer: file}
	info, err := file.Stat()
	s.out.unbuffered = err == nil && info.Mode()&fs.ModeCharDevice != 0
	restore := h.switchOutput(s.out, noDescriptor)
	return func() {
		defer func() { _ = file.Close() }() // A failed flush must not leave the file open.
		restore()
		h.release(s)
	}
}

// openToWrite opens a file. If the path is that of a descriptor for a regular
// file, it empties nothing, and goes on where the other writers have got to.
func (h *Host) openToWrite(name string, descriptor *namedDescriptor, appending bool) (*os.File, error) {
	if info, err := os.Stat(name); descriptor != nil && descriptor.own && err == nil && info.Mode().IsRegular() {
		file, err := duplicate(descriptor.number, name)
		if err == nil && appending {
			_, _ = file.Seek(0, io.SeekEnd) // It cannot fail on a regular file.
		}
		return file, err
	}
	if appending || descriptor != nil {
		return h.openSystemFile(name, os.O_WRONLY|os.O_CREATE|os.O_APPEND)
	}
	return h.openSystemFile(name, os.O_WRONLY|os.O_CREATE|os.O_TRUNC)
}
