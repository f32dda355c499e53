package host

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/mnml/mnml/value"
)

// This file makes, searches and removes folders.

// entryCost is the number of bytes whose reading counts as much as a look at one entry of a folder.
const entryCost = 256

// List returns the entries of a folder, sorted by name.
func (h *Host) List(name string) []fs.DirEntry {
	h.needToRead("list " + name)
	entries, err := h.readDir(name)
	if err != nil {
		panic(Failure(err, "cannot list %s", name))
	}
	return entries
}

func (h *Host) readDir(name string) ([]fs.DirEntry, error) {
	entries, err := onPath(h, name, fs.ReadDir, os.ReadDir)
	h.interpreter.StepBytes(entryCost * (1 + len(entries)))
	return entries, err
}

// inside returns the path of an entry of a folder. It cleans nothing, because
// .. after a linked folder is not the folder before it.
func inside(folder, entry string) string {
	switch {
	case folder == "." && entry != "~" && !strings.HasPrefix(entry, "~/"): // Those would come to mean the home folder.
		return entry
	case folder == "~":
		folder = "./~"
	}
	if !os.IsPathSeparator(folder[len(folder)-1]) {
		folder += "/"
	}
	return folder + entry
}

// withoutSlash drops the separators that end a path. With them, the system would follow a link there.
func withoutSlash(name string) string {
	for len(name) > len(filepath.VolumeName(name))+1 && os.IsPathSeparator(name[len(name)-1]) {
		name = name[:len(name)-1]
	}
	return name
}

// readablePath returns a path to read from as results show it, with ~/ expanded where it has a meaning.
func (h *Host) readablePath(name string) string {
	if h.FS != nil {
		return name
	}
	return h.ExpandHome(name)
}

// Absolute returns a clean path that does not depend on the working directory. In a granted FS, that is its root.
func (h *Host) Absolute(name string) string {
	if name = h.readablePath(name); !filepath.IsAbs(name) {
		h.needToRead("find the working directory")
	}
	if h.FS != nil {
		return filepath.Clean(name)
	}
	absolute, err := filepath.Abs(name)
	if err != nil {
		panic(Failure(err, "cannot find the working directory"))
	}
	return absolute
}

// Walk passes on the path of everything beneath a folder, but for folders and links to them.
func (h *Host) Walk(folder string, each func(path string)) {
	for _, entry := range h.List(folder) {
		path := inside(h.readablePath(folder), entry.Name())
		if entry.IsDir() {
			h.Walk(path, each)
		} else if entry.Type()&fs.ModeSymlink == 0 || !h.isFolder(path) {
			each(path)
		}
	}
}

func (h *Host) isFolder(name string) bool {
	info, err := onPath(h, name, fs.Stat, os.Stat)
	return err == nil && info.IsDir()
}

// Glob passes on the paths that match a pattern, in any order and perhaps more
// than once. As in a shell, wildcards skip hidden names and unreadable folders.
func (h *Host) Glob(pattern string, each func(path string)) {
	h.needToRead("search for " + pattern)
	folder, rest := doublestar.SplitPattern(filepath.ToSlash(pattern))
	if err := checkGlob(rest); err != nil {
		panic(value.Errorf(value.SyntaxError, "bad pattern %.200q: %v", pattern, err))
	}
	if folder != "." || strings.HasPrefix(pattern, "./") {
		folder = h.readablePath(strings.TrimSuffix(folder, "/") + "/")
	}
	options := []doublestar.GlobOption{doublestar.WithNoHidden()}
	if strings.Contains(rest, "**") { // A link could lead it round in a circle.
		options = append(options, doublestar.WithNoFollow())
	}
	if rest == "" { // The pattern is a plain path that ends in a slash.
		if h.isFolder(folder) {
			each(folder)
		}
		return
	}
	err := doublestar.GlobWalk(searchedFolder{h, folder}, rest, func(path string, _ fs.DirEntry) error {
		if path != "." || rest == "." {
			each(inside(folder, path))
		}
		return nil
	}, options...)
	if err != nil {
		panic(Failure(err, "cannot search for %s", pattern))
	}
}

// checkGlob also bounds the choices in braces, since nothing can stop a match against one name.
func checkGlob(pattern string) error {
	const maxChoices = 4096
	if !doublestar.ValidatePattern(pattern) {
		return errors.New(`a bracket or a brace is unpaired; write \[ or \{ for the character itself`)
	}
	choices := 1
	for _, group := range strings.Split(pattern, "{")[1:] {
		if choices *= max(2, 1+strings.Count(group, ",")); choices > maxChoices {
			return fmt.Errorf("its braces stand for more than %d patterns", maxChoices)
		}
	}
	return nil
}

// searchedFolder shows a folder of the readable files to doublestar, and takes steps for what that looks at.
type searchedFolder struct {
	host   *Host
	folder string
}

// Open is never called, since there are methods for listing and for Stat.
func (searchedFolder) Open(string) (fs.File, error) { return nil, errors.ErrUnsupported }

func (s searchedFolder) ReadDir(name string) ([]fs.DirEntry, error) {
	return s.host.readDir(inside(s.folder, name))
}

func (s searchedFolder) Stat(name string) (fs.FileInfo, error) {
	s.host.interpreter.StepBytes(entryCost)
	return onPath(s.host, inside(s.folder, name), fs.Stat, os.Stat)
}

// MakeFolder makes a folder and its parents, as far as they are missing.
func (h *Host) MakeFolder(name string) {
	h.needToWrite("make " + name)
	if err := os.MkdirAll(h.ExpandHome(name), 0o777); err != nil {
		panic(Failure(err, "cannot make the folder %s", name))
	}
}

// Remove removes a file, a link itself, or a folder, which must be empty unless recursive is set.
func (h *Host) Remove(name string, recursive bool) {
	h.needToWrite("remove " + name)
	path := withoutSlash(h.ExpandHome(name))
	info, err := os.Lstat(path)
	switch _, base := filepath.Split(path); {
	case err != nil:
	case base == "" || base == "." || base == "..":
		err = errors.New("the root, . and .. are never removed; give the folder by its name")
	case recursive && info.IsDir():
		h.removeContents(os.OpenRoot, path, name)
		fallthrough
	default:
		err = os.Remove(path)
	}
	if errors.Is(err, syscall.ENOTEMPTY) && !recursive {
		err = errors.New("the folder is not empty; the option recursive removes what is in it")
	}
	if err != nil {
		panic(Failure(err, "cannot remove %s", name))
	}
}

// removeContents empties a folder. Unlike os.RemoveAll, it can be stopped. It
// works within roots, so that a link which is put there meanwhile cannot lead it outside.
func (h *Host) removeContents(open func(string) (*os.Root, error), folder, shown string) {
	root, err := open(folder)
	if err != nil {
		panic(Failure(err, "cannot remove %s", shown))
	}
	defer func() { _ = root.Close() }()
	entries, err := fs.ReadDir(root.FS(), ".")
	if err != nil {
		panic(Failure(err, "cannot remove %s", shown))
	}
	for _, entry := range entries {
		if h.interpreter.StepBytes(entryCost); entry.IsDir() {
			h.removeContents(root.OpenRoot, entry.Name(), inside(shown, entry.Name()))
		}
		if err := root.Remove(entry.Name()); err != nil && !errors.Is(err, fs.ErrNotExist) {
			panic(Failure(err, "cannot remove %s", inside(shown, entry.Name())))
		}
	}
}

// TempFolder makes a folder that only the user can enter. Restore removes it, even when the program is being stopped.
func (h *Host) TempFolder() (string, Restore) {
	h.needToWrite("make a temporary folder")
	folder, err := os.MkdirTemp("", "mnml-")
	if err != nil {
		panic(Failure(err, "cannot make a temporary folder in %s", os.TempDir()))
	}
	return folder, func() {
		if err := removeOwn(folder); err != nil {
			panic(Failure(err, "cannot remove %s", folder))
		}
	}
}

// removeOwn removes a draft or a temporary folder, also where folders in it are read-only.
func removeOwn(name string) error {
	if os.RemoveAll(name) == nil {
		return nil
	}
	_ = filepath.WalkDir(name, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() {
			_ = os.Chmod(path, 0o700) // If this fails, so does the removal.
		}
		return nil
	})
	return os.RemoveAll(name)
}
