package host

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"
)

// This file copies and moves files and folders. A copy is made as a draft
// beside its place and then renamed, so it appears whole or not at all.

var (
	errTaken    = takenError{}
	errSameFile = errors.New("they are the same file")
)

// takenError is fs.ErrExist, in words that name the cure.
type takenError struct{}

func (takenError) Error() string { return "it exists; the option replace overwrites it" }

func (takenError) Unwrap() error { return fs.ErrExist }

// Copy copies a file, or a folder with all that is in it. It follows a link at
// either path, and copies those inside a folder as links.
func (h *Host) Copy(from, to string, replacing bool) {
	h.needToWrite("copy " + from + " to " + to)
	h.Out.flushAndFree()
	source, target := h.readablePath(from), withoutSlash(h.ExpandHome(to))
	if replacing {
		target, _ = followLinks(target)
	}
	info, err := onPath(h, source, fs.Stat, os.Stat)
	if err == nil {
		err = checkTarget(info, to, target, replacing)
	}
	if err == nil {
		err = (&copier{host: h, inFS: h.FS != nil}).place(source, info, target, replacing)
	}
	if err != nil {
		panic(Failure(err, "cannot copy %s to %s", from, to))
	}
}

// Move renames a file, a folder or a link itself. To another file system, it copies and then removes.
func (h *Host) Move(from, to string, replacing bool) {
	h.needToWrite("move " + from + " to " + to)
	h.Out.flushAndFree()
	source, target := withoutSlash(h.ExpandHome(from)), withoutSlash(h.ExpandHome(to))
	info, err := os.Lstat(source)
	if err == nil {
		err = checkTarget(info, to, target, replacing)
	}
	if linked, missing := os.Stat(source); err == nil && missing == nil { // A link must not replace the file that it leads to.
		err = checkTarget(linked, target, target, replacing)
	}
	switch {
	case errors.Is(err, errSameFile) && source != target && strings.EqualFold(source, target):
		err = os.Rename(source, target) // The file system ignores case, and only that changes.
	case err == nil:
		err = rename(source, target, info, replacing)
	}
	if isOtherDevice(err) {
		if err = (&copier{host: h, moving: true}).place(source, info, target, replacing); err == nil {
			if err := os.RemoveAll(source); err != nil {
				panic(Failure(err, "%s is copied to %s, but cannot be removed", from, to))
			}
		}
	}
	if err != nil {
		panic(Failure(err, "cannot move %s to %s", from, to))
	}
}

// checkTarget refuses a place that is taken, unless by a file or a link that is to be replaced.
func checkTarget(source fs.FileInfo, spelled, target string, replacing bool) error {
	old, err := os.Lstat(target)
	_, descriptor := followLinks(target)
	switch {
	case err == nil && os.SameFile(source, old):
		return errSameFile
	case err == nil && old.IsDir(), !source.IsDir() && withoutSlash(spelled) != spelled:
		return errors.New("that names a folder; give the whole of the new path")
	case errors.Is(err, fs.ErrNotExist):
		folder, _ := filepath.Split(target)
		if _, err := os.Stat(folder + "."); err != nil {
			return fmt.Errorf("the folder %s: %w", folder, reason(err))
		}
		return nil
	case err != nil:
		return err
	case descriptor != nil || old.Mode().Type()&^fs.ModeSymlink != 0:
		return errNotRegular
	case !replacing:
		return errTaken
	}
	return nil
}

// rename moves a file within a file system. A hard link cannot overwrite, so it
// also spares a file that has appeared since checkTarget. Not everything can be linked.
func rename(from, to string, info fs.FileInfo, replacing bool) error {
	if !replacing && info.Mode().IsRegular() {
		switch err := os.Link(from, to); {
		case errors.Is(err, fs.ErrExist):
			return errTaken
		case err == nil:
			if err = os.Remove(from); err != nil {
				_ = os.Remove(to)
			}
			return err
		}
	}
	return os.Rename(from, to)
}

// copier makes one copy, and keeps modes, times and extended attributes.
type copier struct {
	host   *Host
	inFS   bool        // the originals are in the granted FS
	moving bool        // owners are kept too
	top    fs.FileInfo // the folder that is being made, if it is one
	buffer []byte
}

func (c *copier) place(from string, info fs.FileInfo, to string, replacing bool) error {
	draft := draftBeside(to)
	defer func() { _ = removeOwn(draft) }() // After the rename it finds nothing.
	if err := c.copy(from, info, draft); err != nil {
		return err
	}
	return rename(draft, to, info, replacing)
}

// original applies one function or the other to a path, by where the originals are.
func original[T any](c *copier, name string, granted func(fs.FS, string) (T, error), system func(string) (T, error)) (T, error) {
	if c.inFS {
		return onPath(c.host, name, granted, system)
	}
	return system(name)
}

func (c *copier) copy(from string, info fs.FileInfo, to string) error {
	c.host.interpreter.StepBytes(entryCost)
	switch info.Mode().Type() {
	case 0:
		return c.copyFile(from, info, to)
	case fs.ModeDir:
		return c.copyFolder(from, info, to)
	case fs.ModeSymlink:
		target, err := original(c, from, fs.ReadLink, os.Readlink)
		if err != nil {
			return err
		}
		return os.Symlink(target, to)
	default:
		return errors.New(from + " is not a file, a folder or a link")
	}
}

func (c *copier) copyFile(from string, info fs.FileInfo, to string) error {
	source, err := original(c, from, fs.FS.Open, c.host.openSystemToRead)
	if err != nil {
		return fmt.Errorf("cannot read %s: %w", from, reason(err))
	}
	defer func() { _ = source.Close() }()
	file, err := os.OpenFile(to, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	if c.buffer == nil {
		c.buffer = make([]byte, bufferSize)
	}
	if _, err := io.CopyBuffer(steppingWriter{c.host, file}, struct{ io.Reader }{source}, c.buffer); err != nil {
		return err
	}
	if err := c.host.sync(file); err != nil {
		return err
	}
	return c.finish(file, from, info)
}

// steppingWriter takes steps for what it writes, so that a long copy can be stopped.
type steppingWriter struct {
	host *Host
	file *os.File
}

func (w steppingWriter) Write(b []byte) (int, error) {
	w.host.interpreter.StepBytes(len(b))
	return w.file.Write(b)
}

func (c *copier) copyFolder(from string, info fs.FileInfo, to string) error {
	if c.top != nil && os.SameFile(c.top, info) {
		return errors.New("a folder cannot go inside itself")
	}
	if err := os.Mkdir(to, 0o700); err != nil {
		return err
	}
	if c.top == nil {
		c.top, _ = os.Stat(to)
	}
	entries, err := original(c, from, fs.ReadDir, os.ReadDir)
	if err != nil {
		return fmt.Errorf("cannot list %s: %w", from, reason(err))
	}
	for _, entry := range entries {
		entryInfo, err := entry.Info()
		if err == nil {
			err = c.copy(inside(from, entry.Name()), entryInfo, inside(to, entry.Name()))
		}
		if err != nil {
			return err
		}
	}
	folder, err := os.Open(to)
	if err != nil {
		return err
	}
	defer func() { _ = folder.Close() }()
	return c.finish(folder, from, info)
}

// finish gives a copy what the system knows of its original, and closes it.
// Another file system may not take every attribute, which is no reason to fail.
func (c *copier) finish(file *os.File, from string, info fs.FileInfo) error {
	if c.moving {
		copyOwner(file, info)
	}
	mode, _ := modeFor(file, info)
	if !c.inFS && errors.Is(copyAttributes(file, from), errAccessList) {
		mode &^= 0o070 // With an ACL these bits are its mask, which the group must not gain.
	}
	if err := file.Close(); err != nil {
		return err
	}
	if err := unlessUnsupported(os.Chmod(file.Name(), mode)); err != nil {
		return err
	}
	return os.Chtimes(file.Name(), time.Time{}, info.ModTime())
}
