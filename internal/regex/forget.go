package regex

// Forget makes the cache a kit.Cache, which does not count against the memory budget.
func (c *cache) Forget() { *c = cache{} }
