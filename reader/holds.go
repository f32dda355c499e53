package reader

import "github.com/mnml/mnml/value"

// Holds reports whether a position lies in the source's text.
func (s *Source) Holds(pos value.Pos) bool {
	return s.base <= pos && pos <= s.base+value.Pos(len(s.text))
}
