package check

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"sort"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/mnml/mnml/value"
)

type severity string

const (
	isError   severity = "error"
	isWarning severity = "warning"
)

type problem struct {
	pos      value.Pos
	severity severity
	message  string
}

func (c *checker) report(pos value.Pos, severity severity, message string) {
	c.problems = append(c.problems, problem{pos, severity, message})
}

func (c *checker) foundError() bool {
	return slices.ContainsFunc(c.problems, func(p problem) bool { return p.severity == isError })
}

// write writes the problems by file and position. It counts columns as it
// goes, since a file may be one long line with many problems.
func (c *checker) write(w io.Writer) error {
	slices.SortFunc(c.problems, func(a, b problem) int {
		return cmp.Or(cmp.Compare(a.pos, b.pos), cmp.Compare(a.severity, b.severity), cmp.Compare(a.message, b.message))
	})
	out := bufio.NewWriter(w)
	var counted value.Pos
	column := 1
	for _, p := range slices.Compact(c.problems) {
		f, line := c.locate(p.pos)
		if start := f.lines[line-1]; counted < start {
			counted, column = start, 1
		}
		column += utf8.RuneCount(f.source.Text()[f.offset(counted):f.offset(p.pos)])
		counted = p.pos
		_, _ = fmt.Fprintf(out, "%s:%d:%d: %s: %s\n", f.source.Name, line, column, p.severity, oneLine(p.message))
	}
	return out.Flush()
}

// oneLine escapes the control characters that a name or a path may bring into a message.
func oneLine(message string) string {
	var line strings.Builder
	for _, c := range message {
		if unicode.IsControl(c) {
			line.WriteString(strings.Trim(strconv.QuoteRune(c), "'"))
		} else {
			line.WriteRune(c)
		}
	}
	return line.String()
}

func (c *checker) locate(pos value.Pos) (f *file, line int) {
	f = c.files[sort.Search(len(c.files), func(i int) bool { return c.files[i].lines[0] > pos })-1]
	return f, sort.Search(len(f.lines), func(i int) bool { return f.lines[i] > pos })
}

// lineOf names the line of pos, for a message about the position from.
func (c *checker) lineOf(pos, from value.Pos) string {
	f, line := c.locate(pos)
	if here, _ := c.locate(from); here != f {
		return fmt.Sprintf("line %d of %s", line, f.source.Name)
	}
	return fmt.Sprintf("line %d", line)
}

// lineStarts returns where each line of a text starts. A line ends in LF, CRLF or CR.
func lineStarts(text []byte, start value.Pos) []value.Pos {
	lines := []value.Pos{start}
	for i, b := range text {
		if b == '\n' || b == '\r' && (i+1 == len(text) || text[i+1] != '\n') {
			lines = append(lines, start+value.Pos(i+1))
		}
	}
	return lines
}
