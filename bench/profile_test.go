package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/session"
)

// BenchmarkTraining runs the training set in this process, for -cpuprofile. It
// leaves out the reference evaluator: with that in default.pgo, Go inlines so
// much into its frames that it cannot recurse 1,000,000 deep.
func BenchmarkTraining(b *testing.B) {
	for _, w := range chosen("training") {
		b.Run(w.name, func(b *testing.B) {
			source, err := os.ReadFile(filepath.Join(w.set, w.name+".l"))
			require.NoError(b, err)
			for b.Loop() {
				_, failure := session.New(session.Config{}).EvalText(b.Context(), w.name, source)
				require.Nil(b, failure)
			}
		})
	}
}
