package host_test

import (
	"encoding/binary"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/testbin"
)

const accessList, defaultList = "system.posix_acl_access", "system.posix_acl_default"

// sharedWithOneUser is the ACL user::rw-, user:1234:rw-, group::---, mask::rw-, other::---, as Linux stores it.
func sharedWithOneUser() []byte {
	const version, noID = 2, 1<<32 - 1
	list := binary.LittleEndian.AppendUint32(nil, version)
	for _, entry := range [][3]uint32{{0x01, 6, noID}, {0x02, 6, 1234}, {0x04, 0, noID}, {0x10, 6, noID}, {0x20, 0, noID}} {
		list = binary.LittleEndian.AppendUint32(list, entry[0]|entry[1]<<16)
		list = binary.LittleEndian.AppendUint32(list, entry[2])
	}
	return list
}

func setAttribute(t *testing.T, path, name string, data []byte) {
	err := unix.Setxattr(path, name, data, 0)
	if errors.Is(err, errors.ErrUnsupported) {
		t.Skipf("this file system has no %s", name)
	}
	require.NoError(t, err)
}

// attribute returns nil for one that is not there.
func attribute(t *testing.T, path, name string) []byte {
	data := make([]byte, 256)
	n, err := unix.Getxattr(path, name, data)
	if errors.Is(err, unix.ENODATA) {
		return nil
	}
	require.NoError(t, err)
	return data[:n]
}

func modeOf(t *testing.T, path string) fs.FileMode {
	info, err := os.Stat(path)
	require.NoError(t, err)
	return info.Mode()
}

func TestSpitKeepsAttributesAndTheAccessList(t *testing.T) {
	l := inEmptyFolder(t)
	require.NoError(t, os.WriteFile("f", nil, 0o600))
	setAttribute(t, "f", "user.origin", []byte("scanner"))
	setAttribute(t, "f", "user.empty", nil)
	setAttribute(t, "f", accessList, sharedWithOneUser())
	assert.Equal(t, `"new"`, l.eval(`(spit "f" "new") (slurp "f")`))
	assert.Equal(t, []byte("scanner"), attribute(t, "f", "user.origin"))
	assert.Equal(t, []byte{}, attribute(t, "f", "user.empty"))
	assert.Equal(t, sharedWithOneUser(), attribute(t, "f", accessList))
}

func TestSpitGivesAnOldFileNoAccessListFromItsFolder(t *testing.T) {
	l := inEmptyFolder(t)
	require.NoError(t, os.WriteFile("old", nil, 0o640))
	setAttribute(t, ".", defaultList, sharedWithOneUser())
	l.eval(`(spit "old" "x") (spit "new" "x")`)
	assert.Nil(t, attribute(t, "old", accessList))
	assert.Equal(t, sharedWithOneUser(), attribute(t, "new", accessList))
}

func TestSpitByAnotherUserWidensNothing(t *testing.T) {
	if os.Geteuid() != 0 {
		t.Skip("only root can make files of other users")
	}
	const owner, writer, team = 1234, 1235, 1236
	folder, err := os.MkdirTemp("", "shared") // Other users cannot enter a TempDir.
	require.NoError(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(folder) })
	require.NoError(t, os.Chmod(folder, 0o777))
	program, err := os.ReadFile(testbin.Path(t))
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(filepath.Join(folder, "mnml"), program, 0o755))
	const setID = fs.ModeSetuid | fs.ModeSetgid
	for name, c := range map[string]struct {
		user, group   int
		before, after fs.FileMode
	}{
		"own":         {writer, writer, setID | 0o750, setID | 0o750},
		"other-user":  {owner, writer, setID | 0o770, 0o770},
		"other-group": {writer, team, setID | 0o774, fs.ModeSetuid | 0o744},
	} {
		path := filepath.Join(folder, name)
		require.NoError(t, errors.Join(os.WriteFile(path, nil, 0o600), os.Chown(path, c.user, c.group), os.Chmod(path, c.before)))
		cmd := exec.Command(filepath.Join(folder, "mnml"), "-e", `(spit (cadr ARGV) "x")`, path)
		cmd.Dir, cmd.SysProcAttr = folder, &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: writer, Gid: writer}}
		require.Equal(t, testbin.Result{}, testbin.Finish(t, cmd))
		assert.Equal(t, c.after, modeOf(t, path), name)
	}
}

// shell runs a script in an empty folder, with the command as $0, and returns what it prints.
func shell(t *testing.T, script string) string {
	cmd := exec.Command("bash", "-c", script, testbin.Path(t))
	cmd.Dir = t.TempDir()
	result := testbin.Finish(t, cmd)
	return result.Stdout + result.Stderr
}

func TestThePathOfADescriptorIsWrittenThrough(t *testing.T) {
	for _, path := range []string{"/dev/fd/1", "/proc/self/fd/1", "/dev/./stdout", "link", "fds/1", "/dev/fd/3", "three"} {
		program := `'(prinl "B") (spit "` + path + `" "C\n") (out "` + path + `" (prinl "D"))'`
		for _, redirection := range []string{">", ">>"} {
			assert.Equal(t, "A\nB\nC\nD\nE\n", shell(t, `ln -s /dev/stdout link; ln -s /dev/fd fds; ln -s fds/3 three
				{ echo A; "$0" -e `+program+` 3>&1; echo E; } `+redirection+`log; cat log`), "%s %s", path, redirection)
		}
	}
	assert.Equal(t, "A\nB\nC\n", shell(t, `exec 5>>log; echo A >&5; "$0" -e "(spit \"/proc/$$/fd/5\" \"B\n\")"; echo C >&5; cat log`))
	assert.Equal(t, "io\nA\n", shell(t, `echo A >f; "$0" -p '(catch car (spit "/dev/fd/3" "B"))' 3<f; cat f`))
	assert.Equal(t, `("a" "b\n")`+"\n", shell(t, `printf 'a\nb\n' | "$0" -p '(list (readline) (slurp "/dev/fd/0"))'`))
}

func TestOnlyStandardOutputEndsQuietly(t *testing.T) {
	for _, write := range []string{`(spit "fifo" text)`, `(out "fifo" (prin text))`, `(out "+fifo" (prin text))`} {
		assert.Equal(t, "io\n", shell(t, `mkfifo fifo; head -c1 fifo >/dev/null &
			"$0" -p '(setq text (fmt "%900000s" "")) (catch car `+write+`)'`), write)
	}
	assert.Equal(t, "io\n", shell(t, `"$0" -p '(catch car (out 2 (while T (prinl "x"))))' 2> >(head -c1 >/dev/null)`))
}

func TestReplaceFileWithoutAHost(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, errors.Join(os.WriteFile("f", nil, 0o700), os.Symlink("f", "link")))
	require.NoError(t, host.ReplaceFile("link", "new"))
	text, err := os.ReadFile("f")
	require.NoError(t, err)
	assert.Equal(t, "new", string(text))
	assert.Equal(t, fs.FileMode(0o700), modeOf(t, "f"))
	assert.ErrorContains(t, host.ReplaceFile(".", "x"), "cannot write .: it is not a regular file")
}

func TestAScriptFromADescriptorLoadsFromTheWorkingDirectory(t *testing.T) {
	assert.Equal(t, strings.Repeat("here\n", 4), shell(t, `mkdir lib other; echo '(prinl "here")' >lib/util.l
		echo '(load "lib/util.l")' >other/s.l
		"$0" <(cat other/s.l); cat other/s.l | "$0" /dev/stdin; "$0" /dev/stdin <other/s.l; "$0" /dev/fd/7 7<other/s.l`))
}
