package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/testbin"
)

func TestTheTextHasTheStatedSize(t *testing.T) {
	assert.Equal(t, 5000, strings.Count(program(5000), "\n"))
}

func TestEveryRowIsMeasured(t *testing.T) {
	var out strings.Builder
	require.NoError(t, options{rounds: 2, lines: 40, mnml: testbin.Path(t)}.run(&out))
	assert.Equal(t, 3, strings.Count(out.String(), "±"), out.String())
}
