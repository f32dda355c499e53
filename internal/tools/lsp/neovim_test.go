package lsp

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/testbin"
)

// TestNeovim runs testdata/drive.lua in a real editor, set up as the manual says.
func TestNeovim(t *testing.T) {
	nvim, err := exec.LookPath("nvim")
	if err != nil {
		t.Skip("Neovim is not installed; .ci/editor installs it and runs this test")
	}
	manual, err := os.ReadFile(filepath.Join(testbin.Root(), "docs", "editors.md"))
	require.NoError(t, err)
	setUp := regexp.MustCompile("(?s)```lua\r?\n(.*?)```").FindSubmatch(manual)
	require.NotNil(t, setUp, "the manual has no set-up for Neovim")
	drive, err := os.ReadFile(filepath.Join("testdata", "drive.lua"))
	require.NoError(t, err)

	home := t.TempDir()
	folder := filepath.Join(home, "my café")
	require.NoError(t, os.Mkdir(folder, 0o755))
	require.NoError(t, os.WriteFile(filepath.Join(folder, "manual.lua"), setUp[1], 0o644))
	require.NoError(t, os.WriteFile(filepath.Join(folder, "drive.lua"), drive, 0o644))
	path := filepath.Dir(testbin.Path(t)) + string(os.PathListSeparator) + os.Getenv("PATH")

	hangGuard, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	defer cancel()
	cmd := exec.CommandContext(hangGuard, nvim, "--headless", "--clean", "-n", "-c", "luafile drive.lua", "-c", "cquit")
	cmd.Dir = folder
	cmd.Env = append(os.Environ(), "PATH="+path, "MNML_COMPAT=",
		"XDG_CACHE_HOME="+home, "XDG_DATA_HOME="+home, "XDG_STATE_HOME="+home)
	output, err := cmd.CombinedOutput()
	t.Logf("%s", output)
	require.NoError(t, err)
	assert.Contains(t, string(output), "all steps passed")
}
