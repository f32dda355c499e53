//go:build unix

package host_test

import (
	"io/fs"
	"os"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/machine/budget"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/value"
)

func inEmptyFolder(t *testing.T) lisp {
	t.Chdir(t.TempDir())
	return newLisp(t, host.Config{Grants: everything})
}

func TestSpitKeepsPermissionsAndLinks(t *testing.T) {
	l := inEmptyFolder(t)
	require.NoError(t, os.MkdirAll("a/b", 0o700))
	require.NoError(t, os.WriteFile("a/file", nil, 0o600))
	require.NoError(t, os.Chmod("a/file", 0o751))
	for link, target := range map[string]string{"folder": "a/b", "a/b/up": "../file", "link": "folder/up", "dangling": "a/new", "loop": "loop"} {
		require.NoError(t, os.Symlink(target, link))
	}
	require.Equal(t, `("x" "y" ("b" "file" "new"))`,
		l.eval(`(spit "link" "x") (spit "dangling" "y") (list (slurp "a/file") (slurp "a/new") (dir "a"))`))
	info, err := os.Stat("a/file")
	require.NoError(t, err)
	require.Equal(t, fs.FileMode(0o751), info.Mode())
	require.ErrorIs(t, l.fails(value.IOError, `(spit "loop" "")`), syscall.ELOOP)
}

func TestSpitRefusesAReadOnlyFile(t *testing.T) {
	if os.Geteuid() == 0 {
		t.Skip("root may write to any file")
	}
	l := inEmptyFolder(t)
	require.NoError(t, os.WriteFile("f", nil, 0o400))
	require.ErrorIs(t, l.fails(value.IOError, `(spit "f" "new")`), fs.ErrPermission)
}

func TestASpitThatIsStoppedKeepsTheOldFile(t *testing.T) {
	l := inEmptyFolder(t)
	l.eval(`(spit "f" "old")`)
	const size = 4 << 20
	limited := newLimited(t, host.Config{Grants: everything}, budget.Limits{Steps: size / 64})
	_, err := limited.Do(t.Context(), func() value.Value {
		limited.Host.ReplaceFile("f", strings.Repeat("x", size))
		return value.Nil()
	})
	require.ErrorIs(t, err, budget.ErrSteps)
	require.Equal(t, `("old" ("f"))`, l.eval(`(list (slurp "f") (dir "."))`))
}

func TestFilesAreFlushedOnEveryWayOut(t *testing.T) {
	l := inEmptyFolder(t)
	limited := newLimited(t, host.Config{Grants: everything}, budget.Limits{Steps: 10000})
	for ending, kind := range map[string]value.ErrorKind{`(quit 3)`: value.Quit, `(throw 1)`: value.UserError, `(while T)`: value.Budget} {
		require.Equal(t, kind, limited.fails(kind, `(out "a" (prin %q) (out "b" (prin "inner") %s))`, ending, ending).Kind)
		require.Equal(t, `("`+ending+`" "inner")`, l.eval(`(list (slurp "a") (slurp "b"))`))
		l.eval(`(unlink "b")`)
	}
}

func TestAFullDiskIsAnError(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip("this system has no /dev/full")
	}
	l := inEmptyFolder(t)
	for _, program := range []string{`(out "/dev/full" (prin "x"))`, `(out "/dev/full" (prin "x") (quit))`} {
		require.ErrorIs(t, l.fails(value.IOError, "%s", program), syscall.ENOSPC)
	}
}

func TestNamedPipes(t *testing.T) {
	l := inEmptyFolder(t)
	require.NoError(t, syscall.Mkfifo("fifo", 0o600))
	require.Equal(t, `"sent\n"`, l.eval(`(spawn "/bin/sh" '("-c" "echo sent > fifo") NIL) (slurp "fifo")`))
	require.Equal(t, `"taken"`, l.eval(`(let ((pid . (spawn "/bin/sh" '("-c" "cat fifo > copy") NIL))) (spit "fifo" "taken") (wait pid) (slurp "copy"))`))
}

func TestCompatReadsBesideTheLoadedFile(t *testing.T) {
	l := inEmptyFolder(t)
	require.NoError(t, os.Mkdir("sub", 0o700))
	l.eval(`(spit "data" "outer") (spit "sub/data" "inner") (spit "sub/s.l" "(out \"made\") (in \"data\" (read))")`)
	compat := lisp{session.New(session.Config{Compat: true, Host: host.Config{Grants: everything}}), t}
	require.Equal(t, "(inner T)", compat.eval(`(cons (load "sub/s.l") (list (exists? "made")))`))
	require.Equal(t, "outer", l.eval(`(load "sub/s.l")`))
}
