package regex

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/seeded"
	"github.com/mnml/mnml/value"
)

func newMachine() *kit.Kit {
	return &machine.New(machine.Options{Library: func(*machine.Machine, *value.Symbol) {}}).Kit
}

func assertSameAsGo(t require.TestingT, m *kit.Kit, source, text string) {
	var want, got [][]int
	for _, spans := range regexp.MustCompile(source).FindAllStringSubmatchIndex(text, -1) {
		for i := range spans {
			spans[i] = max(spans[i], 0)
		}
		want = append(want, spans)
	}
	p := Compile(m, source)
	matches := p.In(&m.Heap, text)
	for match, ok := matches.Next(); ok; match, ok = matches.Next() {
		var spans []int
		for n := range p.Names {
			start, end := match.Group(n)
			spans = append(spans, start, end)
		}
		got = append(got, spans)
	}
	require.Equal(t, want, got, "pattern %q", source)
}

func TestEveryWayOfSearchingAgreesWithPackageRegexp(t *testing.T) {
	atoms := rapid.SampledFrom([]string{
		"a", "ab", "é", " ", `\w`, `\W`, `\s`, `\pL`, "[^a]", "[a-b]", ".", `\x{FFFD}`, `a\x{FFFD}`, "(?i:k)", "(?i:ab)", "[aA]",
		"(a|)", "(?P<n>b)", "(?:a|ab)", "^", "$", `\b`, `\B`, "(?m:^)", "(?m:$)", "(?:ab)", `[^\x00-\x{10FFFF}]`,
	})
	repeats := rapid.SampledFrom([]string{"", "", "+", "+", "*", "?", "+?", "{2}"})
	letters := rapid.SampledFrom([]string{"a", "a", "b", "A", "é", " ", "\n", "K", "\u212A", "\xe9", "\xa9", "\xe2\x82", "\uFFFD", "😀"})
	m := newMachine()
	seeded.Check(t, 4000, func(t *rapid.T) {
		source := ""
		for range rapid.IntRange(0, 3).Draw(t, "atoms") {
			source += atoms.Draw(t, "atom") + repeats.Draw(t, "repeat")
		}
		source += rapid.SampledFrom([]string{"", "", "", "|b", `\Qa`}).Draw(t, "ending")
		assertSameAsGo(t, m, source, strings.Join(rapid.SliceOfN(letters, 0, 12).Draw(t, "text"), ""))
	})
}

func TestLongTextsAreSearchedAcrossChunks(t *testing.T) {
	m := newMachine()
	for shift := range 4 {
		text := strings.Repeat("-", scanChunk-shift) + "éab" + strings.Repeat("é", scanChunk/2) + " ab\xe9b"
		for _, source := range []string{"éab", "ab", `\pL+`, "b", `\b(a)(x)?b`, `^-|b$`} {
			assertSameAsGo(t, m, source, text)
		}
	}
}

func TestTheCacheIsUsedAndBounded(t *testing.T) {
	m := newMachine()
	assert.Same(t, Compile(m, "a|bc"), Compile(m, "a|bc"))
	c := kit.State[cache](m)
	for i := range 3 * maxCachedPatterns {
		Compile(m, fmt.Sprint("small", i))
		require.LessOrEqual(t, len(c.patterns), maxCachedPatterns)
	}
	for i := range 40 {
		Compile(m, fmt.Sprint("x{1000}", i))
		require.LessOrEqual(t, c.bytes, maxCachedBytes)
	}
	assert.Less(t, len(c.patterns), 40)
}

// To print a parsed [^,] takes far longer than to compile it. BenchmarkCompile shows the time.
func TestAPatternThatLooksBehindIsWrappedAsItWasWritten(t *testing.T) {
	const source = `^[^,]*,[^,]*,\S+`
	m := newMachine()
	wrapped, err := compile(m, source).searcher.(*automaton).afterChar()
	require.NoError(t, err)
	assert.Contains(t, wrapped.String(), source)
	assertSameAsGo(t, m, `(?m)`+source, "a,b,c d,e,f\ng,h,i")
	assertSameAsGo(t, m, `\b`+strings.Repeat("x?", smallPattern)+`\Qa)`, "a) ba) xa)")
}

func BenchmarkCompile(b *testing.B) {
	const source = `^[^,]*,[^,]*,\S+`
	b.Run("mnml", func(b *testing.B) {
		for m := newMachine(); b.Loop(); {
			compile(m, source)
		}
	})
	b.Run("go", func(b *testing.B) {
		for b.Loop() {
			regexp.MustCompile(source)
		}
	})
}
