//go:build unix

package host_test

import (
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"runtime"
	"runtime/debug"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/machine/budget"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/value"
)

func openDescriptors(t *testing.T) int {
	entries, err := os.ReadDir("/dev/fd")
	require.NoError(t, err)
	return len(entries)
}

// noLeaks returns a check that no more descriptors and goroutines are in use than now.
// The collector runs only if meanwhile runs it, since finalizers would hide a leak.
func noLeaks(t *testing.T) func(meanwhile func()) {
	socket, _ := loopback(t) // the runtime's poller keeps the descriptors that it opens on first use
	require.NoError(t, socket.Close())
	percent := debug.SetGCPercent(-1)
	t.Cleanup(func() { debug.SetGCPercent(percent) })
	descriptors, goroutines := openDescriptors(t), runtime.NumGoroutine()
	return func(meanwhile func()) {
		eventually(t, "everything is released", func() bool {
			meanwhile()
			return openDescriptors(t) <= descriptors && runtime.NumGoroutine() <= goroutines
		})
	}
}

func TestEveryWaitCanBeStoppedAndLeavesNothingBehind(t *testing.T) {
	port := webServer(t, func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/body" {
			_ = http.NewResponseController(w).Flush()
		}
		<-r.Context().Done()
	})
	const flood = `(while T (prin (rep 1000 ^x)))`
	for name, program := range map[string]string{
		"pipe":             `(in (car (pipe)) (readline))`,
		"full pipe":        `(out (cdr (pipe)) ` + flood + `)`,
		"shared full pipe": `(out (cdr (pipe)) (spawn "true" NIL NIL) ` + flood + `)`,
		"shared pipe":      `(in (car (pipe)) (spawn "true" NIL NIL) (readline))`,
		"fifo to read":     `(slurp "in")`,
		"fifo to write":    `(out "out" ` + flood + `)`,
		"accept":           `(accept (listen 0))`,
		"select":           `(select (list (listen 0) (car (pipe))) car car)`,
		"socket":           fmt.Sprintf(`(in (connect "127.0.0.1" %d) (readline))`, port),
		"wait":             `(wait (spawn "sleep" '(1000) NIL))`,
		"run":              `(run "sleep" '(1000) NIL)`,
		"stubborn run":     `(run "/bin/sh" '("-c" "trap '' TERM; exec sleep 1000 >&-") NIL)`,
		"http head":        fmt.Sprintf(`(http/get "127.0.0.1" %d "/head" list)`, port),
		"http body":        fmt.Sprintf(`(http/get "127.0.0.1" %d "/body" (\ (_ _ _) (slurp)))`, port),
		"http server":      `(http/serve 0 list)`,
	} {
		t.Run(name, func(t *testing.T) {
			l, released := inEmptyFolder(t), noLeaks(t)
			require.NoError(t, syscall.Mkfifo("in", 0o600))
			require.NoError(t, syscall.Mkfifo("out", 0o600))
			l.stop("%s", program)
			require.Equal(t, "3", l.eval(`(+ 1 2)`))
			l.Host.Close()
			released(func() {})
		})
	}
}

func TestADroppedInterpreterLeavesNothingBehind(t *testing.T) {
	released := noLeaks(t)
	dropped := lisp{session.New(session.Config{Host: host.Config{Grants: everything}}), t}
	pid, err := strconv.Atoi(dropped.eval(`(pipe) (listen 0) (spawn "sleep" '(1000) NIL)`))
	require.NoError(t, err)
	released(runtime.GC)
	require.ErrorIs(t, syscall.Kill(pid, 0), syscall.ESRCH)
}

func TestAStoppedWaitLeavesTheInputToAChild(t *testing.T) {
	l := inEmptyFolder(t)
	l.eval(`(pipe)`)
	l.stop(`(in 3 (readline))`)
	l.stop(`(select '(3) car car)`)
	require.Equal(t, `(0 "all")`, l.eval(`(out 4 (prinl "all")) (close 4) (in 3 (run "cat" NIL NIL))`))
}

func TestSelectTakesAGoReaderBesideDescriptors(t *testing.T) {
	r, w := io.Pipe()
	l := newLisp(t, host.Config{Stdin: r, Grants: everything})
	l.eval(`(pipe) (def lines (fds) (let ((got . NIL)) (select fds (\ (fd) (<- 'got (cons (in fd (readline)) got)) T) NIL) got))`)
	require.Equal(t, `("piped")`, l.eval(`(out 4 (prinl "piped")) (lines '(0 3))`))
	for _, set := range []string{"(0 3)", "(0)"} {
		go func() { _, _ = io.WriteString(w, "typed\n") }()
		require.Equal(t, `("typed")`, l.eval(`(lines '%s)`, set))
	}
}

func TestAResetConnection(t *testing.T) {
	socket, port := loopback(t)
	l := newLisp(t, host.Config{Grants: everything})
	reset := func() {
		require.Equal(t, "3", l.eval(`(connect "127.0.0.1" %d)`, port))
		conn, err := socket.Accept()
		require.NoError(t, err)
		require.NoError(t, conn.(*net.TCPConn).SetLinger(0))
		require.NoError(t, conn.Close())
	}
	reset()
	require.Equal(t, "((NIL (3)) 3)", l.eval(`(list (select '(3) throw (\ (fd) (setq failed fd) NIL)) failed)`))
	reset()
	require.Contains(t, l.fails(value.IOError, `(while T (out 3 (prinl "anyone?")))`).Message, "cannot write to the connection")
}

func TestEndlessOutputOfAChildObeysTheMemoryBudget(t *testing.T) {
	l := newLimited(t, host.Config{Grants: everything}, budget.Limits{Memory: 1 << 20})
	for _, program := range []string{`(run "yes" NIL NIL)`, `(run "yes" '("") NIL)`, `(slurp "/dev/zero")`, `(load "/dev/zero")`} {
		require.ErrorIs(t, l.fails(value.Budget, "%s", program), budget.ErrMemory)
	}
}

func TestAChildWritesToTheGoWriters(t *testing.T) {
	var stdout, stderr strings.Builder
	l := newLisp(t, host.Config{Stdin: strings.NewReader("mine"), Stdout: &stdout, Stderr: &stderr, Grants: everything})
	require.Equal(t, `"mine"`, l.eval(`(wait (spawn "/bin/sh" '("-c" "cat; echo out; echo err >&2") NIL)) (readline)`))
	require.Equal(t, []string{"out\n", "err\n"}, []string{stdout.String(), stderr.String()})
}
