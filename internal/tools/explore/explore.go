// Package explore is mnml --explore: a page on which a run is stepped through,
// with its frames drawn. It serves the page on loopback, or writes it as one file.
//
// Package trace records the runs, and the page itself is the modules in web/.
// This package reads the one file that it is given, and writes only the page.
package explore

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/mnml/mnml/internal/tools/explore/trace"
)

// Options are what the command line asks for.
type Options struct {
	Path   string // the program; without one the server starts on the first lesson
	Output string // where to write the page, instead of serving it
	Port   int    // 0 for a free one
	Compat bool   // open the page on that rule
	Strict bool   // reading an unbound name is an error
}

// Run writes the page, or else prints its address and serves it until the context ends.
func Run(ctx context.Context, o Options, stdout io.Writer) error {
	var own *program
	if o.Path != "" || o.Output != "" {
		var err error
		if own, err = readProgram(o.Path); err != nil {
			return err
		}
	}
	if o.Output != "" {
		return writePage(ctx, o, own)
	}
	return serve(ctx, o, own, stdout)
}

// program is a text to explore: the user's file, a lesson, or what the page's editor sends.
type program struct {
	Name   string `json:"name"`
	Title  string `json:"title"` // in the menu
	Note   string `json:"note"`  // what a lesson says above its source
	Source string `json:"source"`
}

func (p *program) record(ctx context.Context, o Options) (*trace.Recording, error) {
	return trace.Record(ctx, trace.Program{Name: p.Name, Text: []byte(p.Source), Strict: o.Strict})
}

func readProgram(path string) (*program, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fileError("read", path, err)
	}
	defer func() { _ = file.Close() }()
	text, err := io.ReadAll(io.LimitReader(file, trace.MaxSource+1))
	if err == nil && len(text) > trace.MaxSource {
		err = trace.ErrTooLong
	}
	if err != nil {
		return nil, fileError("read", path, err)
	}
	// A page is passed on to others, who have no need of its author's folders.
	name := filepath.Base(path)
	return &program{Name: name, Title: name, Source: string(trace.Normalise(text))}, nil
}

func writePage(ctx context.Context, o Options, own *program) error {
	source, sourceErr := os.Stat(o.Path)
	if target, err := os.Stat(o.Output); err == nil && sourceErr == nil && os.SameFile(source, target) {
		return fmt.Errorf("cannot write %s: it is the program itself", o.Output)
	}
	page, err := pageOf(ctx, o, own, nil)
	if err != nil {
		return err
	}
	if err := os.WriteFile(o.Output, page, 0o666); err != nil {
		return fileError("write", o.Output, err)
	}
	return nil
}

func fileError(action, path string, err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	return fmt.Errorf("cannot %s %s: %w", action, path, err)
}
