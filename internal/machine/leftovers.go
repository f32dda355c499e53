package machine

import "github.com/mnml/mnml/value"

// A call does not clear its record, and caches keep what they were given. This
// file lets go of such leftovers, away from the hot paths.

// Cache keeps what can be made again, and so must not count against the memory budget.
type Cache interface{ Forget() }

// AddCache has a cache emptied before the budget is measured. A State that is a Cache needs no adding.
func (m *Machine) AddCache(cache Cache) { m.caches = append(m.caches, cache) }

// scrub clears the nearest idle records, whose old arguments would otherwise
// keep, say, the head of a long stream alive.
func (c *Call) scrub() {
	for range 4 {
		if c = c.Next; c == nil {
			return
		}
		c.Env, c.Slots = nil, value.Slots{}
	}
}

// retire keeps the records in use from being used again. Their calls have
// lasted until a poll, and so may hold something large.
func (c *Call) retire() {
	for ; c.prev != nil && c.prev.Next == c; c = c.prev {
		c.prev.Next = nil
	}
}

// dropLeftovers empties the caches, the idle records and the idle slots.
func (m *Machine) dropLeftovers() {
	for _, cache := range m.caches {
		cache.Forget()
	}
	for _, state := range m.state {
		if cache, ok := state.(Cache); ok {
			cache.Forget()
		}
	}
	m.EndStreak()
	m.lastEval = value.Nil()
	m.Top.Next = nil
	for c := m.Top; c != nil; c = c.prev {
		if c.Lambda.builtin {
			clear(c.Slots[min(int(c.Pos), len(c.Slots)):])
		} else if c.Lambda.Params != nil {
			clear(c.Slots[c.Lambda.SlotsUsed:])
		}
	}
}
