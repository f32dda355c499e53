package host

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// ReplaceFile gives a file a new text, whole or not at all: it writes a file
// beside it, and renames that. A device or a named pipe is simply written to.
func (h *Host) ReplaceFile(name, text string) {
	if _, ok := standardPath(name); ok {
		h.writeThrough(name, text)
		return
	}
	h.needToWrite("write " + name)
	target := h.ExpandHome(name)
	old, err := os.Stat(target)
	switch {
	case err == nil && !old.Mode().IsRegular():
		h.writeThrough(name, text)
		return
	case err == nil:
		err = checkWritable(target)
	case errors.Is(err, fs.ErrNotExist) && name != "":
		err = nil
	}
	if err == nil {
		err = h.replace(followLinks(target), old, text)
	}
	if err != nil {
		panic(Failure(err, "cannot write %s", name))
	}
}

func (h *Host) writeThrough(name, text string) {
	defer h.WriteToFile(name, false)()
	h.Out.PutString(text)
	h.Out.Done()
}

// checkWritable keeps a rename from getting around a file's being read-only.
func checkWritable(name string) error {
	file, err := os.OpenFile(name, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return file.Close()
}

// followLinks returns what a symbolic link leads to, which need not exist yet.
// It cleans no path, because .. after a linked folder is not the folder before it.
func followLinks(name string) string {
	const maxLinks = 255 // Stat has refused a loop; this is for one made since
	for range maxLinks {
		target, err := os.Readlink(name)
		if err != nil {
			break
		}
		if folder, _ := filepath.Split(name); !filepath.IsAbs(target) {
			target = folder + target
		}
		name = target
	}
	return name
}

// replace puts a new file in the place of old, which is nil if there is none.
func (h *Host) replace(name string, old fs.FileInfo, text string) error {
	folder, _ := filepath.Split(name)
	mode := fs.FileMode(0o666)
	if old != nil {
		mode = 0o600 // nobody else may open it before it has the old file's permissions
	}
	file, err := os.OpenFile(folder+".mnml-"+rand.Text(), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	defer func() { // neither finds anything to do after the rename
		_ = file.Close()
		_ = os.Remove(file.Name())
	}()
	if err := h.writeDurably(file, text); err != nil {
		return err
	}
	if old != nil {
		copyOwner(file, old)
		if err := file.Chmod(old.Mode()); err != nil && !errors.Is(err, errors.ErrUnsupported) {
			return err
		}
	}
	if err := file.Close(); err != nil {
		return err
	}
	return os.Rename(file.Name(), name)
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
	syncing := start(h, func() (struct{}, error) { return struct{}{}, file.Sync() })
	if h.interpreter.Await(syncing.done); errors.Is(syncing.err, errors.ErrUnsupported) {
		return nil
	}
	return syncing.err
}
