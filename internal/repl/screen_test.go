//go:build linux

package repl_test

import (
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/mnml/mnml/internal/scopes"
)

// screen is as much of a terminal as liner uses, with endless scrollback.
type screen struct {
	width       int
	rows        [][]rune
	row, column int
	unparsed    []byte
	raw         []byte // all that was written

	bracketing bool
	prompts    int // how often bracketed paste was turned on
}

var controlSequence = regexp.MustCompile(`^\x1b\[(\??)([0-9;]*)([A-Za-z])`)

func (s *screen) write(data []byte) {
	s.raw, s.unparsed = append(s.raw, data...), append(s.unparsed, data...)
	for len(s.unparsed) > 0 && utf8.FullRune(s.unparsed) {
		c, size := utf8.DecodeRune(s.unparsed)
		if c != '\x1b' {
			s.put(c)
		} else if parts := controlSequence.FindSubmatch(s.unparsed); parts != nil {
			n, _ := strconv.Atoi(string(parts[2]))
			s.control(parts[3][0], n)
			size = len(parts[0])
		} else {
			return
		}
		s.unparsed = s.unparsed[size:]
	}
}

// line returns the cursor's row, made at least so long.
func (s *screen) line(length int) []rune {
	for len(s.rows) <= s.row {
		s.rows = append(s.rows, nil)
	}
	for len(s.rows[s.row]) < length {
		s.rows[s.row] = append(s.rows[s.row], ' ')
	}
	return s.rows[s.row]
}

func (s *screen) put(c rune) {
	switch c {
	case '\a':
	case '\r':
		s.column = 0
	case '\n':
		s.row++
	case '\t':
		s.column = min(s.column/8*8+8, s.width-1)
	default:
		width := scopes.Columns(string(c))
		if s.column+width > s.width {
			s.row, s.column = s.row+1, 0
		}
		for range width { // the second cell of a wide character holds 0
			s.line(s.column + 1)[s.column], c = c, 0
			s.column++
		}
	}
}

func (s *screen) control(command byte, n int) {
	switch command {
	case 'A':
		s.row -= n
	case 'B':
		s.row += n
	case 'G':
		s.column = n - 1
	case 'K':
		line := s.line(s.column)
		s.rows[s.row] = line[:s.column]
	case 'h':
		s.bracketing = true
		s.prompts++
	case 'l':
		s.bracketing = false
	}
}

// text returns the rows from one on, without the spaces at their ends.
func (s *screen) text(from int) string {
	s.line(0)
	var lines []string
	for _, row := range s.rows[min(from, len(s.rows)):] {
		lines = append(lines, strings.TrimRight(strings.ReplaceAll(string(row), "\x00", ""), " "))
	}
	return strings.Join(lines, "\n")
}

// promptPattern matches a prompt with the space after it.
const promptPattern = `(?:(?:break(?: \d+)?)?:| *\.) `

var barePrompt = regexp.MustCompile("^" + promptPattern + "$")

func (s *screen) endsInPrompt() bool { return barePrompt.MatchString(string(s.line(0))) }
