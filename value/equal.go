package value

// Equal reports whether a and b have the same structure. It ends on circular
// values, which are equal when no walk through them finds a difference.
func (h *Heap) Equal(a, b Value) bool { return h.compare(a, b, false) }

// Matches is Equal, except that _ in the template matches anything.
func (h *Heap) Matches(template, v Value) bool { return h.compare(template, v, true) }

func (h *Heap) compare(a, b Value, wild bool) bool {
	if a.IsUnique() {
		return a.IsThis(b) || wild && a.Is(KindWildcard)
	}
	if s, ok := a.Packed(); ok && len(s) < minLongText {
		if t, ok := b.Packed(); ok {
			return s == t
		}
	}
	c := comparison{heap: h, wild: wild}
	if equal, known := c.shallow(a, b); known {
		return equal
	}
	return c.deep(a, b)
}

type comparison struct {
	heap    *Heap
	wild    bool
	visits  int
	assumed map[[2]Identity]struct{} // for a template, whose matches are not transitive
	leaders map[Identity]Identity    // otherwise: the sets of values that are taken to be equal
}

type pendingPair struct {
	a, b  Value
	depth int
}

// shallow compares what needs no walk.
func (c *comparison) shallow(a, b Value) (equal, known bool) {
	switch {
	case Same(a, b), c.wild && a.Is(KindWildcard):
		return true, true
	case a.IsCell() && b.IsCell():
		s, aPacked := a.Packed()
		t, bPacked := b.Packed()
		if aPacked && bPacked {
			c.heap.StepBytes(min(len(s), len(t)))
			return s == t, true
		}
		return false, false
	case a.Kind() != b.Kind():
		return false, true
	}
	switch a.Kind() {
	case KindTable, KindObject:
		return false, a.Object().Len() != b.Object().Len()
	case KindFloat:
		return a.Float() == b.Float(), true
	case KindBig:
		c.heap.Step(len(a.big().Bits()))
		return a.big().Cmp(b.big()) == 0, true
	case KindBuiltin:
		return a.payload() == b.payload(), true
	default:
		return false, true
	}
}

func (c *comparison) deep(a, b Value) bool {
	var buffer [8]pendingPair
	todo := append(buffer[:0], pendingPair{a, b, 0})
	for len(todo) > 0 {
		next := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if equal, known := c.shallow(next.a, next.b); known {
			if !equal {
				return false
			}
			continue
		}
		c.heap.Step(1)
		if next.depth > MaxNesting {
			panic(TooDeep())
		}
		if c.seenBefore(next.a, next.b) {
			continue
		}
		if next.a.IsObject() {
			parts, equal := c.partsOf(next)
			if !equal {
				return false
			}
			todo = append(todo, parts...)
			continue
		}
		aCar, aCdr, _ := c.heap.Split(next.a)
		bCar, bCdr, _ := c.heap.Split(next.b)
		todo = append(todo, pendingPair{aCdr, bCdr, next.depth}, pendingPair{aCar, bCar, next.depth + 1})
	}
	return true
}

// partsOf compares two objects, and returns the values in them that have to be equal too.
func (c *comparison) partsOf(objects pendingPair) (parts []pendingPair, equal bool) {
	equal = objects.a.Object().Equal(c.heap, objects.b.Object(), func(a, b Value) {
		parts = append(parts, pendingPair{a, b, objects.depth + 1})
	})
	return parts, equal
}

// seenBefore remembers the functions and objects it meets, but only a short run
// of the cells in every few hundred, so a long list costs little. A hit
// prolongs the run, which is enough to close every cycle.
func (c *comparison) seenBefore(a, b Value) bool {
	const period, run = 509, 16
	if a.Is(KindPair) || a.Is(KindText) {
		if c.visits++; c.visits%period < period-run {
			return false
		}
	}
	seen := c.assume(a.Identity(), b.Identity())
	if seen {
		c.visits = period - run
	}
	return seen
}

// assume takes a to equal b, and reports whether that followed already. With
// sets, two rings take the sum of their lengths to compare, and not the product.
func (c *comparison) assume(a, b Identity) (already bool) {
	if c.wild {
		if c.assumed == nil {
			c.assumed = map[[2]Identity]struct{}{}
		}
		_, already = c.assumed[[2]Identity{a, b}]
		c.assumed[[2]Identity{a, b}] = struct{}{}
		return already
	}
	if c.leaders == nil {
		c.leaders = map[Identity]Identity{}
	}
	if a, b = c.leader(a), c.leader(b); a != b {
		c.leaders[a] = b
	}
	return a == b
}

// leader returns the value that stands for a set, and halves the way to it.
func (c *comparison) leader(member Identity) Identity {
	for {
		next, follows := c.leaders[member]
		if !follows {
			return member
		}
		if further, ok := c.leaders[next]; ok {
			c.leaders[member], next = further, further
		}
		member = next
	}
}
