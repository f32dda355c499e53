package csv

import (
	"bytes"
	"slices"
	"strings"
)

// This file finds the separator. It cuts the first lines at each candidate, and
// takes the one that gives the most rows of one width.

// How far a reader looks ahead.
const (
	sampleLines = 40
	sampleSize  = 256 << 10
)

// sample is the start of a table.
type sample struct {
	text  []byte
	ended bool // nothing follows it
	line  int  // the number of its first line
	meter Meter
}

// row is a row of a sample that is not blank.
type row struct {
	fields     []string // a row with misplaced quotes is one field
	line       int
	afterBlank bool // a blank row parts it from the one before
}

func (r *Reader) lookAhead() sample {
	text, ended := r.peekLines(sampleLines, sampleSize)
	return sample{text, ended, r.line, r.meter}
}

// rows cuts a sample at a separator. A row that goes on past the sample counts only if it is the first.
// A separator that is on trial gets no credit for a row that another one would explain better.
func (s sample) rows(separator string, onTrial bool) (rows []row) {
	scanner := newScanner(separator, s.meter)
	text, line, afterBlank := s.text, s.line, false
	for len(text) > 0 {
		size, outcome := scanner.scan(text, s.ended)
		fields, lines := scanner.fields(string(text[:size]), nil), scanner.lines
		switch {
		case outcome == needsMore && len(rows) > 0:
			return rows
		case outcome == needsMore:
			return []row{{fields: fields, line: line}}
		case outcome != complete || onTrial && cutsQuotedField(scanner.spans, fields):
			size, lines = firstLineSize(text), 1
			fields = []string{string(text[:size])}
		}
		blank := !slices.ContainsFunc(fields, isFilled)
		if !blank {
			rows = append(rows, row{fields, line, afterBlank && len(rows) > 0})
		}
		text, line, afterBlank = text[size:], line+lines, blank
	}
	return rows
}

// cutsQuotedField reports whether an unquoted field holds the start of what another separator would make a quoted one.
func cutsQuotedField(spans []span, fields []string) bool {
	for i, field := range fields {
		if !spans[i].quoted && (strings.Contains(field, `,"`) || strings.Contains(field, `;"`) || strings.Contains(field, "\t\"")) {
			return true
		}
	}
	return false
}

func firstLineSize(text []byte) int {
	switch i := bytes.IndexAny(text, "\r\n"); {
	case i < 0:
		return len(text)
	case bytes.HasPrefix(text[i:], []byte("\r\n")):
		return i + 2
	default:
		return i + 1
	}
}

// chooseSeparator returns the separator of a sample, which for one column is a comma.
func chooseSeparator(s sample) (string, error) {
	commas, semicolons, tabs := s.rows(",", true), s.rows(";", true), s.rows("\t", true)
	byCommas, bySemicolons, byTabs := fit(commas), fit(semicolons), fit(tabs)
	switch {
	case byTabs > 0 && byTabs >= max(byCommas, bySemicolons): // Values seldom hold tabs, so tabs win a tie.
		return "\t", nil
	case bySemicolons > byCommas, bySemicolons > 0 && bySemicolons == byCommas && commasAreText(semicolons):
		return ";", nil
	case bySemicolons > 0 && bySemicolons == byCommas:
		return "", errorAt(commas[0].line, `the separator could be "," or ";"; give the option sep`)
	}
	return ",", nil
}

// fit says how much rows look like a table: 0 if not at all, and more for each row of the usual width.
func fit(rows []row) int {
	width, count := usualWidth(rows)
	if count == 0 {
		return 0
	}
	if len(rows[0].fields) == width {
		return 2*count + 1
	}
	// Below a title, a separator here and there is only text in a table of one column.
	for i, r := range rows {
		if len(r.fields) > 1 && (i == 0 || r.afterBlank || len(r.fields) == len(rows[i-1].fields)) {
			return 2 * count
		}
	}
	return 0
}

// usualWidth returns the commonest number of fields above 1, the later of equals, and how many rows have it.
func usualWidth(rows []row) (width, count int) {
	counts := map[int]int{}
	for _, r := range rows {
		if n := len(r.fields); n > 1 {
			if counts[n]++; counts[n] >= count {
				width, count = n, counts[n]
			}
		}
	}
	return width, count
}

// commasAreText reports whether each comma in the fields is within a number or
// before a space, while no field starts with a space as it would if the semicolons were the text.
func commasAreText(rows []row) bool {
	for _, r := range rows {
		for _, field := range r.fields {
			if strings.HasPrefix(field, " ") || !isNumeral(field) && strings.Count(field, ",") != strings.Count(field, ", ") {
				return false
			}
		}
	}
	return true
}

// isNumeral reports whether s is a number in the way of some country: a sign, digits with points or commas, an exponent.
func isNumeral(s string) bool {
	const digits = "0123456789"
	unsigned := func(s string) string {
		if s != "" && (s[0] == '+' || s[0] == '-') {
			return s[1:]
		}
		return s
	}
	s = unsigned(strings.Trim(s, " "))
	if i := strings.IndexAny(s, "eE"); i >= 0 {
		if exponent := unsigned(s[i+1:]); exponent == "" || strings.Trim(exponent, digits) != "" {
			return false
		}
		s = s[:i]
	}
	return strings.ContainsAny(s, digits) && strings.Trim(s, digits+".,") == ""
}
