// Package regex runs Go's regular expressions on a machine: a search takes
// steps, so it can be stopped, and compiled patterns are kept in a bounded cache.
package regex

import (
	"errors"
	"fmt"
	"regexp"
	"regexp/syntax"
	"strings"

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
)

type cache struct {
	patterns map[string]*Pattern
	bytes    int
}

// Compile returns the pattern for a source, or raises a syntax error.
func Compile(m *kit.Kit, source string) *Pattern {
	c := kit.State[cache](m)
	if p := c.patterns[source]; p != nil {
		return p
	}
	p := compile(m, source)
	value.Charge(&m.Heap, p, p.bytes)
	// Starting afresh costs a loop over a few patterns one compilation each, and needs no bookkeeping.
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
	attempt(m, source, max(size, len(source)), func() (err error) {
		if general.fromStart, err = regexp.Compile(source); err == nil && looksBehind(tree) {
			general.afterChar, err = regexp.Compile(`(?s:.)(` + tree.String() + `)`)
		}
		return err
	})
	p.searcher = general
	return p
}

// attempt runs one stage of compiling. Go cannot interrupt that, so a large one runs aside, where it can be abandoned.
func attempt(m *kit.Kit, source string, size int, stage func() error) {
	const small = 128
	var err error
	if size <= small {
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
	}
	for _, sub := range tree.Sub {
		if looksBehind(sub) {
			return true
		}
	}
	return false
}
