//go:build unix

package host_test

import (
	"os"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/machine/budget"
	"github.com/mnml/mnml/value"
)

func TestCaptureNeverBlocksOnAFullPipe(t *testing.T) {
	l := inEmptyFolder(t)
	l.eval(`(def sizes (script) (let ((r . (proc:run (list "sh" "-c" script) (list (cons 'in (fmt "%%900000s" ""))))))
		(list (len (get r 'out)) (len (get r 'err)))))`)
	assert.Equal(t, "(900000 300000)", l.eval(`(sizes "head -c 300000 /dev/zero >&2; cat")`))
	assert.Equal(t, "(300000 900000)", l.eval(`(sizes "head -c 300000 /dev/zero; cat >&2")`))
	assert.Equal(t, "(0 0)", l.eval(`(sizes "true")`))
}

func TestACapturedChildEndsWithItsTimeoutOrTheProgram(t *testing.T) {
	l := inEmptyFolder(t)
	assertGone := func() {
		t.Helper()
		written, _ := os.ReadFile("pids") // A child that was ended early has written nothing.
		for word := range strings.FieldsSeq(string(written)) {
			pid, err := strconv.Atoi(word)
			require.NoError(t, err)
			eventually(t, "the child has ended", func() bool { return syscall.Kill(pid, 0) != nil })
		}
	}
	for _, script := range []string{"exec sleep 600", "trap '' TERM; exec sleep 600", "exec sleep 600 >&- 2>&-"} {
		argv := `(list "sh" "-c" "echo $$ >>pids; ` + script + `")`
		assert.Equal(t, "sh was ended: timeout after 0.1 s", l.fails(value.IOError, `(proc:run %s '((timeout . 0.1)))`, argv).Message)
		l.stop(`(proc:run %s)`, argv)
	}
	limited := newLimited(t, host.Config{Grants: everything}, budget.Limits{Memory: 4 << 20})
	assert.ErrorIs(t, limited.fails(value.Budget, `(proc:run '("sh" "-c" "echo $$ >>pids; exec yes"))`), budget.ErrMemory)
	require.FileExists(t, "pids")
	assertGone()
}

func TestKillReachesOnlyAChild(t *testing.T) {
	l := inEmptyFolder(t)
	assert.Contains(t, l.fails(value.IOError, `(proc:kill %d 0)`, os.Getpid()).Message, "spawn did not start it")
	assert.Equal(t, "(NIL 0)", l.eval(`(setq pid (spawn "true" NIL NIL))
		(while (proc:kill pid 0) (time:sleep 0.01))
		(list (proc:kill pid) (wait pid))`))
	_ = l.fails(value.IOError, `(proc:kill pid)`)
}
