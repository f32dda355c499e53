package cli

import (
	"bytes"

	"github.com/mnml/mnml/internal/host"
	"github.com/mnml/mnml/reader"
)

// stdinName is what messages call a script on standard input.
const stdinName = "<stdin>"

// sharedScript is a script on a stream that the program also reads data from.
// Its source keeps the text for messages. Of a long run of data it keeps only
// the line ends, so lines are numbered truly and the data is not held.
type sharedScript struct {
	*host.Input
	source  *reader.Source
	arrived []byte // text that has not gone into the source yet
	start   int64  // the offset of arrived in the stream
	dropped int64  // how much shorter the source is than the stream
}

func newSharedScript(in *host.Input, source *reader.Source) *sharedScript {
	s := &sharedScript{Input: in, source: source}
	in.Record = func(text []byte) {
		s.dropData()
		s.arrived = append(s.arrived, text...)
	}
	return s
}

// Peek is called only for the script, so what it sees is kept.
func (s *sharedScript) Peek(n int) []byte {
	text := s.Input.Peek(n)
	if len(s.arrived) > 0 {
		s.dropData()
		s.source.Append(s.arrived)
		s.advance(len(s.arrived))
	}
	return text
}

// Offset counts in the source.
func (s *sharedScript) Offset() int64 { return s.Input.Offset() - s.dropped }

// dropData reduces the whole lines that the program has consumed to their ends.
func (s *sharedScript) dropData() {
	consumed := s.arrived[:min(max(s.Input.Offset()-s.start, 0), int64(len(s.arrived)))]
	size, lines := bytes.LastIndexByte(consumed, '\n')+1, bytes.Count(consumed, []byte("\n"))
	s.source.Append(bytes.Repeat([]byte("\n"), lines))
	s.dropped += int64(size - lines)
	s.advance(size)
}

func (s *sharedScript) advance(n int) {
	s.arrived, s.start = s.arrived[n:], s.start+int64(n)
}
