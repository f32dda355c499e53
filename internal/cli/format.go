package cli

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/report"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/internal/tools/format"
	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

// maxFormatted is the size of the largest text that --fmt takes, so that an endless input is refused.
const maxFormatted = 64 << 20

// formatting is one run of --fmt. A file that fails does not keep the others from being formatted.
type formatting struct {
	*options
	streams
	status int
	mute   bool // standard output has failed, which is said once
}

func runFormat(o *options, std streams) int {
	f := &formatting{options: o, streams: std}
	if len(o.args) == 0 {
		f.text(stdinName, std.stdin)
	}
	for _, path := range o.args {
		if path == "-" {
			f.text(stdinName, std.stdin)
		} else if info, err := os.Stat(path); err == nil && info.IsDir() {
			f.folder(path)
		} else {
			f.file(path)
		}
	}
	return f.status
}

// folder formats the .l files beneath a folder. It passes over hidden names, and links, which may lead out of it.
func (f *formatting) folder(folder string) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		f.fail(host.Failure(err, "cannot list %s", folder))
	}
	for _, entry := range entries {
		switch path := below(folder, entry); {
		case strings.HasPrefix(entry.Name(), "."):
		case entry.IsDir():
			f.folder(path)
		case entry.Type().IsRegular() && filepath.Ext(path) == ".l":
			f.file(path)
		}
	}
}

// below cleans no path, because .. after a linked folder is not the folder before it.
func below(folder string, entry fs.DirEntry) string {
	if folder == "." {
		return entry.Name()
	}
	const separator = string(filepath.Separator)
	return strings.TrimSuffix(folder, separator) + separator + entry.Name()
}

func (f *formatting) file(path string) {
	file, err := os.Open(path)
	if err != nil {
		f.fail(host.Failure(err, "cannot read %s", path))
		return
	}
	f.text(path, file)
}

func (f *formatting) text(name string, file *os.File) {
	text, err := io.ReadAll(io.LimitReader(file, maxFormatted+1))
	if file != f.stdin {
		_ = file.Close() // It was only read, and some systems replace no open file.
	}
	if len(text) > maxFormatted {
		err = errors.New("it is larger than 64 MB")
	}
	if err != nil {
		f.fail(host.Failure(err, "cannot read %s", name))
		return
	}
	formatted, err := format.Source(text, format.Options{Compat: f.compat})
	var problem *value.Error
	switch {
	case errors.As(err, &problem):
		f.refuse(name, text, problem)
	case !f.write && !f.diff:
		f.print(formatted)
	case !bytes.Equal(text, formatted):
		f.change(name, text, formatted)
	}
}

func (f *formatting) change(name string, text, formatted []byte) {
	if f.diff {
		f.print(diff.Diff(name+".orig", diffable(text), name, diffable(formatted)))
		f.status = statusFailed
	}
	if f.write {
		if err := host.ReplaceFile(name, string(formatted)); err != nil {
			f.fail(err)
		}
	}
}

// diffable makes UTF-16 readable, and leaves UTF-8 exactly as it is, so that the diff applies as a patch.
func diffable(text []byte) []byte {
	if bytes.HasPrefix(text, []byte("\uFEFF")) {
		return text
	}
	return reader.Decode(text)
}

func (f *formatting) print(text []byte) {
	if !f.mute && f.show(string(text)) != statusOK {
		f.mute, f.status = true, statusFailed
	}
}

func (f *formatting) fail(err error) {
	f.complain("%v", err)
	f.status = statusFailed
}

// refuse reports a text that does not read as a run of it would, with its line and the hints.
func (f *formatting) refuse(name string, text []byte, problem *value.Error) {
	s := session.New(session.Config{Compat: f.compat})
	problem.Pos += s.Sources.Add(name, reader.Decode(text)).Start() - 1
	_, _ = io.WriteString(f.stderr, report.Format(s.Machine, problem, f.colourErrors()))
	f.status = statusFailed
}
