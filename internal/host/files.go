package host

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
	"syscall"
)

// ExpandHome replaces a leading ~/ with the home folder, which is part of the environment.
func (h *Host) ExpandHome(name string) string {
	rest, found := strings.CutPrefix(name, "~/")
	if !found {
		return name
	}
	need(h.Environment, "the environment", "expand ~ in "+name)
	home, err := os.UserHomeDir()
	if err != nil {
		panic(Failure(err, "cannot expand ~ in %s", name))
	}
	return home + string(filepath.Separator) + rest
}

// inFS returns a path as an fs.FS spells it. A path that leads out of the FS does not exist.
func inFS(name string) (string, error) {
	clean := path.Clean(filepath.ToSlash(name))
	if name == "" || !fs.ValidPath(clean) {
		return "", fs.ErrNotExist
	}
	return clean, nil
}

// onPath applies one function or the other to a path, by where the readable files are.
func onPath[T any](h *Host, name string, granted func(fs.FS, string) (T, error), system func(string) (T, error)) (T, error) {
	if h.FS == nil {
		return system(h.ExpandHome(name))
	}
	clean, err := inFS(name)
	if err != nil {
		var none T
		return none, err
	}
	return granted(h.FS, clean)
}

// openSystemFile opens a file. For a named pipe or a device, that can wait.
func (h *Host) openSystemFile(name string, flags int) (*os.File, error) {
	open := func() (*os.File, error) { return os.OpenFile(name, flags, 0o666) }
	info, err := os.Stat(name)
	if err != nil || info.Mode().IsRegular() {
		return open()
	}
	return acquire(h, open, func() {
		if info.Mode()&fs.ModeNamedPipe != 0 {
			releaseOpen(name)
		}
	})
}

func (h *Host) openSystemToRead(name string) (fs.File, error) {
	need(h.Environment || !showsEnvironment(name), "the environment", "read "+name)
	return h.openSystemFile(name, os.O_RDONLY)
}

func (h *Host) openToRead(name string) fs.File {
	h.needToRead("read " + name)
	h.Out.flushAndFree() // The current output may be this very file.
	file, err := onPath(h, name, fs.FS.Open, h.openSystemToRead)
	if err != nil {
		panic(Failure(err, "cannot read %s", name))
	}
	if info, err := file.Stat(); err == nil && info.IsDir() {
		_ = file.Close()
		panic(Failure(errFolder, "cannot read %s", name))
	}
	return file
}

// ReadFile returns the bytes of a file, as they are.
func (h *Host) ReadFile(name string) []byte {
	file := h.openToRead(name)
	defer func() { _ = file.Close() }()
	in := h.NewInput(name, file)
	in.KeepBytes()
	in.bufferAll()
	if cap(in.buffer) > 2*len(in.buffer) { // A script's text is never freed, so it should waste nothing.
		return append(h.interpreter.NewBuffer(len(in.buffer)), in.buffer...)
	}
	return in.buffer
}

// Exists reports whether a path names a file or a folder.
func (h *Host) Exists(name string) bool {
	h.needToRead("look for " + name)
	_, err := onPath(h, name, fs.Stat, os.Stat)
	return err == nil
}

// Stat tells of a file, a folder or a link itself. It returns nil if nothing is there.
func (h *Host) Stat(name string) fs.FileInfo {
	h.needToRead("look at " + name)
	h.Out.flushAndFree()
	info, err := onPath(h, name, fs.Lstat, os.Lstat)
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) {
		return nil
	} else if err != nil {
		panic(Failure(err, "cannot look at %s", name))
	}
	return info
}

// Unlink removes a file, or a symbolic link itself.
func (h *Host) Unlink(name string) {
	h.needToWrite("remove " + name)
	expanded := h.ExpandHome(name)
	if info, err := os.Lstat(expanded); err == nil && info.IsDir() {
		panic(Failure(errFolder, "cannot remove %s", name))
	}
	if err := os.Remove(expanded); err != nil {
		panic(Failure(err, "cannot remove %s", name))
	}
}
