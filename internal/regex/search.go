package regex

import (
	"io"
	"regexp"
	"unicode/utf8"

	"github.com/mnml/mnml/value"
)

// Match is where a pattern matched, in bytes.
type Match struct {
	Start, End int
	groups     []int // the start and the end of each, or -1
}

// Group returns where a group matched, 0 being the whole. One that took no part is empty.
func (m Match) Group(n int) (start, end int) {
	if n == 0 {
		return m.Start, m.End
	}
	return max(m.groups[2*n-2], 0), max(m.groups[2*n-1], 0)
}

// TookPart reports whether a group is a part of the match, even an empty one.
func (m Match) TookPart(n int) bool { return n == 0 || m.groups[2*n-2] >= 0 }

// searcher finds the leftmost match that starts at or after from.
type searcher interface {
	search(h *value.Heap, s string, from int) (Match, bool)
}

// Matches walks the matches in a text that do not overlap, as regexp's FindAll does.
type Matches struct {
	pattern       *Pattern
	heap          *value.Heap
	text          string
	from, lastEnd int
}

// In returns the matches of the pattern in a text.
func (p *Pattern) In(h *value.Heap, text string) Matches {
	return Matches{pattern: p, heap: h, text: text, lastEnd: -1}
}

// Next returns the next match, or false at the end.
func (ms *Matches) Next() (Match, bool) {
	for ms.from <= len(ms.text) {
		match, found := ms.pattern.search(ms.heap, ms.text, ms.from)
		if !found {
			break
		}
		// An empty match right after another match does not count.
		counts := match.End != ms.lastEnd
		ms.from, ms.lastEnd = match.End, match.End
		if match.Start == match.End {
			_, size := utf8.DecodeRuneInString(ms.text[match.End:])
			ms.from += max(size, 1)
		}
		if counts {
			return match, true
		}
	}
	return Match{}, false
}

// automaton searches with package regexp.
type automaton struct {
	fromStart *regexp.Regexp
	// afterChar skips a character and has the pattern as its first group. Package regexp cannot
	// start in the middle of a text, so this is how ^ and \b see what came before.
	// It is compiled on first use, since most searches start at the beginning.
	afterChar func() (*regexp.Regexp, error)
	weight    int // the most work that one character can take
}

const (
	// directWork is the most that is done without taking steps on the way: about a millisecond.
	directWork  = 1 << 16
	workPerStep = 256
)

func (a *automaton) search(h *value.Heap, s string, from int) (Match, bool) {
	re, skipped := a.fromStart, 0
	if from > 0 && a.afterChar != nil {
		_, size := utf8.DecodeLastRuneInString(s[:from])
		re, _ = a.afterChar() // Only a large pattern can fail here, and compile has tried those.
		skipped, from = 2, from-size
	}
	var spans []int
	if rest := s[from:]; len(rest) <= directWork/a.weight {
		h.Step(1 + (len(rest)+1)*a.weight/workPerStep)
		spans = re.FindStringSubmatchIndex(rest)
	} else {
		spans = re.FindReaderSubmatchIndex(&steppingReader{h, rest, 1 + a.weight/workPerStep})
	}
	if spans == nil {
		return Match{}, false
	}
	spans = spans[skipped:]
	for i, offset := range spans {
		if offset >= 0 {
			spans[i] = from + offset
		}
	}
	return Match{spans[0], spans[1], spans[2:]}, true
}

// steppingReader takes steps for each character, which is the only way to stop package regexp.
type steppingReader struct {
	heap  *value.Heap
	rest  string
	steps int
}

func (r *steppingReader) ReadRune() (rune, int, error) {
	r.heap.Step(r.steps)
	if r.rest == "" {
		return 0, 0, io.EOF
	}
	c, size := utf8.DecodeRuneInString(r.rest)
	r.rest = r.rest[size:]
	return c, size, nil
}
