// Package seeded runs rapid properties so that every run of the tests tries the same values.
package seeded

import (
	"flag"
	"strconv"
	"testing"

	"pgregory.net/rapid"
)

// Check tries a property so many times from a fixed seed. The flags -rapid.seed and -rapid.checks override both.
// It changes rapid's flags while it runs, so the test must not be parallel.
func Check(t *testing.T, checks int, property func(*rapid.T)) {
	t.Helper()
	prefer(t, "rapid.seed", "0", "1")
	prefer(t, "rapid.checks", "100", strconv.Itoa(checks))
	prefer(t, "rapid.shrinktime", "30s", "2s")
	prefer(t, "rapid.nofailfile", "false", "true")
	rapid.Check(t, property)
}

// prefer sets a flag until the test ends, if it still has rapid's own default.
func prefer(t *testing.T, name, standard, preferred string) {
	setting := flag.Lookup(name).Value
	if setting.String() != standard {
		return
	}
	set := func(text string) {
		if err := setting.Set(text); err != nil {
			t.Fatal(err)
		}
	}
	set(preferred)
	t.Cleanup(func() { set(standard) })
}
