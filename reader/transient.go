package reader

import (
	"slices"
	"weak"

	"github.com/mnml/mnml/value"
)

// A host program may evaluate any number of texts, so each is kept only while
// an error could still point into it. Positions are plain numbers, which Go's
// collector cannot follow. So the cells of such a text are allocated in blocks
// that also hold a pointer to the text's anchor, and a text whose anchor has been
// collected is forgotten.

// anchor is alive for as long as any cell that was read from a text.
type anchor struct{ source *Source }

// lifetime is how a transient source refers to its anchor. A permanent source has the zero lifetime.
type lifetime struct {
	transient bool
	strong    *anchor // until the next sweep, since most interpreters never reach one
	weak      weak.Pointer[anchor]
}

const (
	sourceSize = 128     // what a source takes besides its text
	sweepSize  = 1 << 20 // how many bytes of text are added between sweeps, at least
)

// AddTransient is Add for a text that is forgotten once no cell that was read
// from it is alive. Make its reader, or its cells, before adding another text.
func (s *Sources) AddTransient(name string, text []byte) *Source {
	if s.added > s.survived+sweepSize {
		s.sweep()
	}
	if known := s.find(name, text); known != nil {
		return known
	}
	source := s.addNamed(name, text)
	source.transient = true
	s.added += len(text) + sourceSize
	return source
}

// sweep forgets the texts whose anchors have been collected, and lets go of the other anchors.
func (s *Sources) sweep() {
	s.added, s.survived = 0, 0
	s.list = slices.DeleteFunc(s.list, func(source *Source) bool {
		switch {
		case !source.transient:
		case source.strong != nil:
			source.weak, source.strong = weak.Make(source.strong), nil
		case source.weak.Value() != nil:
			s.survived += sourceSize
		default:
			s.forgetName(source)
			return true
		}
		return false
	})
}

// Anchor returns a value that keeps a transient source from being forgotten, or
// NIL for any other. It belongs in a spare cell beside those of the source.
func (s *Source) Anchor() value.Value {
	if s == nil || !s.transient {
		return value.Nil()
	}
	if s.strong == nil {
		if s.strong = s.weak.Value(); s.strong == nil {
			s.strong = &anchor{s}
		}
	}
	return value.Wrap(value.KindInternal, s.strong, 0)
}

// cells hands out the cells of the forms that a reader makes.
type cells struct {
	anchor value.Value // NIL if each cell is allocated by itself
	spare  []value.Pair
	size   int // of the last block
}

// startForm keeps a form from sharing a block with the one before, which it would keep alive.
func (c *cells) startForm() { c.spare, c.size = nil, 0 }

func (c *cells) cons(h *value.Heap, car, cdr value.Value) value.Value {
	const smallest, largest, cellSize = 4, 16, 32
	if c.anchor.IsNil() {
		return h.Cons(car, cdr)
	}
	if len(c.spare) == 0 {
		c.size = min(max(2*c.size, smallest), largest)
		block := make([]value.Pair, c.size)
		value.Charge(h, &block[0], c.size*cellSize)
		block[0].Car, c.spare = c.anchor, block[1:]
	}
	cell := &c.spare[0]
	cell.Car, cell.Cdr, c.spare = car, cdr, c.spare[1:]
	return value.Wrap(value.KindPair, cell, 0)
}
