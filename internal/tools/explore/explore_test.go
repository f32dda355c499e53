package explore

import (
	"bufio"
	"context"
	"encoding/json"
	"io"
	"net"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/tools/explore/trace"
)

func writeProgram(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "mine.l")
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func TestLessons(t *testing.T) {
	want := map[string]struct {
		output  string
		differs bool
	}{
		"counter.l":   {"1 2 101", false},
		"shared.l":    {"15 35", false},
		"shadowing.l": {"inner far changed outer global", false},
		"loop.l":      {"2 2 0 1", false},
		"upward.l":    {"42", false},
		"downward.l":  {"101", true},
		"mutual.l":    {"T", false},
		"fluid.l":     {"0 2 0", true},
		"with.l":      {"34 ((x . 3) (y . 4))", false},
		"eval.l":      {"local global given local", true},
	}
	require.Len(t, lessons(), len(want))
	for _, lesson := range lessons() {
		recording, err := lesson.record(t.Context(), Options{})
		require.NoError(t, err)
		var output string
		for _, written := range recording.Lexical.Output {
			output += written.Text
		}
		assert.Equal(t, want[lesson.Name].output, strings.Join(strings.Fields(output), " "), lesson.Name)
		assert.Equal(t, want[lesson.Name].differs, len(recording.Differences) > 0, lesson.Name)
		assert.Equal(t, lesson.Name == "loop.l", len(recording.Lexical.Problems) > 0, "only the loop makes a mistake: %s", lesson.Name)
		assert.NotEmpty(t, lesson.Note, lesson.Name)
		assert.NotContains(t, lesson.Title+lesson.Note, "#", lesson.Name)
	}
}

func TestWrittenPage(t *testing.T) {
	path := writeProgram(t, `(prinl "</script><img onerror=x> {{style}}")`)
	var pages []string
	for _, name := range []string{"a.html", "b.html"} {
		output := filepath.Join(t.TempDir(), name)
		require.NoError(t, Run(t.Context(), Options{Path: path, Output: output}, nil))
		page, err := os.ReadFile(output)
		require.NoError(t, err)
		pages = append(pages, string(page))
	}
	assert.Equal(t, pages[0], pages[1], "equal runs give equal pages")
	for _, unwanted := range []string{"onerror", "{{", "connect-src", "http:", "https:"} {
		assert.NotContains(t, pages[0], unwanted)
	}
}

func TestRefusals(t *testing.T) {
	const text = "(prinl 1)"
	path, folder := writeProgram(t, text), t.TempDir()
	taken, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	require.NoError(t, err)
	defer func() { _ = taken.Close() }()
	for want, o := range map[string]Options{
		"cannot read " + filepath.Join(folder, "none.l"): {Path: filepath.Join(folder, "none.l")},
		"takes programs of up to 128 KiB":                {Path: writeProgram(t, strings.Repeat(" ", trace.MaxSource+1))},
		"it is the program itself":                       {Path: path, Output: path},
		"cannot write " + folder:                         {Path: path, Output: folder},
		"cannot listen on port":                          {Port: taken.Addr().(*net.TCPAddr).Port},
	} {
		require.ErrorContains(t, Run(t.Context(), o, io.Discard), want)
	}
	kept, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, text, string(kept))
}

// start serves until the test ends, and returns the printed address.
func start(t *testing.T, o Options) *url.URL {
	ctx, cancel := context.WithCancel(t.Context())
	printed, stdout := io.Pipe()
	done := make(chan error, 1)
	go func() {
		done <- Run(ctx, o, stdout)
		_ = stdout.Close()
	}()
	t.Cleanup(func() {
		cancel()
		assert.NoError(t, <-done)
	})
	line, err := bufio.NewReader(printed).ReadString('\n')
	require.NoError(t, err)
	address, err := url.Parse(strings.TrimSpace(line))
	require.NoError(t, err)
	return address
}

type request struct{ method, path, host, origin, body string }

// send always goes to the server's own address. The host is only what the request claims.
func (r request) send(t *testing.T, address *url.URL) (status int, body string) {
	made, err := http.NewRequestWithContext(t.Context(), r.method, "http://"+address.Host+r.path, strings.NewReader(r.body))
	require.NoError(t, err)
	if made.Host = r.host; r.origin != "" {
		made.Header.Set("Origin", r.origin)
	}
	reply, err := http.DefaultClient.Do(made)
	require.NoError(t, err)
	defer func() { _ = reply.Body.Close() }()
	text, err := io.ReadAll(reply.Body)
	require.NoError(t, err)
	return reply.StatusCode, string(text)
}

func TestServerGuards(t *testing.T) {
	address := start(t, Options{})
	assert.Equal(t, "127.0.0.1", address.Hostname())
	assert.NotEqual(t, address.Path, start(t, Options{}).Path, "each server has its own token")

	root, own, program := address.Path, "http://"+address.Host, `{"source": "1"}`
	other := "other.test:" + address.Port()
	for name, c := range map[string]struct {
		request
		status int
	}{
		"the page":             {request{method: "GET", path: root}, 200},
		"without the slash":    {request{method: "GET", path: strings.TrimSuffix(root, "/")}, 200},
		"as localhost":         {request{method: "GET", path: root, host: "localhost:" + address.Port()}, 200},
		"a run":                {request{method: "POST", path: root + "run", origin: own, body: program}, 200},
		"a page to save":       {request{method: "POST", path: root + "page", origin: own, body: program}, 200},
		"no token":             {request{method: "GET", path: "/"}, 403},
		"a part of the token":  {request{method: "GET", path: root[:10] + "/"}, 403},
		"a run without token":  {request{method: "POST", path: "/run", origin: own, body: program}, 403},
		"another host":         {request{method: "GET", path: root, host: other}, 403},
		"another host's page":  {request{method: "POST", path: root + "run", host: other, origin: "http://" + other, body: program}, 403},
		"another origin":       {request{method: "GET", path: root, origin: "http://" + other}, 403},
		"a run from a file":    {request{method: "POST", path: root + "run", origin: "null", body: program}, 403},
		"a run with no origin": {request{method: "POST", path: root + "run", body: program}, 403},
		"a file":               {request{method: "GET", path: root + "web/main.js"}, 404},
		"no JSON":              {request{method: "POST", path: root + "run", origin: own, body: "(prinl 1)"}, 400},
		"too long": {
			request{method: "POST", path: root + "run", origin: own, body: `{"source": "` + strings.Repeat(" ", trace.MaxSource+1) + `"}`}, 413,
		},
	} {
		status, body := c.send(t, address)
		assert.Equal(t, c.status, status, name)
		if status == http.StatusForbidden {
			assert.NotContains(t, body, strings.Trim(root, "/"), name)
		}
	}
}

func TestServerRunsWithItsOptions(t *testing.T) {
	address := start(t, Options{Strict: true})
	_, body := request{method: "POST", path: address.Path + "run", origin: "http://" + address.Host, body: `{"source": "nope"}`}.send(t, address)
	var recording trace.Recording
	require.NoError(t, json.Unmarshal([]byte(body), &recording))
	assert.Equal(t, "unbound error: nope is not bound", recording.Lexical.Steps[len(recording.Lexical.Steps)-1].Text)
}

func TestReloadReadsTheFileAgain(t *testing.T) {
	path := writeProgram(t, "1")
	address := start(t, Options{Path: path})
	get := request{method: "GET", path: address.Path}
	_, first := get.send(t, address)
	_, same := get.send(t, address)
	require.NoError(t, os.WriteFile(path, []byte("2"), 0o600))
	_, changed := get.send(t, address)
	assert.True(t, first == same && first != changed)

	require.NoError(t, os.Remove(path))
	_, missing := get.send(t, address)
	assert.Contains(t, missing, "cannot read")
}

// The tests that drive the page are a module of their own, so that their driver is none of mnml's requirements.
func TestPageInABrowser(t *testing.T) {
	if _, err := exec.LookPath("chromium"); err != nil {
		t.Skip("the page is not driven, because chromium is not on the PATH; .ci/page installs it")
	}
	if testing.Short() {
		t.Skip("the page is not driven in a short run")
	}
	command := exec.CommandContext(t.Context(), "go", "test", "-count=1", "-v", ".")
	command.Dir = "browser"
	output, err := command.CombinedOutput()
	t.Log(string(output))
	require.NoError(t, err)
}
