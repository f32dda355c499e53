package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestDefaultRule(t *testing.T) {
	var out strings.Builder
	require.NoError(t, run(nil, &out))
	assert.Equal(t, `ada: 900 cents (order 1)
grace: 5625 cents (order 2, a tenth off)
alan: rule.l:4:50: user error: price-of: coffee is not for sale
`, out.String())
}

func TestRuleThatNeverEnds(t *testing.T) {
	path := filepath.Join(t.TempDir(), "stuck.l")
	require.NoError(t, os.WriteFile(path, []byte(`(\ (order) (while T))`), 0o600))
	var out strings.Builder
	require.NoError(t, run([]string{path}, &out))
	assert.Equal(t, len(orders), strings.Count(out.String(), "the step budget is used up"))
}
