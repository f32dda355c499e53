// Package testbin gives tests the real mnml binary.
package testbin

import (
	"context"
	"errors"
	"fmt"
	"hash/fnv"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"
)

// hangGuard only ends a test that would otherwise never end.
const hangGuard = 3 * time.Minute

// Root returns the folder of the module.
func Root() string { return root }

// root is found before any test changes the working directory. The path that
// the compiler records for this file would not do, as -trimpath removes it.
var root = func() string {
	dir, err := os.Getwd()
	for ; err == nil && dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
	}
	return "."
}()

// Path returns the path of the binary, which is built once per test process.
func Path(t testing.TB) string {
	t.Helper()
	path, err := built()
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// Each checkout installs to one folder of its own, so nothing piles up and a
// fresh binary is not linked again. Linking in that folder lets go install
// rename the file into place, while other test processes may be running it.
var built = sync.OnceValues(func() (string, error) {
	if err := dependOnSources(); err != nil {
		return "", err
	}
	cache, err := os.UserCacheDir()
	if err != nil {
		cache = os.TempDir()
	}
	checkout := fnv.New64a()
	_, _ = checkout.Write([]byte(Root()))
	dir := filepath.Join(cache, "mnml-test", fmt.Sprintf("%x", checkout.Sum64()))
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return "", err
	}
	install := exec.Command("go", "install", "-buildvcs=false", ".")
	install.Dir, install.Env = Root(), append(os.Environ(), "GOBIN="+dir, "GOTMPDIR="+dir)
	if output, err := install.CombinedOutput(); err != nil {
		return "", fmt.Errorf("cannot build mnml: %w\n%s", err, output)
	}
	return exec.LookPath(filepath.Join(dir, "mnml"))
})

// dependOnSources looks at every file of the module. The go command notes
// that, and does not reuse a test's result once one of them has changed.
func dependOnSources() error {
	return filepath.WalkDir(Root(), func(path string, entry os.DirEntry, err error) error {
		if err == nil && entry.Name() == ".git" && entry.IsDir() {
			return filepath.SkipDir
		}
		return err
	})
}

// Command returns the binary as a command, which is killed if it hangs or outlives the test.
func Command(t testing.TB, args ...string) *exec.Cmd {
	t.Helper()
	path := Path(t)
	ctx, cancel := context.WithTimeout(t.Context(), hangGuard)
	t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, path, args...)
	cmd.Env = append(os.Environ(), "MNML_COMPAT=", "MNML_SCRIPT_PATH=")
	cmd.WaitDelay = hangGuard
	return cmd
}

// Result is what a run wrote, and its exit status.
type Result struct {
	Stdout, Stderr string
	Status         int
}

// Run runs the binary to its end, with the given standard input.
func Run(t testing.TB, stdin string, args ...string) Result {
	t.Helper()
	cmd := Command(t, args...)
	cmd.Stdin = strings.NewReader(stdin)
	return Finish(t, cmd)
}

// Finish runs a command to its end, and collects the outputs that it has not been given.
func Finish(t testing.TB, cmd *exec.Cmd) Result {
	t.Helper()
	var stdout, stderr strings.Builder
	if cmd.Stdout == nil {
		cmd.Stdout = &stdout
	}
	if cmd.Stderr == nil {
		cmd.Stderr = &stderr
	}
	var exit *exec.ExitError
	if err := cmd.Run(); err != nil && !errors.As(err, &exit) {
		t.Fatalf("cannot run %v: %v", cmd.Args, err)
	}
	return Result{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}
}
