package reader

import "github.com/mnml/mnml/value"

// Start returns the position of the source's first byte. The others follow it one by one.
func (s *Source) Start() value.Pos { return s.base }
