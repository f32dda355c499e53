package builtins_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/printer"
	"github.com/mnml/mnml/value"
)

// lisp is an interpreter whose output is kept.
type lisp struct {
	*session.Session
	t              *testing.T
	stdout, stderr strings.Builder
}

func newLisp(t *testing.T, config session.Config) *lisp {
	l := &lisp{t: t}
	config.Host.Stdout, config.Host.Stderr = &l.stdout, &l.stderr
	l.Session = session.New(config)
	return l
}

// inEachMode runs a test on both evaluators and under --compat, with files and the environment granted.
func inEachMode(t *testing.T, test func(t *testing.T, config session.Config)) {
	for name, config := range map[string]session.Config{"default": {}, "crawl": {Crawl: true}, "compat": {Compat: true}} {
		config.Host.Grants = host.Grants{Files: true, Environment: true}
		t.Run(name, func(t *testing.T) { test(t, config) })
	}
}

// outcome returns the value of a program as print writes it without --compat, or its error.
func (l *lisp) outcome(program string) string {
	return l.show(l.EvalText(l.t.Context(), "test.l", []byte(program)))
}

func (l *lisp) show(result value.Value, err *value.Error) string {
	if err != nil {
		return err.Error()
	}
	var text strings.Builder
	printer.Write(&l.Heap, result, printer.Readable, func(piece []byte) { text.Write(piece) })
	return text.String()
}

// inFolderOf moves the test to a new folder that holds the given files.
func inFolderOf(t *testing.T, files map[string]string) (dir string) {
	dir = t.TempDir()
	t.Chdir(dir)
	for name, text := range files {
		require.NoError(t, os.MkdirAll(filepath.Dir(name), 0o755))
		require.NoError(t, os.WriteFile(name, []byte(text), 0o644))
	}
	return dir
}
