//go:build linux

package repl_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const historyFile = ".local/state/mnml/history"

func contents(t *testing.T, path ...string) string {
	text, err := os.ReadFile(filepath.Join(path...))
	require.NoError(t, err)
	return string(text)
}

func TestHistoryOutlivesACrash(t *testing.T) {
	first := start(t, setup{})
	first.enter("(list 1 # a comment", `  "a`, `b")`)
	require.NoError(t, first.cmd.Process.Kill())
	info, err := os.Stat(filepath.Join(first.home, historyFile))
	require.NoError(t, err)
	assert.EqualValues(t, 0o600, info.Mode().Perm())

	second := start(t, setup{home: first.home})
	second.send(ctrlP)
	second.edits(`: (list 1 # a comment↵  "a↵b")`)
	assert.Equal(t, `> (1 "a\nb")`, second.enter(""))
}

func TestTwoREPLsLoseNoHistory(t *testing.T) {
	state := t.TempDir()
	env := []string{"XDG_STATE_HOME=" + state}
	a, b := start(t, setup{env: env}), start(t, setup{env: env})
	a.enter("'a1")
	b.enter("'b1", "'b1")
	a.enter("'a2")
	b.send(ctrlD)
	a.send(ctrlD)
	assert.Zero(t, a.exit()+b.exit())
	assert.Equal(t, "# mnml history 1\n'a1\n'b1\n'a2\n", contents(t, state, "mnml", "history"))
}

// The sample is a file as version 1 writes it. Users have such files: never change it.
func TestStoredHistory(t *testing.T) {
	sample := contents(t, "testdata", "history-1")
	p := start(t, setup{files: map[string]string{historyFile: sample}})
	assert.Equal(t, "> square", p.press(ctrlR+"def\r"))
	assert.Equal(t, `> (1 4 "é\n")`, p.press("(append"+ctrlP+"\r"))
	assert.Empty(t, p.press("#"+ctrlP+"\r"))
	entries := strings.TrimPrefix(sample, "# mnml history 1\n")
	assert.Equal(t, sample+entries, contents(t, p.home, historyFile))
}

func TestDamagedHistory(t *testing.T) {
	damaged := "# mnml history 1\n'" + strings.Repeat("x", 10000) + "\n\xff\xfe\n\n'torn"
	p := start(t, setup{files: map[string]string{historyFile: damaged}})
	assert.Equal(t, "> torn", p.press(ctrlP+"\r"))
	p.enter("'next")
	assert.Equal(t, damaged+"\n'next\n", contents(t, p.home, historyFile))
}

func TestUnusableHistoryIsLeftAlone(t *testing.T) {
	for path, text := range map[string]string{historyFile: "# mnml history 2\nnew\n", ".local": "not a folder"} {
		p := start(t, setup{files: map[string]string{path: text}})
		assert.Equal(t, "> 1", p.enter("1"))
		assert.Equal(t, "> 1", p.press(ctrlP+"\r"))
		assert.Equal(t, 1, strings.Count(p.text(0), "history is not saved"))
		assert.Equal(t, text, contents(t, p.home, path))
	}
}
