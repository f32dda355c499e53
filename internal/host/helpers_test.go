package host_test

import (
	"context"
	"fmt"
	"net"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/machine/budget"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/printer"
	"github.com/mnml/mnml/value"
)

// hangGuard only ends a test that would otherwise never end.
const hangGuard = time.Minute

var everything = host.Grants{Files: true, Processes: true, Network: true, Environment: true}

// lisp is an interpreter under test.
type lisp struct {
	*session.Session
	t *testing.T
}

func newLisp(t *testing.T, config host.Config) lisp { return newLimited(t, config, budget.Limits{}) }

func newLimited(t *testing.T, config host.Config, limits budget.Limits) lisp {
	s := session.New(session.Config{Host: config, Limits: limits})
	t.Cleanup(s.Host.Close)
	return lisp{s, t}
}

func (l lisp) try(format string, args ...any) (value.Value, *value.Error) {
	ctx, cancel := context.WithTimeout(l.t.Context(), hangGuard)
	defer cancel()
	return l.EvalText(ctx, "test.l", fmt.Appendf(nil, format, args...))
}

// eval returns a program's value as print writes it.
func (l lisp) eval(format string, args ...any) string {
	l.t.Helper()
	result, err := l.try(format, args...)
	require.Nil(l.t, err)
	var text strings.Builder
	printer.Write(&l.Heap, result, printer.Readable, func(piece []byte) { text.Write(piece) })
	return text.String()
}

func (l lisp) fails(kind value.ErrorKind, format string, args ...any) *value.Error {
	l.t.Helper()
	_, err := l.try(format, args...)
	require.NotNil(l.t, err, format)
	require.Equal(l.t, kind, err.Kind, err.Message)
	return err
}

// stop runs a program that waits for ever, once for each way of stopping it.
func (l lisp) stop(format string, args ...any) {
	l.t.Helper()
	const headStart = 30 * time.Millisecond
	ctx, cancel := context.WithTimeout(l.t.Context(), headStart)
	defer cancel()
	_, err := l.EvalText(ctx, "test.l", fmt.Appendf(nil, format, args...))
	require.NotNil(l.t, err, format)
	require.ErrorIs(l.t, err, context.DeadlineExceeded, format)

	defer time.AfterFunc(headStart, l.Interrupt).Stop()
	require.Equal(l.t, "interrupted", l.fails(value.Interrupt, format, args...).Message)
}

// loopback returns a listener of the test's own, and its port.
func loopback(t *testing.T) (net.Listener, int) {
	socket, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	t.Cleanup(func() { _ = socket.Close() })
	return socket, portOf(socket)
}

func portOf(socket net.Listener) int { return socket.Addr().(*net.TCPAddr).Port }

func freePort(t *testing.T) int {
	socket, port := loopback(t)
	require.NoError(t, socket.Close())
	return port
}

// eventually is require.Eventually without a goroutine of its own, which would upset a count of them.
func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(hangGuard); !holds(); time.Sleep(5 * time.Millisecond) {
		require.True(t, time.Now().Before(deadline), "never happened: %s", what)
	}
}
