package agreement

import "testing"

// A case cannot state a position, so the programs that once differed only in one are kept here.
func TestPositionsThatOnceDiffered(t *testing.T) {
	for _, source := range []string{
		"(setq built (list 'missing))\n(eval built)\n(eval built)",
	} {
		requireSame(t, program{source: source})
	}
}
