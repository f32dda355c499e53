//go:build unix

package cli_test

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/testbin"
)

// process is the binary while it runs, with a pipe on each stream.
type process struct {
	t              *testing.T
	cmd            *exec.Cmd
	stdin          io.WriteCloser
	stdout, stderr *bufio.Reader
}

func start(t *testing.T, args ...string) *process {
	t.Parallel()
	cmd := testbin.Command(t, args...)
	stdin, err := cmd.StdinPipe()
	require.NoError(t, err)
	p := &process{t, cmd, stdin, pipeFrom(t, &cmd.Stdout), pipeFrom(t, &cmd.Stderr)}
	require.NoError(t, cmd.Start())
	require.NoError(t, cmd.Stdout.(*os.File).Close())
	require.NoError(t, cmd.Stderr.(*os.File).Close())
	return p
}

func pipeFrom(t *testing.T, stream *io.Writer) *bufio.Reader {
	r, w, err := os.Pipe()
	require.NoError(t, err)
	t.Cleanup(func() { _ = r.Close() })
	*stream = w
	return bufio.NewReader(r)
}

func (p *process) expect(stream *bufio.Reader, want string) {
	p.t.Helper()
	got := make([]byte, len(want))
	_, err := io.ReadFull(stream, got)
	require.NoError(p.t, err)
	require.Equal(p.t, want, string(got))
}

func (p *process) send(text string) {
	_, err := io.WriteString(p.stdin, text)
	require.NoError(p.t, err)
}

func (p *process) signal(s os.Signal) { require.NoError(p.t, p.cmd.Process.Signal(s)) }

// finish waits before it reads, so that it frees no write that is blocked.
func (p *process) finish() testbin.Result {
	_ = p.cmd.Wait() // the status is in the result
	stdout, err := io.ReadAll(p.stdout)
	require.NoError(p.t, err)
	stderr, err := io.ReadAll(p.stderr)
	require.NoError(p.t, err)
	return testbin.Result{Stdout: string(stdout), Stderr: string(stderr), Status: p.cmd.ProcessState.ExitCode()}
}

// TestMain handles SIGINT and SIGHUP, so that the binary does not inherit them
// as ignored when the tests run in the background.
func TestMain(m *testing.M) {
	signal.Notify(make(chan os.Signal, 1), os.Interrupt, syscall.SIGHUP)
	os.Exit(m.Run())
}

const ready = `(out 2 (prinl "ready"))`

func TestSignalsRunFinallyAndFlush(t *testing.T) {
	for name, c := range map[string]struct {
		body   string
		signal syscall.Signal
		status int
	}{
		"in a loop":     {"(while T)", syscall.SIGINT, 130},
		"in tail calls": {"(def f () (f)) (f)", syscall.SIGINT, 130},
		"in input":      {"(readline)", syscall.SIGINT, 130},
		"terminated":    {"(while T)", syscall.SIGTERM, 143},
		"hung up":       {"(readline)", syscall.SIGHUP, 129},
	} {
		for _, evaluator := range []string{"--crawl=false", "--crawl"} {
			t.Run(name+evaluator, func(t *testing.T) {
				p := start(t, evaluator, "-e", `(prin "a") (finally (prin "b") (catch prin `+ready+c.body+`))`)
				p.expect(p.stderr, "ready\n")
				p.signal(c.signal)
				got := p.finish()
				assert.Equal(t, "ab", got.Stdout)
				assert.Equal(t, c.status, got.Status)
				assert.Equal(t, c.signal == syscall.SIGINT, strings.Contains(got.Stderr, ": interrupted\n"), got.Stderr)
			})
		}
	}
}

func TestSecondCtrlCEndsTheCleanup(t *testing.T) {
	p := start(t, "-e", `(finally (prin "outer") (finally (prog `+ready+` (while T)) `+ready+` (while T)))`)
	for range 2 {
		p.expect(p.stderr, "ready\n")
		p.signal(os.Interrupt)
	}
	got := p.finish()
	assert.Equal(t, 130, got.Status)
	assert.Empty(t, got.Stdout)
}

func TestCleanupMayChooseTheStatus(t *testing.T) {
	p := start(t, "-e", `(finally (quit 4) `+ready+` (while T))`)
	p.expect(p.stderr, "ready\n")
	p.signal(os.Interrupt)
	assert.Equal(t, testbin.Result{Status: 4}, p.finish())
}

// flood writes more than a pipe holds, and is soon blocked.
const flood = `(setq text (fmt "%900000s" "x")) (while T (prin text))`

func TestCtrlCGetsOutOfABlockedWrite(t *testing.T) {
	p := start(t, "-e", flood)
	p.expect(p.stdout, " ")
	go func() { // as a person does, press until it is gone
		for p.cmd.Process.Signal(os.Interrupt) == nil {
			time.Sleep(100 * time.Millisecond)
		}
	}()
	assert.Equal(t, 130, p.finish().Status)
}

func TestTimeoutGetsOutOfABlockedWrite(t *testing.T) {
	got := start(t, "--timeout", "300ms", "-e", flood).finish()
	assert.Equal(t, 1, got.Status)
	assert.Contains(t, got.Stderr, "budget error: the time is up")
}

func TestStandardInputRunsFormByForm(t *testing.T) {
	p := start(t)
	p.send(`(prin "name? ")`)
	p.expect(p.stdout, "name? ")
	p.send(`(prinl "hello " (readline))Ada` + "\n")
	p.expect(p.stdout, "hello Ada\n")
	require.NoError(t, p.stdin.Close())
	assert.Equal(t, testbin.Result{}, p.finish())
}
