//go:build unix

package host_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/testbin"
)

func TestExecReplacesTheCommand(t *testing.T) {
	require.Equal(t, testbin.Result{Stdout: "before\nafter typed 1\n", Status: 5}, testbin.Run(t, "typed", "-e",
		`(prinl "before") (exec "sh" '("-c" "echo after $(cat) $A; exit 5") (cons '("A" . 1) ENV)) (prinl "never")`))
	require.Equal(t, testbin.Result{Stdout: "two\n", Stderr: "one\n"}, testbin.Run(t, "", "-e",
		`(let ((saved . (dup 1))) (dup 2 1) (dup saved 2) (exec "sh" '("-c" "echo one; echo two >&2") NIL))`))
}

func TestAFailedExecChangesNothing(t *testing.T) {
	junk := filepath.Join(t.TempDir(), "junk")
	require.NoError(t, os.WriteFile(junk, []byte("no program"), 0o700))
	require.Equal(t, testbin.Result{Stdout: "io\n"}, testbin.Run(t, "", "-p", `(catch car (out 2 (exec (cadr ARGV) NIL NIL)))`, junk))
}

func TestAFailedSpitKeepsTheOldFile(t *testing.T) {
	const program = `(list (catch car (spit "f" (rep 100000 ^x))) (slurp "f") (dir "."))`
	cmd := exec.Command("sh", "-c", `printf old > f; ulimit -f 8; exec "$0" -p "$1"`, testbin.Path(t), program)
	cmd.Dir = t.TempDir()
	require.Equal(t, testbin.Result{Stdout: `(io "old" ("f"))` + "\n"}, testbin.Finish(t, cmd))
}

func TestAClosedPipeEndsTheProgramQuietlyAfterItsCleanup(t *testing.T) {
	r, w, err := os.Pipe()
	require.NoError(t, err)
	require.NoError(t, r.Close())
	cmd := testbin.Command(t, "-e", `(finally (out 2 (prin "cleaned")) (while T (catch list (prinl "y"))))`)
	cmd.Stdout = w
	require.Equal(t, testbin.Result{Stderr: "cleaned"}, testbin.Finish(t, cmd))
	require.NoError(t, w.Close())
}
