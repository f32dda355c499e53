//go:build unix

package examples_test

import (
	"crypto/sha256"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/testbin"
)

func TestCapturingStandardError(t *testing.T) {
	const noisy = "echo result; seq 100000 >&2; exit " // That is far more than a pipe holds.
	assert.Equal(t, printedLines("result"), runScript(t, "", "capture.l", "--", "sh", "-c", noisy+"0"))
	assert.Equal(t, testbin.Result{Stdout: "result\n", Stderr: "sh failed with status 3\n  99999\n  100000\n", Status: 3},
		runScript(t, "", "capture.l", "-n", "2", "--", "sh", "-c", noisy+"3"))
	assert.Contains(t, runScript(t, "", "capture.l", "--timeout", "0.05", "sleep", "600").Stderr, "timeout after 0.05 s")
}

func TestPostingJSON(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("Authorization") != "Bearer sesame" {
			http.Error(w, "who is there?", http.StatusUnauthorized)
			return
		}
		body, _ := io.ReadAll(r.Body)
		_, _ = fmt.Fprintln(w, r.Method, r.Header.Get("Content-Type"), string(body))
	}))
	defer server.Close()
	const sent = `{"name":"café","tags":[],"note":"","paid":false,"to":null}`
	t.Setenv("API_TOKEN", "sesame")
	for _, text := range asSaved(sent) {
		assert.Equal(t, printedLines("POST application/json "+sent), runScript(t, "", "post.l", server.URL, scratchFile(t, text)))
	}
	assert.Contains(t, runScript(t, `{"name":`, "post.l", server.URL).Stderr, "syntax error")
	t.Setenv("API_TOKEN", "")
	assert.Equal(t, testbin.Result{Stderr: "the server answered 401: who is there?\n", Status: 1}, runScript(t, sent, "post.l", server.URL))
}

func TestChecksums(t *testing.T) {
	const content = "\uFEFFa mark and a CR are bytes too\r\n"
	path := scratchFile(t, content)
	line := fmt.Sprintf("%x  %s", sha256.Sum256([]byte(content)), path)
	assert.Equal(t, printedLines(line), runScript(t, "", "checksum.l", path))
	for _, list := range asSaved(line + "\n\n" + strings.ToUpper(line[:64]) + " *" + path + "\n") {
		assert.Equal(t, printedLines(path+": OK", path+": OK"), runScript(t, "", "checksum.l", "--check", scratchFile(t, list)))
	}
	want := printedLines(path+": FAILED", "none: MISSING", "sums: NOT A CHECKSUM")
	want.Status = 1
	assert.Equal(t, want, runScript(t, "", "checksum.l", "-c", scratchFile(t, "00  "+path+"\n00  none\nsums\n")))
	assert.Contains(t, runScript(t, "", "checksum.l", "-c", scratchFile(t, "")).Stderr, "no checksums")
}

func TestFilingByDate(t *testing.T) {
	for _, mode := range []string{"--strict", "--crawl"} {
		from, to := t.TempDir(), t.TempDir()
		changed := time.Date(2021, time.July, 15, 12, 0, 0, 0, time.Local)
		places := map[string]string{
			"2024-03-09 invoice.pdf": "2024/03", "IMG_20231231_120000.jpg": "2023/12",
			"notes.txt": "2021/07", "2023-02-30.txt": "2021/07", "01-02-2024.txt": "2021/07",
		}
		write := func(path, text string) {
			require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
			require.NoError(t, os.Chtimes(path, changed, changed))
		}
		for name := range places {
			write(filepath.Join(from, name), "first")
		}
		planned := testbin.Run(t, "", mode, "file-by-date.l", "--dry-run", from, to)
		assert.NoDirExists(t, filepath.Join(to, "2024"))
		assert.Equal(t, planned, testbin.Run(t, "", mode, "file-by-date.l", from, to))
		for name, place := range places {
			assert.FileExists(t, filepath.Join(to, place, name))
			assert.NoFileExists(t, filepath.Join(from, name))
		}

		write(filepath.Join(from, "notes.txt"), "second")
		write(filepath.Join(from, "other.txt"), "second")
		again := testbin.Run(t, "", mode, "file-by-date.l", from, to)
		assert.Equal(t, 1, again.Status)
		assert.Contains(t, again.Stderr, "notes.txt: it exists")
		assert.FileExists(t, filepath.Join(from, "notes.txt"))
		assert.FileExists(t, filepath.Join(to, "2021/07/other.txt"))
	}
}
