package examples_test

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/testbin"
)

func TestQueueSuite(t *testing.T) {
	const all = "✓ fifo: passed\n✓ interleaved: passed\n✓ persistent: passed\n✓ empty: passed\n✓ long: passed\n"
	for command, want := range map[string]string{
		"queue_suite.l":               all,
		"--crawl queue_suite.l":       all,
		"--strict queue_suite.l":      all,
		"--compat queue_suite.l":      all,
		"queue_suite.l -t fifo,empty": "✓ fifo: passed\n✓ empty: passed\n",
		"queue_suite.l -l":            "fifo\ninterleaved\npersistent\nempty\nlong\n",
	} {
		assert.Equal(t, testbin.Result{Stdout: want}, testbin.Run(t, "", strings.Fields(command)...), command)
	}
}

func TestQueueSuiteFindsABrokenQueue(t *testing.T) {
	source, err := os.ReadFile("queue_suite.l")
	require.NoError(t, err)
	broken := strings.Replace(string(source), "(list (rev back))", "(list back)", 1)

	result := testbin.Run(t, broken)
	assert.Equal(t, 1, result.Status)
	assert.Contains(t, result.Stdout, "! fifo: failed\n")
	assert.Contains(t, result.Stderr, "expected a, got c")
	assert.Contains(t, result.Stderr, "queue: 2 of 5 tests failed")
	assert.Equal(t, 255, testbin.Run(t, broken, "--compat").Status)
}
