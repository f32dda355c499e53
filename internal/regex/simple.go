package regex

import (
	"regexp/syntax"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/mnml/mnml/value"
)

// scanChunk is how many bytes a simple search reads between steps.
const scanChunk = 64 << 10

// simpleSearcher returns a plain scan for the patterns that most scripts split
// and tokenise with, such as ", " or \s+ or [a-z]+, and nil for any other.
func simpleSearcher(tree *syntax.Regexp) searcher {
	repeated := tree.Op == syntax.OpPlus && tree.Flags&syntax.NonGreedy == 0
	if repeated {
		tree = tree.Sub[0]
	}
	switch {
	case tree.Op == syntax.OpCharClass:
		return newClassRun(tree.Rune, repeated)
	case tree.Op != syntax.OpLiteral || tree.Flags&syntax.FoldCase != 0:
		return nil
	case len(tree.Rune) == 1:
		return newClassRun([]rune{tree.Rune[0], tree.Rune[0]}, repeated)
	}
	// To package regexp, U+FFFD also stands for any byte that is not UTF-8.
	if text := string(tree.Rune); !repeated && !strings.ContainsRune(text, utf8.RuneError) {
		return literal(text)
	}
	return nil
}

// literal is a pattern that matches one text.
type literal string

func (l literal) search(h *value.Heap, s string, from int) (Match, bool) {
	for stride := max(scanChunk, len(l)); from < len(s); from += stride {
		window := s[from:min(from+stride+len(l), len(s))]
		if i := strings.Index(window, string(l)); i >= 0 {
			h.StepBytes(i + len(l))
			return Match{Start: from + i, End: from + i + len(l)}, true
		}
		h.StepBytes(len(window))
	}
	return Match{}, false
}

// classRun is a pattern that matches one character of a class, or a run of them.
type classRun struct {
	ascii    [utf8.RuneSelf]bool
	ranges   []rune // the first and the last of each, in order
	repeated bool
}

func newClassRun(ranges []rune, repeated bool) *classRun {
	c := &classRun{ranges: ranges, repeated: repeated}
	for r := range c.ascii {
		c.ascii[r] = c.contains(rune(r))
	}
	return c
}

func (c *classRun) contains(r rune) bool {
	i, isBound := slices.BinarySearch(c.ranges, r)
	return isBound || i%2 == 1
}

func (c *classRun) search(h *value.Heap, s string, from int) (Match, bool) {
	start := c.skip(h, s, from, false)
	switch {
	case start == len(s):
		return Match{}, false
	case c.repeated:
		return Match{Start: start, End: c.skip(h, s, start, true)}, true
	}
	_, size := utf8.DecodeRuneInString(s[start:])
	return Match{Start: start, End: start + size}, true
}

// skip returns the end of the characters from i on that are all inside the class, or all outside it.
func (c *classRun) skip(h *value.Heap, s string, i int, inside bool) int {
	for {
		start, stop := i, min(i+scanChunk, len(s))
		for i < stop {
			if b := s[i]; b < utf8.RuneSelf {
				if c.ascii[b] != inside {
					break
				}
				i++
			} else if r, size := utf8.DecodeRuneInString(s[i:]); c.contains(r) == inside {
				i += size
			} else {
				break
			}
		}
		h.StepBytes(i - start)
		if i < stop || i == len(s) {
			return i
		}
	}
}
