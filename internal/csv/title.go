package csv

import (
	"slices"
	"strings"
)

// This file tells a title from a header. To skip a header by mistake would
// misread the table in silence, so it skips only with evidence. A title that
// it leaves in place mostly has the wrong width, which is an error.

// findHeader returns the first row of a sample, or the row below it if what stands above that is clearly a title.
func findHeader(rows []row) (row, error) {
	for i := 1; i < len(rows); i++ {
		above, header, below := rows[:i], rows[i], rows[i+1:]
		if filled(header) > 1 && filled(header) >= mostFilled(below)-1 && isTitle(above, header, below) {
			return header, nil
		}
	}
	if len(rows) > 1 && hasGapsAbove(rows[0], rows[1]) && (filled(rows[0]) == 1 || standsOverNumbers(rows[1], rows[2:])) {
		return row{}, errorAt(rows[0].line, "the header could be this line, which leaves a column without a name, or line %d; "+
			"give the option skip, as (skip . %d) or (skip . %d)", rows[1].line, rows[0].line-1, rows[1].line-1)
	}
	return rows[0], nil
}

// isTitle reports whether the rows above a header are clearly no part of the table.
func isTitle(above []row, header row, below []row) bool {
	if isNumeral(header.fields[0]) || len(below) > 0 && !slices.ContainsFunc(below, func(r row) bool { return len(r.fields) >= filled(header) }) {
		return false
	}
	comments, captions, padded := true, true, true
	tableLike := 0 // rows of several fields that are neither comments nor labelled, as "Account:,1234" is
	for _, r := range above {
		comment := strings.HasPrefix(r.fields[0], "#") && (len(r.fields) != len(header.fields) || filled(r) == 1)
		if !comment && (filled(r) >= filled(header) || leavesOnlyFirstUnnamed(r, header)) {
			return false
		}
		comments = comments && comment
		captions = captions && (comment || filled(r) == 1)
		if !comment && filled(r) > 1 && !strings.HasSuffix(strings.TrimSpace(r.fields[0]), ":") {
			tableLike++
		}
		padded = padded && len(r.fields) == len(header.fields)
	}
	switch {
	case comments || captions && header.afterBlank:
		return true
	case !captions: // One such row may be a title with a separator in it, but more may be a table of their own.
		return header.afterBlank && tableLike <= 1 && standsOverNumbers(header, below)
	case standsOverNumbers(header, below):
		return true
	case slices.ContainsFunc(header.fields, isNumeral):
		return false
	case padded:
		return filled(header) > 2
	}
	// One word over lines with separators may be the header of one column, as in "name" over "Lee, Ann".
	return strings.Contains(strings.TrimSpace(above[0].fields[0]), " ") && !strings.HasPrefix(header.fields[1], " ")
}

// leavesOnlyFirstUnnamed reports whether a row is the usual header of a table whose rows have labels.
func leavesOnlyFirstUnnamed(r, next row) bool {
	width := usedWidth(r.fields)
	return width >= usedWidth(next.fields) && !isFilled(r.fields[0]) && filled(r) == width-1
}

// hasGapsAbove reports whether a row could name groups of the columns that the next one names.
func hasGapsAbove(r, next row) bool {
	return len(r.fields) == len(next.fields) && filled(r) < filled(next) && !leavesOnlyFirstUnnamed(r, next)
}

// standsOverNumbers reports whether a row has words where the rows below have numbers or dates, and is no such row itself.
func standsOverNumbers(header row, below []row) bool {
	if len(below) == 0 || slices.ContainsFunc(header.fields, isNumeral) {
		return false
	}
	startsWithDigit := func(s string) bool {
		s = strings.TrimLeft(s, " +-")
		return s != "" && '0' <= s[0] && s[0] <= '9'
	}
	for i, name := range header.fields {
		numbers := 0
		for _, r := range below {
			if i < len(r.fields) && startsWithDigit(r.fields[i]) {
				numbers++
			}
		}
		if isFilled(name) && !startsWithDigit(name) && 2*numbers > len(below) {
			return true
		}
	}
	return false
}

func filled(r row) (count int) {
	for _, field := range r.fields {
		if isFilled(field) {
			count++
		}
	}
	return count
}

func mostFilled(rows []row) (most int) {
	for _, r := range rows {
		most = max(most, filled(r))
	}
	return most
}
