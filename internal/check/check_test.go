package check

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/testbin"
)

// testCase is a case in testdata. errors.txt there describes the format.
type testCase struct {
	title          string
	args           []string
	files          map[string]string
	stdout, stderr string
}

func readCases(t testing.TB, pattern string) (all []*testCase) {
	paths, err := filepath.Glob(filepath.Join("testdata", pattern))
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		for _, block := range strings.Split(strings.ReplaceAll(string(text), "\r\n", "\n"), "\n## ")[1:] {
			all = append(all, parseCase(block))
		}
	}
	return all
}

func parseCase(block string) *testCase {
	title, body, _ := strings.Cut(block, "\n")
	c, file := &testCase{title: title, args: []string{"main.l"}, files: map[string]string{"main.l": ""}}, "main.l"
	for line := range strings.Lines(body) {
		switch mark, rest, _ := strings.Cut(line, " "); mark {
		case "$":
			c.args = strings.Fields(rest)
		case "--":
			file = strings.TrimSpace(rest)
		case ">":
			c.stdout += rest
		case "!":
			c.stderr += rest
		default:
			c.files[file] += line
		}
	}
	return c
}

// enter makes the files of the case, in the working directory of the test.
func (c *testCase) enter(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range c.files {
		require.NoError(t, os.MkdirAll(filepath.Dir(name), 0o700))
		require.NoError(t, os.WriteFile(name, []byte(text), 0o600))
	}
}

func (c *testCase) want() testbin.Result {
	want := testbin.Result{Stdout: c.stdout, Stderr: c.stderr}
	if c.stderr != "" || strings.Contains(c.stdout, ": error: ") {
		want.Status = 1
	}
	return want
}

func run(args ...string) testbin.Result {
	var stdout, stderr strings.Builder
	compat := args[0] == "--compat"
	if compat {
		args = args[1:]
	}
	status := Files(args, Options{Compat: compat}, &stdout, &stderr)
	return testbin.Result{Stdout: stdout.String(), Stderr: stderr.String(), Status: status}
}

func runText(t *testing.T, text string, flags ...string) testbin.Result {
	(&testCase{files: map[string]string{"main.l": text}}).enter(t)
	return run(append(flags, "main.l")...)
}

func TestCases(t *testing.T) {
	for _, c := range readCases(t, "*.txt") {
		t.Run(c.title, func(t *testing.T) {
			c.enter(t)
			assert.Equal(t, c.want(), run(c.args...))
		})
	}
}

func TestCommand(t *testing.T) {
	testbin.Path(t)
	for _, c := range readCases(t, "files.txt") {
		t.Run(c.title, func(t *testing.T) {
			c.enter(t)
			assert.Equal(t, c.want(), testbin.Run(t, "", slices.Concat([]string{"--check"}, c.args)...))
		})
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const text = "# é\n(list \"a\nb\"\n\t^é one)"
	utf16 := []byte{0xFF, 0xFE}
	for _, c := range text {
		utf16 = append(utf16, byte(c), 0)
	}
	for name, saved := range map[string]string{
		"LF": text, "CRLF": strings.ReplaceAll(text, "\n", "\r\n"), "CR": strings.ReplaceAll(text, "\n", "\r"),
		"byte-order mark": "\uFEFF" + text, "UTF-16": string(utf16),
	} {
		t.Run(name, func(t *testing.T) {
			assert.Equal(t, "main.l:4:5: error: one is not bound\n", runText(t, saved).Stdout)
		})
	}
	assert.Regexp(t, `^main.l:2:8: error: byte 0xE9 is not valid UTF-8.*\nmain.l:3:7: error: one is not bound\n$`,
		runText(t, "# \xe9\n(list \"\xe9\")\n(list one)").Stdout)
}

func TestScriptPathIsSearched(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, "mine.l"), []byte("(def mine (a) a)"), 0o600))
	t.Setenv("MNML_SCRIPT_PATH", dir)
	assert.Equal(t, "main.l:1:22: error: mine takes 1 argument, and was given 2\n",
		runText(t, `(load "@lib/mine.l") (mine 1 2)`).Stdout)
}

func TestLoadedDeviceIsNotRead(t *testing.T) {
	if _, err := os.Stat("/dev/null"); err != nil {
		t.Skip("this system has no /dev/null")
	}
	assert.Equal(t, testbin.Result{}, runText(t, `(load "/dev/null") (defined-there)`))
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, fmt.Errorf("the disk is full") }

func TestFailedWriteIsAnError(t *testing.T) {
	require.Equal(t, 0, runText(t, "(let ((spare . 1)) 2)").Status)
	var stderr strings.Builder
	assert.Equal(t, 1, Files([]string{"main.l"}, Options{}, fullDisk{}, &stderr))
	assert.Equal(t, "mnml: cannot write the problems: the disk is full\n", stderr.String())
}
