package main

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/bench/internal/measure"
	"github.com/mnml/mnml/internal/testbin"
)

func TestBothProgramsPrintTheSums(t *testing.T) {
	sales := filepath.Join(t.TempDir(), "sales.csv")
	sums, err := saveSales(sales, 2000)
	require.NoError(t, err)
	require.Len(t, strings.Split(sums, "\n"), 8)
	check := func(command ...string) error {
		return measure.InTurns(1, measure.Job{Command: command, Stdin: sales})[0].Check(sums)
	}
	assert.NoError(t, check(testbin.Path(t), "sum.l"))

	python, err := exec.LookPath("python3")
	if err != nil {
		t.Skip("python3 is not installed")
	}
	assert.NoError(t, check(python, "sum.py"))
}
