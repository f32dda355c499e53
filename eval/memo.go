package eval

import (
	"github.com/mnml/mnml/closure"
	"github.com/mnml/mnml/internal/machine"
	"github.com/mnml/mnml/internal/machine/symbols"
	"github.com/mnml/mnml/value"
)

// memo spares a loop parsing the same patterns in every round. It holds
// nothing about what a name resolves to.
type memo[T any] struct{ entries *[256]memoEntry[T] }

type memoEntry[T any] struct {
	memoKey
	parsed *T
}

type memoKey struct {
	source  value.Identity
	pos     value.Pos
	library bool
	epoch   *symbols.Epoch // which conc ends by changing a list that is watched
}

// at returns where the parse of a piece of source is kept, which holds nil at first.
func (memo *memo[T]) at(c *machine.Call, source value.Value, stack *closure.Frame) **T {
	if memo.entries == nil {
		memo.entries = new([256]memoEntry[T])
		c.M.AddCache(memo)
	}
	key := memoKey{source.Identity(), c.Pos, stack.InLibrary(), c.M.Epoch}
	entry := &memo.entries[byte(source.Address()/32)]
	if entry.memoKey != key {
		*entry = memoEntry[T]{memoKey: key}
	}
	return &entry.parsed
}

// Forget makes the memo a kit.Cache.
func (memo *memo[T]) Forget() { clear(memo.entries[:]) }
