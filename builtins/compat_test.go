package builtins_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/testbin"
)

const ledgerReport = `bank          915.70
books          23.99
employer    -2500.00
food           94.30
rent          900.00
savings       500.00
wallet         66.01
== ledger ==
`

// runLedger runs testdata/ledger from another folder, as a #! script would be run.
func runLedger(t *testing.T, variables ...string) testbin.Result {
	project, err := filepath.Abs("testdata/ledger")
	require.NoError(t, err)
	cmd := testbin.Command(t, filepath.Join(project, "main.l"))
	cmd.Dir = t.TempDir()
	cmd.Env = append(cmd.Env, "MNML_COMPAT=1", "MNML_SCRIPT_PATH="+filepath.Join(project, "lib"))
	cmd.Env = append(cmd.Env, variables...)
	return testbin.Finish(t, cmd)
}

func TestAProgramForTheCInterpreter(t *testing.T) {
	result := runLedger(t)
	assert.Empty(t, result.Stderr)
	assert.Equal(t, 0, result.Status)
	verdicts, reported := strings.CutPrefix(result.Stdout, ledgerReport)
	require.True(t, reported, result.Stdout)
	assert.Regexp(t, `^(.{44}ok\n){16}$`, verdicts)
}

func TestTheProgramNeedsCompat(t *testing.T) {
	assert.Equal(t, 1, runLedger(t, "MNML_COMPAT=").Status)
}

func TestTheProgramNoticesAnotherLibrary(t *testing.T) {
	library := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(library, "ntoa.l"), []byte(`(def ntoa (n) "?")`), 0o644))
	own, err := filepath.Abs("testdata/ledger/lib")
	require.NoError(t, err)

	result := runLedger(t, "MNML_SCRIPT_PATH="+library+string(os.PathListSeparator)+own)
	assert.Regexp(t, `\nmoney +FAILED\n`, result.Stdout)
	assert.Equal(t, 255, result.Status)
}
