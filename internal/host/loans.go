package host

import (
	"errors"
	"io"
	"net"
	"os"
	"runtime"
)

// loans hands streams to a child, and keeps the copies that sockets need for that.
type loans struct {
	copies []*os.File
	err    error
}

// input returns the first of the inputs that the system knows, or nil. The
// others stay with the program: to copy from one would take what it has not read yet.
func (l *loans) input(choices ...*Input) *os.File {
	for _, in := range choices {
		switch reader := in.source.reader.(type) {
		case *os.File:
			in.rewind()
			return reader
		case *net.TCPConn:
			in.host.markBlocking(reader)
			return l.socket(reader)
		}
	}
	return nil
}

func (l *loans) output(out *Output) io.Writer {
	out.blocking = true
	if conn, ok := out.writer.(*net.TCPConn); ok {
		return l.socket(conn)
	}
	return out.writer
}

// markBlocking notes that a socket's output changes its mode when its input is lent.
func (h *Host) markBlocking(conn *net.TCPConn) {
	for _, s := range h.descriptors().streams {
		if s != nil && s.closer == io.Closer(conn) {
			s.out.blocking = true
		}
	}
}

func (l *loans) socket(conn *net.TCPConn) *os.File {
	if !canShareSockets {
		l.err = errors.New(runtime.GOOS + " cannot give a child a socket as a standard stream")
		return nil
	}
	file, err := conn.File()
	if err != nil {
		l.err = err
		return nil
	}
	l.copies = append(l.copies, file)
	return file
}

func (l *loans) close() {
	for _, file := range l.copies {
		_ = file.Close()
	}
}
