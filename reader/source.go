package reader

import (
	"bytes"
	"slices"
	"sort"
	"unicode/utf8"

	"github.com/mnml/mnml/value"
)

// Source is a named text that positions refer to.
type Source struct {
	Name string
	text []byte
	base value.Pos
	// stream is set if the text is still being appended to.
	stream bool
	lifetime
}

// Sources are the texts that one interpreter has read. Each takes its own range of positions.
type Sources struct {
	list   []*Source
	byName map[string]*Source // the latest of each name, once there are too many to search
	next   value.Pos
	// The bytes of transient texts that were added since the last sweep, and what it will cost to look at the older ones again.
	added, survived int
}

// streamSpan is the range of positions set aside for a text of unknown length.
const streamSpan = 1 << 36

// Add registers a text that Decode has been applied to. A file that is loaded again is kept once.
func (s *Sources) Add(name string, text []byte) *Source {
	if known := s.find(name, text); known != nil {
		known.lifetime = lifetime{}
		return known
	}
	return s.addNamed(name, text)
}

// find returns the latest source of a name, if it has the given text.
func (s *Sources) find(name string, text []byte) *Source {
	latest := s.byName[name]
	for i := len(s.list) - 1; i >= 0 && latest == nil && s.byName == nil; i-- {
		if s.list[i].Name == name {
			latest = s.list[i]
		}
	}
	if latest == nil || latest.stream || !bytes.Equal(latest.text, text) {
		return nil
	}
	return latest
}

func (s *Sources) addNamed(name string, text []byte) *Source {
	const searched = 8
	source := s.add(name, text, value.Pos(len(text)))
	if s.byName != nil {
		s.byName[name] = source
	} else if len(s.list) > searched {
		s.byName = map[string]*Source{}
		for _, known := range s.list {
			s.byName[known.Name] = known
		}
	}
	return source
}

// AddStream registers a text that is supplied through Append as it is consumed.
func (s *Sources) AddStream(name string) *Source { return s.add(name, nil, streamSpan) }

func (s *Sources) add(name string, text []byte, span value.Pos) *Source {
	source := &Source{Name: name, text: text, base: s.next + 1, stream: span == streamSpan}
	s.next += span + 1
	s.list = append(s.list, source)
	return source
}

// Remove forgets a source. Its positions then locate nothing.
func (s *Sources) Remove(source *Source) {
	if i := s.search(source.base); i >= 0 && s.list[i] == source {
		s.list = slices.Delete(s.list, i, i+1)
	}
	s.forgetName(source)
}

func (s *Sources) forgetName(source *Source) {
	if s.byName[source.Name] == source {
		delete(s.byName, source.Name)
	}
}

func (s *Sources) search(pos value.Pos) int {
	return sort.Search(len(s.list), func(i int) bool { return s.list[i].base > pos }) - 1
}

// Append adds to the text of a stream.
func (s *Source) Append(text []byte) { s.text = append(s.text, text...) }

// Start returns the position of the source's first byte. The others follow it one by one.
func (s *Source) Start() value.Pos { return s.base }

// Holds reports whether a position lies in the source's text, or right after it.
func (s *Source) Holds(pos value.Pos) bool {
	return s.base <= pos && pos <= s.base+value.Pos(len(s.text))
}

// Text returns the source's text, which must not be changed.
func (s *Source) Text() []byte { return s.text }

// Location is a position as people count: from 1, and in characters.
type Location struct {
	Source       *Source
	Offset       int // in bytes, from the start of the text
	Line, Column int
	LineText     string
}

// Locate finds a position.
func (s *Sources) Locate(pos value.Pos) (Location, bool) {
	i := s.search(pos)
	if i < 0 || !s.list[i].Holds(pos) {
		return Location{}, false
	}
	source := s.list[i]
	offset := int(pos - source.base)
	before := source.text[:offset]
	start := bytes.LastIndexAny(before, "\r\n") + 1
	line := source.text[start:]
	if end := bytes.IndexAny(line, "\r\n"); end >= 0 {
		line = line[:end]
	}
	lineEnds := bytes.Count(before, []byte("\n")) + bytes.Count(before, []byte("\r")) - bytes.Count(before, []byte("\r\n"))
	return Location{source, offset, lineEnds + 1, utf8.RuneCount(before[start:]) + 1, string(line)}, true
}
