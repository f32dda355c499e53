package value

// Form names the way in which a table is held, so that a test can tell that it has met them all.
func (t *Table) Form() string {
	form := "empty"
	switch n := len(t.keys); {
	case t.index != nil && t.index.shared:
		form = "shared index"
	case t.index != nil:
		form = "indexed"
	case n < cap(t.keys) && !t.keys[:n+1][n].IsNil():
		form = "shared keys"
	case n > 0:
		form = "scanned"
	}
	switch {
	case t.array == nil:
		return form
	case t.array.order == nil:
		return form + " and ascending array"
	}
	return form + " and unordered array"
}
