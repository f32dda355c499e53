package host_test

import (
	"errors"
	"io"
	"os"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/internal/machine/budget"
	"github.com/mnml/mnml/value"
)

func TestInputIsDecodedHoweverItIsCut(t *testing.T) {
	for name, c := range map[string]struct{ raw, text string }{
		"empty":              {"", ""},
		"UTF-8 mark":         {"\xEF\xBB\xBFé\n", "é\n"},
		"only a mark":        {"\xEF\xBB\xBF", ""},
		"half a mark":        {"\xEF\xBB", "\xEF\xBB"},
		"not quite a mark":   {"\xFFa", "\xFFa"},
		"Latin-1 and NUL":    {"caf\xE9\x00\xED\xB3\xA9\r\n", "caf\xE9\x00\xED\xB3\xA9\r\n"},
		"little-endian":      {"\xFF\xFEa\x00\x3D\xD8\x00\xDE\n\x00", "a😀\n"},
		"big-endian":         {"\xFE\xFF\x00a\xD8\x3D\xDE\x00\x00\n", "a😀\n"},
		"unpaired surrogate": {"\xFF\xFE\x3D\xD8a\x00\x00\xDE\x3D\xD8", "\uFFFDa\uFFFD\uFFFD"},
		"odd length":         {"\xFF\xFEa\x00b", "a\uFFFD"},
	} {
		t.Run(name, func(t *testing.T) {
			whole := func(r io.Reader) io.Reader { return r }
			for _, cut := range []func(io.Reader) io.Reader{whole, iotest.OneByteReader, iotest.DataErrReader} {
				var out strings.Builder
				newLisp(t, host.Config{Stdin: cut(strings.NewReader(c.raw)), Stdout: &out}).eval(`(prin (map (\ (c) c) (slurp)))`)
				require.Equal(t, c.text, out.String())
			}
		})
	}
}

func TestLinesOfEveryLengthAroundTheBufferSizes(t *testing.T) {
	var in, want, out strings.Builder
	for i, size := range []int{4094, 0, 1, 4095, 16383, 65535, 65536, 3, 1 << 20, 2, 300000} {
		line := strings.Repeat(string(rune('a'+i)), size)
		in.WriteString(line + "\r\n")
		want.WriteString(line + "\n")
	}
	for _, r := range []io.Reader{strings.NewReader(in.String()), iotest.HalfReader(strings.NewReader(in.String()))} {
		out.Reset()
		newLisp(t, host.Config{Stdin: r, Stdout: &out}).eval(`(each-line prinl)`)
		require.True(t, want.String() == out.String(), "the lines differ")
	}
}

// endless repeats a pattern for ever.
type endless struct {
	pattern string
	at      int
}

func (e *endless) Read(b []byte) (int, error) {
	for n := 0; n < len(b); {
		copied := copy(b[n:], e.pattern[e.at:])
		n, e.at = n+copied, (e.at+copied)%len(e.pattern)
	}
	return len(b), nil
}

func TestEachLineNeedsLittleMemory(t *testing.T) {
	in := io.LimitReader(&endless{pattern: strings.Repeat("x", 999) + "\n"}, 16_000_000)
	l := newLimited(t, host.Config{Stdin: in}, budget.Limits{Memory: 2 << 20})
	require.Equal(t, "16000", l.eval(`(setq n 0) (each-line (\ (_) (setq n (+ n 1))))`))
}

func TestALongLineIsCopiedAFewTimesOnly(t *testing.T) {
	const size = 16 << 20
	l := newLisp(t, host.Config{Stdin: io.LimitReader(&endless{pattern: strings.Repeat("x", 1000)}, size)})
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	require.Equal(t, "16777216", l.eval(`(len (readline))`))
	runtime.ReadMemStats(&after)
	require.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(6*size))
}

func TestEndlessInputObeysTheMemoryBudget(t *testing.T) {
	for _, program := range []string{`(readline)`, `(slurp)`, `(read)`, `(each-line len)`} {
		for _, mark := range []string{"", "\xFF\xFE"} {
			in := io.MultiReader(strings.NewReader(mark), &endless{pattern: strings.Repeat("x", 1000)})
			l := newLimited(t, host.Config{Stdin: in}, budget.Limits{Memory: 1 << 20})
			require.ErrorIs(t, l.fails(value.Budget, "%s", program), budget.ErrMemory)
		}
	}
}

func TestAStoppedReadLosesNothing(t *testing.T) {
	pipes := map[string]func() (io.ReadCloser, io.WriteCloser){
		"Go reader": func() (io.ReadCloser, io.WriteCloser) { return io.Pipe() },
		"system pipe": func() (io.ReadCloser, io.WriteCloser) {
			r, w, err := os.Pipe()
			require.NoError(t, err)
			return r, w
		},
	}
	for name, pipe := range pipes {
		for program, want := range map[string]string{
			`(readline)`: `"(1 2)"`, `(read)`: `(1 2)`, `(slurp)`: `"(1 2)\n"`, `(each-line len)`: `5`,
		} {
			t.Run(name+" "+program, func(t *testing.T) {
				r, w := pipe()
				defer func() { _ = r.Close() }()
				stopped := make(chan struct{})
				go func() {
					_, _ = io.WriteString(w, "(1 ")
					<-stopped
					_, _ = io.WriteString(w, "2)\n")
					_ = w.Close()
				}()
				l := newLisp(t, host.Config{Stdin: r})
				l.stop("%s", program)
				close(stopped)
				require.Equal(t, want, l.eval("%s", program))
			})
		}
	}
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(b []byte) (int, error) { return f(b) }

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(b []byte) (int, error) { return f(b) }

func TestAPromptShowsBeforeInputIsAwaited(t *testing.T) {
	var out strings.Builder
	echo := readerFunc(func(b []byte) (int, error) { return copy(b, out.String()), io.EOF })
	require.Equal(t, `"name? "`, newLisp(t, host.Config{Stdin: echo, Stdout: &out}).eval(`(prin "name? ") (readline)`))
}

func TestFaultyReadersGiveErrors(t *testing.T) {
	broken := errors.New("broken")
	l := newLisp(t, host.Config{Stdin: io.MultiReader(strings.NewReader("a\n"), iotest.ErrReader(broken))})
	require.Equal(t, `"a"`, l.eval(`(readline)`))
	require.Equal(t, `(NIL (0))`, l.eval(`(select '(0) car (\ (_) T))`))
	require.ErrorIs(t, l.fails(value.IOError, `(readline)`), broken)

	for message, r := range map[string]readerFunc{
		"panic: oops":      func([]byte) (int, error) { panic("oops") },
		"impossible count": func([]byte) (int, error) { return -1, nil },
	} {
		require.Contains(t, newLisp(t, host.Config{Stdin: r}).fails(value.IOError, `(readline)`).Message, message)
	}
	newLisp(t, host.Config{Stdin: readerFunc(func([]byte) (int, error) { return 0, nil })}).stop(`(readline)`)
}

func TestFaultyWritersGiveErrors(t *testing.T) {
	short := writerFunc(func([]byte) (int, error) { return 1, nil })
	require.ErrorIs(t, newLisp(t, host.Config{Stdout: short}).fails(value.IOError, `(prinl "text")`), io.ErrShortWrite)
}

func TestStandardErrorKeepsItsPlaceInTheOutput(t *testing.T) {
	var both strings.Builder
	newLisp(t, host.Config{Stdout: &both, Stderr: &both}).eval(`(prin 1) (out 2 (prin 2) (out NIL (prin 3)) (prin 4)) (prin 5)`)
	require.Equal(t, "12345", both.String())
}

func TestEndLineEndsOnlyALineThatWasBegun(t *testing.T) {
	var out strings.Builder
	l := newLisp(t, host.Config{Stdout: &out})
	for _, program := range []string{`NIL`, `(prin "a")`, `NIL`, `(prinl "b")`} {
		l.eval("%s", program)
		l.Host.Stdout.EndLine()
	}
	require.Equal(t, "a\nb\n", out.String())
}

func TestResumeReadsPastAnEnd(t *testing.T) {
	in := strings.NewReader("")
	l := newLisp(t, host.Config{Stdin: in})
	require.Equal(t, "EOF", l.eval(`(readline)`))
	in.Reset("more\n")
	require.Equal(t, "EOF", l.eval(`(readline)`))
	l.Host.Stdin.Resume()
	require.Equal(t, `"more"`, l.eval(`(readline)`))
}
