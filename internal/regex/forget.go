package regex

// Forget makes the cache a machine.Cache, which does not count against the memory budget.
func (c *cache) Forget() { *c = cache{} }
