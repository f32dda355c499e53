package check

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/cases"
	"github.com/mnml/mnml/internal/testbin"
)

func TestNoAlarmOnTheProjectsPrograms(t *testing.T) {
	t.Chdir(testbin.Root())
	for _, dir := range []string{"lib", "bench", "examples"} {
		var programs []string
		require.NoError(t, filepath.WalkDir(dir, func(path string, _ fs.DirEntry, err error) error {
			if filepath.Ext(path) == ".l" {
				programs = append(programs, path)
			}
			return err
		}))
		require.NotEmpty(t, programs, dir)
		for _, path := range programs {
			assert.Equal(t, testbin.Result{}, run(path), path)
		}
		assert.Equal(t, testbin.Result{}, run(programs...), dir)
	}
}

// The cases that succeed are correct programs, but some show on purpose what a mistake does.
func TestAlarmsOnTheConformanceCases(t *testing.T) {
	onPurpose := map[string]string{
	}
	for _, name := range []string{"closures.txt", "language.txt", "library.txt"} {
		text, err := os.ReadFile(filepath.Join(testbin.Root(), "conformance", name))
		require.NoError(t, err)
		all, err := cases.Parse(string(text))
		require.NoError(t, err)
		for _, c := range all {
			if !strings.HasPrefix(c.Want, "=>") {
				continue
			}
			if said, want := checkText(c.Source, Options{}).Stdout, onPurpose[c.Title]; want == "" {
				assert.Empty(t, said, c.Title)
			} else {
				assert.Contains(t, said, want, c.Title)
			}
		}
	}
}
