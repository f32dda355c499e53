//go:build unix

package host_test

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/machine/budget"
	"github.com/mnml/mnml/value"
)

// inTree starts in a folder with d/a, d/sub/b and outside/kept, and in d a link to each kind of thing.
func inTree(t *testing.T) lisp {
	l := inEmptyFolder(t)
	l.eval(`(fs:mkdir "d/sub") (fs:mkdir "outside") (spit "d/a" "A") (spit "d/sub/b" "B") (spit "outside/kept" "K")`)
	for link, target := range map[string]string{"d/file": "a", "d/out": "../outside", "d/sub/up": "..", "d/broken": "nowhere"} {
		require.NoError(t, os.Symlink(target, link))
	}
	old := time.Unix(1_000_000_000, 500_000_000)
	require.NoError(t, errors.Join(os.Chmod("d/a", 0o751), os.Chtimes("d/a", old, old), os.Chmod("d/sub", 0o750), os.Chtimes("d/sub", old, old)))
	return l
}

// assertIsTree checks that a folder is what inTree makes of d.
func assertIsTree(l lisp, folder string) {
	l.t.Helper()
	l.eval(`(def part (name key) (get (fs:stat (path:join %q name)) key))`, folder)
	assert.Equal(l.t, "(489 1000000000.5 488 1000000000.5 link link 1)",
		l.eval(`(list (part "a" 'mode) (part "a" 'modified) (part "sub" 'mode) (part "sub" 'modified) (part "out" 'kind) (part "broken" 'kind) (part "sub/b" 'size))`))
}

func TestSearchesGoThroughNoLink(t *testing.T) {
	l := inTree(t)
	assert.Equal(t, `("d/a" "d/broken" "d/file" "d/sub/b")`, l.eval(`(fs:walk "d")`))
	assert.Equal(t, `(("d/sub/b") NIL ("d/out/kept"))`, l.eval(`(list (fs:glob "d/**/b") (fs:glob "d/**/kept") (fs:glob "d/*/kept"))`))
}

func TestRemoveFollowsNoLink(t *testing.T) {
	l := inTree(t)
	assert.Equal(t, `(("outside") "K")`,
		l.eval(`(fs:remove "d/out/" '((recursive . T))) (fs:remove "d" '((recursive . T))) (list (dir ".") (slurp "outside/kept"))`))
	for _, path := range []string{".", "./", "outside/..", "outside/."} {
		_ = l.fails(value.IOError, `(fs:remove %q '((recursive . T)))`, path)
	}
	assert.FileExists(t, "outside/kept")
}

func TestAFolderNamedTildeIsNotTheHome(t *testing.T) {
	l := inEmptyFolder(t)
	t.Setenv("HOME", t.TempDir())
	assert.Equal(t, `(("./~/f") ("./~/f") ("./~/f"))`, l.eval(`(fs:mkdir "./~") (spit "./~/f" "") (list (fs:walk ".") (fs:walk "~") (fs:glob "*/f"))`))
}

func TestCopyKeepsModesTimesAndLinks(t *testing.T) {
	l := inTree(t)
	l.eval(`(fs:copy "d" "e")`)
	assertIsTree(l, "e")
	assert.Equal(t, `(file link "K")`, l.eval(`(fs:copy "d/file" "f") (fs:copy "outside/kept" "d/file" '((replace . T)))
		(list (get (fs:stat "f") 'kind) (get (fs:stat "d/file") 'kind) (slurp "d/a"))`))
}

func TestATransferThatFailsChangesNothing(t *testing.T) {
	l := inTree(t)
	require.NoError(t, syscall.Mkfifo("outside/fifo", 0o600))
	before := l.eval(`(list (dir ".") (fs:walk ".") (slurp "d/a"))`)
	for program, cause := range map[string]string{
		`(fs:copy "d/sub/b" "d/a")`:                         "option replace",
		`(fs:move "d/sub/b" "d/broken")`:                    "option replace",
		`(fs:copy "d" "d/sub/again")`:                       "inside itself",
		`(fs:move "d/a" "outside" '((replace . T)))`:        "names a folder",
		`(fs:move "d/a" "new/")`:                            "names a folder",
		`(fs:move "d/file" "d/a" '((replace . T)))`:         "same file",
		`(fs:copy "d/a" "d/file" '((replace . T)))`:         "same file",
		`(fs:copy "d/a" "outside/fifo" '((replace . T)))`:   "not a regular file",
		`(fs:copy "outside" "other")`:                       "outside/fifo is not a file",
		`(fs:move "d/a" "missing/a")`:                       "the folder missing/: no such file",
		`(fs:move "d/sub/b" "d/sub/../sub/b" '((replace)))`: "same file",
	} {
		assert.Contains(t, l.fails(value.IOError, "%s", program).Message, cause)
	}
	assert.Equal(t, before, l.eval(`(list (dir ".") (fs:walk ".") (slurp "d/a"))`))
	assert.ErrorIs(t, l.fails(value.IOError, `(fs:move "d/sub/b" "d/a")`), fs.ErrExist)
}

func TestMoveToAnotherFileSystem(t *testing.T) {
	l := inTree(t)
	far, err := os.MkdirTemp("/dev/shm", "")
	if err != nil {
		t.Skip("this system has no /dev/shm")
	}
	t.Cleanup(func() { _ = os.RemoveAll(far) })
	if !errors.Is(os.Link("d/a", filepath.Join(far, "link")), syscall.EXDEV) {
		t.Skip("/dev/shm is on the same file system")
	}
	assert.Equal(t, `(("outside") NIL ("d" "kept"))`,
		l.eval(`(fs:move "d" "%[1]s/d") (fs:move "outside/kept" "%[1]s/kept") (list (dir ".") (dir "outside") (dir "%[1]s"))`, far))
	assertIsTree(l, far+"/d")
}

func TestLongWorkOnFilesIsStoppedAndLeavesNothingHalfDone(t *testing.T) {
	l := inEmptyFolder(t)
	l.eval(`(fs:mkdir "d") (spit "old" "old") (iter (\ (n) (out (fmt "d/%%d" n))) (range 0 600))`)
	require.NoError(t, errors.Join(os.WriteFile("large", nil, 0o600), os.Truncate("large", 1<<30)))
	limited := newLimited(t, host.Config{Grants: everything}, budget.Limits{Steps: 3000})
	for _, program := range []string{
		`(fs:copy "large" "old" '((replace . T)))`, `(fs:copy "d" "e")`, `(hash:file 'crc32 "large")`,
		`(fs:walk ".")`, `(fs:glob "**/none")`, `(fs:remove "d" '((recursive . T)))`,
	} {
		assert.ErrorIs(t, limited.fails(value.Budget, "%s", program), budget.ErrSteps)
	}
	assert.Equal(t, `(("d" "large" "old") "old")`, l.eval(`(list (dir ".") (slurp "old"))`))
}

func TestHashingAFileTakesConstantMemory(t *testing.T) {
	inEmptyFolder(t)
	require.NoError(t, errors.Join(os.WriteFile("zeros", nil, 0o600), os.Truncate("zeros", 16<<20)))
	limited := newLimited(t, host.Config{Grants: everything}, budget.Limits{Memory: 2 << 20})
	assert.Equal(t, `"2c7ab85a893283e98c931e9511add182"`, limited.eval(`(hash:file 'md5 "zeros")`))
	assert.ErrorIs(t, limited.fails(value.Budget, `(fs:read "zeros")`), budget.ErrMemory)
}

func TestBytesGoThroughUnchanged(t *testing.T) {
	l := inEmptyFolder(t)
	for _, content := range []string{"\xEF\xBB\xBFa\r\n", "\xFF\xFEa\x00", "\xFE\xFF\xD8", "\xC3(\x00"} {
		require.NoError(t, os.WriteFile("f", []byte(content), 0o600))
		assert.Equal(t, "(T T)", l.eval(`(spit "g" (fs:read "f"))
			(list (= (hash:file 'sha1 "f") (hash:text 'sha1 (fs:read "f"))) (= (fs:read "f") (get (proc:run '("cat" "f")) 'out)))`))
		copied, err := os.ReadFile("g")
		require.NoError(t, err)
		assert.Equal(t, content, string(copied))
	}
}

func TestATemporaryFolderGoesOnEveryWayOut(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	l := newLimited(t, host.Config{Grants: everything}, budget.Limits{Steps: 10000})
	const program = `(fs:with-temp (\ (d) (fs:mkdir (path:join d "a/b")) %s))`
	for ending, kind := range map[string]value.ErrorKind{`(quit 3)`: value.Quit, `(throw 1)`: value.UserError, `(while T)`: value.Budget} {
		_ = l.fails(kind, program, ending)
	}
	l.stop(program, `(time:sleep 1e30)`)
	assert.Equal(t, "NIL", l.eval(`(dir %q)`, folder))
}
