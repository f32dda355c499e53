package agreement

import (
	"math/rand/v2"
	"os"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/cases"
)

func requireSame(t *testing.T, p program) {
	if difference, _ := compare(p); difference != "" {
		t.Fatal(explain(p))
	}
}

func FuzzSource(f *testing.F) {
	const longest = 2000
	all, err := cases.Load(os.DirFS("../../conformance"))
	require.NoError(f, err)
	for _, c := range all {
		f.Add(c.Source, c.Strict)
	}
	f.Add("((load 'sys))", false) // calls time without naming it
	f.Fuzz(func(t *testing.T, source string, strict bool) {
		if len(source) > longest {
			t.Skip()
		}
		requireSame(t, program{source, strict})
	})
}

// FuzzGenerated takes two bytes for each choice, and the simplest choice once they run out.
func FuzzGenerated(f *testing.F) {
	rules := loadGrammar(f)
	for seed := range byte(16) {
		choices := make([]byte, 2000)
		_, err := rand.NewChaCha8([32]byte{seed}).Read(choices)
		require.NoError(f, err)
		f.Add(choices)
	}
	f.Fuzz(func(t *testing.T, choices []byte) {
		requireSame(t, generate(rules, func(n int) (choice int) {
			if len(choices) >= 2 {
				choice, choices = int(choices[0])<<8|int(choices[1]), choices[2:]
			}
			return choice % n
		}))
	})
}
