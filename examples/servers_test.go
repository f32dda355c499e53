package examples_test

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/testbin"
)

// withServer starts an example on a free loopback port, once on each evaluator.
func withServer(t *testing.T, script string, talk func(t *testing.T, address string)) {
	for name, flags := range map[string][]string{"default": nil, "crawl": {"--crawl"}} {
		t.Run(name, func(t *testing.T) {
			testbin.Path(t) // build first, so that the port is free for only a moment
			socket, err := net.Listen("tcp", "127.0.0.1:0")
			require.NoError(t, err)
			address := socket.Addr().(*net.TCPAddr)
			require.NoError(t, socket.Close())

			var stderr strings.Builder
			server := testbin.Command(t, append(flags, script, fmt.Sprint(address.Port))...)
			server.Stderr = &stderr
			require.NoError(t, server.Start())
			defer func() {
				_ = server.Process.Kill()
				_ = server.Wait()
				require.Empty(t, stderr.String())
			}()
			require.Eventually(t, func() bool {
				conn, err := net.Dial("tcp", address.String())
				return err == nil && conn.Close() == nil
			}, time.Minute, 10*time.Millisecond)
			talk(t, address.String())
		})
	}
}

func TestEchoServer(t *testing.T) {
	withServer(t, "echo-server.l", func(t *testing.T, address string) {
		dial := func() *net.TCPConn {
			conn, err := net.Dial("tcp", address)
			require.NoError(t, err)
			t.Cleanup(func() { _ = conn.Close() })
			return conn.(*net.TCPConn)
		}
		echoes := func(conn net.Conn, lines ...string) {
			_, err := io.WriteString(conn, strings.Join(lines, ""))
			require.NoError(t, err)
			replies := bufio.NewReader(conn)
			for _, line := range lines {
				reply, err := replies.ReadString('\n')
				require.NoError(t, err)
				require.Equal(t, line, reply)
			}
		}
		first, second, rude := dial(), dial(), dial()
		echoes(second, "the later client speaks first\n")
		echoes(first, "three lines\n", "\n", "in one packet\n")
		echoes(rude, "about to hang up\n")
		require.NoError(t, rude.SetLinger(0))
		require.NoError(t, rude.Close())
		require.NoError(t, second.Close())
		echoes(first, "still there\n")
		echoes(dial(), "and open to more\n")
	})
}

func TestHTTPServer(t *testing.T) {
	withServer(t, "http-server.l", func(t *testing.T, address string) {
		for _, step := range []struct{ method, path, body, want string }{
			{"GET", "/", "", "200 Try /notes and /notes/NAME.\n"},
			{"GET", "/notes/today", "", "404 Not Found\n"},
			{"PUT", "/notes/today", "buy milk", "204 "},
			{"GET", "/notes/today", "", "200 buy milk"},
			{"GET", "/notes", "", `200 {"today":"buy milk"}`},
			{"POST", "/notes/today", "", "405 Method Not Allowed\n"},
			{"DELETE", "/notes/today", "", "204 "},
			{"GET", "/notes", "", "200 {}"},
			{"GET", "/elsewhere", "", "404 Not Found\n"},
		} {
			request, err := http.NewRequestWithContext(t.Context(), step.method, "http://"+address+step.path, strings.NewReader(step.body))
			require.NoError(t, err)
			response, err := http.DefaultClient.Do(request)
			require.NoError(t, err)
			body, err := io.ReadAll(response.Body)
			require.NoError(t, err)
			require.NoError(t, response.Body.Close())
			require.Equal(t, step.want, fmt.Sprintf("%d %s", response.StatusCode, body), step)
		}
	})
}
