package host

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// This file replaces a file whole or not at all. The new text goes into a
// draft beside the file, which takes on all that the system knows of the old
// one, and is then renamed over it.

// ReplaceFile gives a regular file a new text, or makes it. It writes through
// symbolic links and refuses a read-only file. It needs no grant, so it is for
// the command's own tools; a program's files go through Host.ReplaceFile.
func ReplaceFile(name, text string) error {
	err := replace(name, func(draft *os.File) error {
		if _, err := draft.WriteString(text); err != nil {
			return err
		}
		return unlessUnsupported(draft.Sync())
	})
	if err != nil {
		return Failure(err, "cannot write %s", name)
	}
	return nil
}

// ReplaceFile gives a file a new text. A device, a named pipe or the name of a descriptor is simply written to.
func (h *Host) ReplaceFile(name, text string) {
	if _, isStandard := standardPath(name); !isStandard {
		h.needToWrite("write " + name)
		err := replace(h.ExpandHome(name), func(draft *os.File) error { return h.writeDurably(draft, text) })
		if err == nil {
			return
		} else if !errors.Is(err, errNotRegular) {
			panic(Failure(err, "cannot write %s", name))
		}
	}
	defer h.WriteToFile(name, false)()
	h.Out.PutString(text)
	h.Out.Done()
}

func (h *Host) writeDurably(file *os.File, text string) error {
	for text != "" {
		n := min(len(text), 16*bufferSize)
		h.interpreter.StepBytes(n)
		if _, err := file.WriteString(text[:n]); err != nil {
			return err
		}
		text = text[n:]
	}
	return h.sync(file)
}

// sync waits until a file is on the disk, unless the program is stopped first.
func (h *Host) sync(file *os.File) error {
	syncing := start(h, func() (struct{}, error) { return struct{}{}, file.Sync() })
	h.interpreter.Await(syncing.done)
	return unlessUnsupported(syncing.err)
}

func unlessUnsupported(err error) error {
	if errors.Is(err, errors.ErrUnsupported) {
		return nil
	}
	return err
}

// replace has write fill a draft, and puts that in the place of the file.
func replace(name string, write func(draft *os.File) error) error {
	if name == "" {
		return fs.ErrNotExist
	}
	target, descriptor := followLinks(name)
	old, err := os.Stat(name)
	mode := fs.FileMode(0o600) // Nobody else may open the draft before it has the old file's permissions.
	switch {
	case descriptor != nil, err == nil && !old.Mode().IsRegular():
		return errNotRegular
	case err == nil:
		err = checkWritable(name)
	case errors.Is(err, fs.ErrNotExist):
		mode, err = 0o666, nil
	}
	if err != nil {
		return err
	}
	draft, err := os.OpenFile(draftBeside(target), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	defer func() { // After the rename, neither call finds anything to do.
		_ = draft.Close()
		_ = os.Remove(draft.Name())
	}()
	if err := write(draft); err != nil {
		return err
	}
	if old != nil {
		if err := copyAccess(draft, target, old); err != nil {
			return err
		}
	}
	if err := draft.Close(); err != nil {
		return err
	}
	return os.Rename(draft.Name(), target)
}

// draftBeside returns an unused name in the folder of a path, from where a rename to that path is atomic.
func draftBeside(name string) string {
	folder, _ := filepath.Split(name)
	return folder + ".mnml-" + rand.Text()
}

// checkWritable keeps a rename from getting around a file's being read-only.
func checkWritable(name string) error {
	file, err := os.OpenFile(name, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return file.Close()
}

// copyAccess gives a draft the owner, the extended attributes and the mode of the file that it will replace.
func copyAccess(draft *os.File, name string, old fs.FileInfo) error {
	copyOwner(draft, old)
	if err := copyAttributes(draft, name); err != nil {
		return err
	}
	mode, sameGroup := modeFor(draft, old)
	if !sameGroup { // Users move between the group and the others, so each keeps only the rights that both had.
		shared := mode >> 3 & mode & 0o7
		mode = mode&^0o77 | shared<<3 | shared
	}
	return unlessUnsupported(draft.Chmod(mode))
}

// modeFor returns the mode of an old file, less the bits that would make its
// successor run as another user or group than it did.
func modeFor(successor *os.File, old fs.FileInfo) (mode fs.FileMode, sameGroup bool) {
	sameUser, sameGroup := compareOwners(successor, old)
	if mode = old.Mode(); !sameUser {
		mode &^= fs.ModeSetuid | fs.ModeSetgid
	} else if !sameGroup {
		mode &^= fs.ModeSetgid
	}
	return mode, sameGroup
}
