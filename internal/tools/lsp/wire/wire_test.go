package wire

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// bodies returns all that a stream holds, with "malformed" for each such error.
func bodies(in io.Reader) (all []string) {
	for frames := NewReader(in); ; {
		switch body, err := frames.Read(); {
		case errors.Is(err, ErrMalformed):
			all = append(all, "malformed")
		case err != nil:
			return all
		default:
			all = append(all, string(body))
		}
	}
}

func TestRead(t *testing.T) {
	const good = "Content-Length: 2\r\n\r\n{}"
	for name, test := range map[string]struct {
		stream string
		want   []string
	}{
		"two frames":            {good + good, []string{"{}", "{}"}},
		"other fields":          {"Content-Type: a\r\ncontent-length:2\r\nX: y\r\n\r\n{}", []string{"{}"}},
		"bare line feeds":       {"Content-Length: 2\n\n{}\n" + good, []string{"{}", "{}"}},
		"an empty body":         {"Content-Length: 0\r\n\r\n" + good, []string{"", "{}"}},
		"no length":             {"Content-Type: a\r\n\r\n{\n\n}" + good, []string{"malformed", "{}"}},
		"a word as the length":  {"Content-Length: two\r\n\r\n{}" + good, []string{"malformed", "{}"}},
		"a negative length":     {"Content-Length: -2\r\n\r\n{}" + good, []string{"malformed", "{}"}},
		"too short a length":    {"Content-Length: 1\r\n\r\n{}" + good, []string{"{", "{}"}},
		"two faults":            {"a\n\n" + good + "b\n\n" + good, []string{"malformed", "{}", "malformed", "{}"}},
		"a long line of noise":  {strings.Repeat("x", 4090) + good, []string{"{}"}},
		"an end inside a frame": {good + "Content-Length: 9\r\n\r\n{}", []string{"{}"}},
	} {
		assert.Equal(t, test.want, bodies(iotest.OneByteReader(strings.NewReader(test.stream))), name)
	}
}

func TestALargeBodyIsRefusedBeforeItIsRead(t *testing.T) {
	header := fmt.Sprintf("Content-Length: %d\r\n\r\n", MaxBody+1)
	assert.Equal(t, []string{"malformed"}, bodies(strings.NewReader(header)))
	assert.Equal(t, []string{"malformed", "{}"}, bodies(strings.NewReader(header+strings.Repeat("\n", MaxBody+1)+"Content-Length: 2\r\n\r\n{}")))
}

func TestWriteCountsBytes(t *testing.T) {
	var out strings.Builder
	require.NoError(t, Write(&out, []byte(`"é"`)))
	assert.Equal(t, "Content-Length: 4\r\n\r\n\"é\"", out.String())
}
