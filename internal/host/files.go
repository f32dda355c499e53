package host

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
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
	return filepath.Join(home, rest)
}

// ReadFile returns the bytes of a file.
func (h *Host) ReadFile(name string) []byte {
	h.needToRead("read " + name)
	var data []byte
	var err error
	if h.FS != nil {
		data, err = fs.ReadFile(h.FS, path.Clean(filepath.ToSlash(name)))
	} else {
		data, err = os.ReadFile(h.ExpandHome(name))
	}
	if err != nil {
		panic(Failure(err, "cannot read %s", name))
	}
	return data
}

// Exists reports whether a path names a file or a folder.
func (h *Host) Exists(name string) bool {
	h.needToRead("look for " + name)
	var err error
	if h.FS != nil {
		_, err = fs.Stat(h.FS, path.Clean(filepath.ToSlash(name)))
	} else {
		_, err = os.Stat(h.ExpandHome(name))
	}
	return err == nil
}
