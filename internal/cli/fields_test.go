package cli

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/mnml/mnml/internal/seeded"
)

func TestFieldsAreCutAsPackageStringsDoes(t *testing.T) {
	pieces := rapid.SampledFrom([]string{"a", "é", " ", "\t", "\u00a0", "\u3000", "\x00", "\xff", ",", ",,"})
	seeded.Check(t, 2000, func(t *rapid.T) {
		line := strings.Join(rapid.SliceOfN(pieces, 1, 8).Draw(t, "line"), "")
		c := cutter{separator: rapid.SampledFrom([]string{"", "", ",", ",,", "é"}).Draw(t, "separator")}
		want, got := strings.Fields(line), []string{}
		if c.separator != "" {
			want = strings.Split(line, c.separator)
		}
		for from, to := c.next(line, -1); from >= 0; from, to = c.next(line, to) {
			got = append(got, line[from:to])
		}
		require.Equal(t, want, got)
	})
}
