// Package regex runs Go's regular expressions within an interpreter's budgets.
// A search takes steps, so it can be stopped, and each interpreter keeps its
// compiled patterns in a bounded cache. It touches nothing but the kit.
package regex

import (
	"errors"
	"fmt"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"sync"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

// Pattern is a compiled regular expression.
type Pattern struct {
	searcher
	// Names has an entry for the whole match and one for each group, empty unless it is named.
	Names []string
	bytes int // roughly what it takes in memory
}

const (
	maxCachedPatterns = 256
	maxCachedBytes    = 4 << 20
	// maxWeight bounds the work for one character of text, during which nothing can stop a search.
	maxWeight = 1 << 20
	// smallPattern is the size up to which compiling is too brief to need stopping.
	smallPattern = 128
)

type cache struct {
	patterns map[string]*Pattern
	bytes    int
}

// Forget makes the cache a kit.Cache, which does not count against the memory budget.
func (c *cache) Forget() { *c = cache{} }

// Compile returns the pattern for a source, or raises a syntax error.
func Compile(m *kit.Kit, source string) *Pattern {
	c := kit.State[cache](m)
	if p := c.patterns[source]; p != nil {
		return p
	}
	p := compile(m, source)
	value.Charge(&m.Heap, p, p.bytes)
	// A full cache is simply emptied. The patterns that are still in use are then compiled once more.
	if c.patterns == nil || len(c.patterns) == maxCachedPatterns || c.bytes+p.bytes > maxCachedBytes {
		*c = cache{patterns: map[string]*Pattern{}}
	}
	c.patterns[strings.Clone(source)] = p
	c.bytes += p.bytes
	return p
}

func compile(m *kit.Kit, source string) *Pattern {
	// A Unicode class such as \pL is a table of ranges, and a parsed node is larger than its text.
	const classBytes, nodeBytes, instructionBytes = 8 << 10, 128, 256
	m.Step(len(source))
	parsedBytes := nodeBytes*len(source) + classBytes*(strings.Count(source, `\p`)+strings.Count(source, `\P`))
	m.Reserve(parsedBytes)
	var tree *syntax.Regexp
	attempt(m, source, len(source), func() (err error) {
		tree, err = syntax.Parse(source, syntax.Perl)
		return err
	})
	p := &Pattern{Names: tree.CapNames(), searcher: simpleSearcher(tree), bytes: parsedBytes}
	if p.searcher != nil {
		return p
	}
	size := instructions(tree) + 2
	if size > maxWeight/len(p.Names) {
		panic(badPattern(m, source, "it is too large"))
	}
	m.Step(size)
	p.bytes += size * (instructionBytes + 32*len(p.Names))
	m.Reserve(p.bytes)
	general := &automaton{weight: size * (1 + len(p.Names)/8)}
	if looksBehind(tree) {
		general.afterChar = sync.OnceValues(func() (*regexp.Regexp, error) { return compileAfterChar(source) })
	}
	size = max(size, len(source))
	attempt(m, source, size, func() (err error) {
		general.fromStart, err = regexp.Compile(source)
		if err == nil && general.afterChar != nil && size > smallPattern { // A search could neither stop this nor report its failure.
			_, err = general.afterChar()
		}
		return err
	})
	p.searcher = general
	return p
}

// compileAfterChar compiles a pattern as the first group after any one character. It
// wraps the source, because printing a parsed class such as [^,] visits all of Unicode.
func compileAfterChar(source string) (*regexp.Regexp, error) {
	re, err := regexp.Compile(`(?s:.)(` + source + `)`)
	if fault, ok := errors.AsType[*syntax.Error](err); ok && fault.Code == syntax.ErrMissingParen {
		return regexp.Compile(`(?s:.)(` + source + `\E)`) // The source ends within a \Q.
	}
	return re, err
}

// attempt runs one stage of compiling. Go cannot interrupt that, so a large
// stage runs on a goroutine of its own, which a program that is stopped leaves behind.
func attempt(m *kit.Kit, source string, size int, stage func() error) {
	var err error
	if size <= smallPattern {
		err = stage()
	} else {
		done := make(chan struct{})
		go func() {
			defer close(done)
			err = stage()
		}()
		m.Await(done)
	}
	if err != nil {
		panic(badPattern(m, source, explain(err)))
	}
}

func explain(err error) string {
	var fault *syntax.Error
	if !errors.As(err, &fault) {
		return err.Error()
	}
	for _, lookaround := range []string{"(?=", "(?!", "(?<=", "(?<!"} {
		if strings.HasPrefix(fault.Expr, lookaround) {
			return "lookahead and lookbehind are not supported"
		}
	}
	return fmt.Sprintf("%s at %.40s", fault.Code, fault.Expr)
}

func badPattern(m *kit.Kit, source, reason string) *value.Error {
	return value.Errorf(value.SyntaxError, "bad pattern %s: %s", m.Brief(m.String(source)), reason)
}

// instructions estimates the size of the compiled program. The parser has bounded the depth and the size of the tree.
func instructions(tree *syntax.Regexp) int {
	size := 1
	if tree.Op == syntax.OpLiteral {
		size = len(tree.Rune)
	}
	for _, sub := range tree.Sub {
		size += instructions(sub)
	}
	if tree.Op == syntax.OpRepeat {
		size *= max(tree.Min, tree.Max, 1)
	}
	return size
}

// looksBehind reports whether a match can depend on the character before it.
func looksBehind(tree *syntax.Regexp) bool {
	switch tree.Op {
	case syntax.OpBeginLine, syntax.OpBeginText, syntax.OpWordBoundary, syntax.OpNoWordBoundary:
		return true
	default:
		return slices.ContainsFunc(tree.Sub, looksBehind)
	}
}
