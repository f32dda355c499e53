package csv

import (
	"errors"
	"io"
	"strings"
)

// Records reads the rows below a header, and makes sure that they fit it.
type Records struct {
	// Names are the header's names without the spaces around them. Only empty ones repeat, and the last is not empty.
	Names []string

	rows        *Reader
	headerLine  int
	headerWidth int // with the empty fields at its end
	padded      int // the width of the first record, if that has more empty fields at its end than the header
	count       int
}

// NewRecords reads up to the end of the header. An empty input has no names and no records.
func NewRecords(source Source, meter Meter, options Options) (*Records, error) {
	rows, err := NewReader(source, meter, options)
	if err != nil {
		return nil, err
	}
	if first := rows.sample.rows(rows.scanner.separator, false); !options.SkipGiven && len(first) > 0 {
		header, err := findHeader(first)
		if err != nil {
			return nil, err
		}
		rows.skipLines(header.line - rows.line)
	}
	r := &Records{rows: rows}
	if err := r.readHeader(); err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	return r, nil
}

func (r *Records) readHeader() error {
	fields, line, err := r.rows.Row()
	if err != nil {
		return err
	}
	r.headerLine, r.headerWidth = line, len(fields)
	columns := map[string]int{}
	for i, field := range fields[:usedWidth(fields)] {
		r.rows.meter.StepBytes(len(field))
		name := strings.TrimSpace(field)
		if strings.Contains(name, "\x00") {
			return errorAt(line, "the header holds a zero byte; if this is text, give the option encoding")
		}
		if first, repeated := columns[name]; repeated && name != "" {
			return errorAt(line, "columns %d and %d are both named %.40q; if this line is not the header, give the option skip",
				first+1, i+1, name)
		}
		columns[name], r.Names = i, append(r.Names, name)
	}
	return nil
}

// usedWidth returns the number of fields up to the last that is filled.
func usedWidth(fields []string) int {
	width := len(fields)
	for width > 0 && !isFilled(fields[width-1]) {
		width--
	}
	return width
}

// Next returns a field for each name, or io.EOF. The slice is reused by the next
// call. If a column without a name holds something, that is returned as unnamed.
func (r *Records) Next() (fields []string, unnamed string, err error) {
	fields, line, err := r.rows.Row()
	for err == nil && r.headerWidth > 1 && len(fields) == 1 && !isFilled(fields[0]) {
		fields, line, err = r.rows.Row()
	}
	if err != nil {
		return nil, "", err
	}
	if r.count++; r.count == 1 && len(fields) > r.headerWidth {
		r.padded = len(fields)
	}
	if !r.fits(fields) {
		return nil, "", r.widthError(line, len(fields))
	}
	for i, field := range fields {
		if (i >= len(r.Names) || r.Names[i] == "") && isFilled(field) {
			if unnamed != "" {
				return nil, "", errorAt(line, "several columns with values have no name on line %d; if that is not the header, give the option skip",
					r.headerLine)
			}
			unnamed = field
		}
	}
	return fields[:len(r.Names)], unnamed, nil
}

// fits lets records end in more empty fields than the header only if they all
// do. In just one, they would rather come from a separator that lacks its quotes.
func (r *Records) fits(fields []string) bool {
	if r.padded > 0 {
		return len(fields) == r.padded && usedWidth(fields) <= r.headerWidth
	}
	return len(r.Names) <= len(fields) && len(fields) <= r.headerWidth
}

func (r *Records) widthError(line, width int) *Error {
	const advice = "if that is not the header, give the option skip, and if the separator is not %q, the option sep"
	if r.padded > 0 && r.count > 1 && width != r.padded {
		return errorAt(line, "the record has a width of %d, the first has %d, and the header on line %d has %d; "+advice,
			width, r.padded, r.headerLine, r.headerWidth, r.rows.scanner.separator)
	}
	return errorAt(line, "the record has a width of %d, but the header on line %d has %d; "+advice,
		width, r.headerLine, r.headerWidth, r.rows.scanner.separator)
}
