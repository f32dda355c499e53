// Package docs_test runs the examples in the manual, so that it stays true.
//
// The lisp blocks of a page run in order on one interpreter, once for each
// evaluator, in a folder that holds a copy of examples/. Comments say what the
// code since the previous such comment must do:
//
//	# => VALUE          its last value, as print writes it
//	# !! KIND: TEXT     an error of that kind, whose message contains the optional TEXT
//	# stdout| LINE      a line of its output; together, all of it
//	# stdin| LINE       a line of its input
//
// A lisp block must give no warning.
// After the word lisp, a fence may say strict or compat (the block gets an
// interpreter of its own) or skip (it is only read). Any block whose fence
// says file=NAME is saved under that name. In a console block, each line after
// "$ " runs in sh with the real mnml, and must write the lines that follow it.
package docs_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/report"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/internal/testbin"
	"github.com/mnml/mnml/printer"
	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

const hangGuard = 2 * time.Minute

func TestExamples(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join(testbin.Root(), "docs", "*.md"))
	require.NoError(t, err)
	readme, err := filepath.Glob(filepath.Join(testbin.Root(), "README.md"))
	require.NoError(t, err)
	for _, path := range append(paths, readme...) {
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		name, blocks := filepath.Base(path), parseBlocks(string(text))
		t.Run(name+"/default", func(t *testing.T) { runPage(t, name, blocks, false) })
		t.Run(name+"/crawl", func(t *testing.T) { runPage(t, name, blocks, true) })
	}
}

func runPage(t *testing.T, page string, blocks []block, crawl bool) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.CopyFS("examples", os.DirFS(filepath.Join(testbin.Root(), "examples"))))
	shared := newInterpreter(t, session.Config{Crawl: crawl})
	for _, b := range blocks {
		strict, compat := slices.Contains(b.words, "strict"), slices.Contains(b.words, "compat")
		switch {
		case b.file != "":
			require.NoError(t, os.MkdirAll(filepath.Dir(b.file), 0o755))
			require.NoError(t, os.WriteFile(b.file, []byte(strings.Join(b.lines, "\n")+"\n"), 0o755))
		case b.language == "console" && !slices.Contains(b.words, "skip"):
			runConsole(t, page, b, crawl)
		case b.language != "lisp":
		case slices.Contains(b.words, "skip"):
			shared.readOnly(t, page, b)
		case strict || compat:
			newInterpreter(t, session.Config{Crawl: crawl, Strict: strict, Compat: compat}).run(t, page, b)
		default:
			shared.run(t, page, b)
		}
	}
}

type interpreter struct {
	*session.Session
	output *strings.Builder
}

func newInterpreter(t *testing.T, config session.Config) interpreter {
	output := &strings.Builder{}
	config.Host = host.Config{
		Stdout: output, Args: []string{"example.l"},
		Grants: host.Grants{Files: true, Processes: true, Network: true, Environment: true},
	}
	if !config.Compat {
		config.Warnings = func(m *machine.Machine, w machine.Warning) { t.Error(report.Warning(m, w, false)) }
	}
	s := session.New(config)
	t.Cleanup(func() {
		_, err := s.Run(context.Background(), func() value.Value { s.Host.Close(); return value.Nil() })
		assert.Nil(t, err)
	})
	return interpreter{s, output}
}

func (in interpreter) run(t *testing.T, page string, b block) {
	ctx, cancel := context.WithTimeout(t.Context(), hangGuard)
	defer cancel()
	for _, e := range parseExamples(b) {
		where := fmt.Sprintf("%s:%d\n%s", page, e.line, e.code)
		in.output.Reset()
		in.Host.In = in.Host.NewInput("standard input", strings.NewReader(e.stdin))
		in.Host.Stdin = in.Host.In
		got, err := in.EvalText(ctx, page, []byte(strings.Repeat("\n", e.line-1)+e.code))
		switch kind, message, _ := strings.Cut(e.failure, ": "); {
		case err != nil && kind == "":
			t.Error(report.Format(in.Machine, err, false))
		case err != nil:
			assert.Equal(t, kind, string(err.Kind), where)
			assert.Contains(t, err.Message, message, where)
		case kind != "":
			t.Errorf("no %s error at %s", kind, where)
		case e.value != "":
			assert.Equal(t, e.value, in.printed(got), where)
		}
		if e.stdout != "" {
			assert.Equal(t, trimLines(e.stdout), trimLines(in.output.String()), where)
		}
	}
}

func (in interpreter) printed(v value.Value) string {
	var text strings.Builder
	printer.Write(&in.Heap, v, in.PrintStyle(), func(piece []byte) { text.Write(piece) })
	return text.String()
}

func (in interpreter) readOnly(t *testing.T, page string, b block) {
	_, err := in.Do(t.Context(), func() value.Value {
		forms := in.NewReader(reader.FromBytes([]byte(strings.Join(b.lines, "\n"))), nil)
		for more := true; more; {
			_, more = forms.Read()
		}
		return value.Nil()
	})
	assert.Nil(t, err, "%s:%d", page, b.line)
}

// runConsole runs the commands of a block in one shell, so that cd, export and $? carry over.
func runConsole(t *testing.T, page string, b block, crawl bool) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the rest of the page needs sh")
	}
	var script, want strings.Builder
	if crawl {
		script.WriteString("mnml() { command mnml --crawl \"$@\"; }\n")
	}
	for _, line := range b.lines {
		if command, ok := strings.CutPrefix(line, "$ "); ok {
			script.WriteString(command + "\n")
		} else {
			want.WriteString(line + "\n")
		}
	}
	ctx, cancel := context.WithTimeout(t.Context(), hangGuard)
	defer cancel()
	shell := exec.CommandContext(ctx, "sh", "-c", script.String()+"exit 0")
	path := filepath.Dir(testbin.Path(t)) + string(os.PathListSeparator) + os.Getenv("PATH")
	shell.Env, shell.WaitDelay = append(testbin.Command(t).Env, "PATH="+path), hangGuard
	var got strings.Builder
	shell.Stdout, shell.Stderr = &got, &got
	require.NoError(t, shell.Run(), "%s:%d", page, b.line)
	assert.Equal(t, trimLines(want.String()), trimLines(got.String()), "%s:%d", page, b.line)
}
