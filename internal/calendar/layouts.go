package calendar

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/itchyny/timefmt-go"
)

// This file writes and reads times by strftime layouts. The empty layout is ISO 8601.

const (
	// maxLayout bounds the work of one call, which nothing can stop.
	maxLayout = 4096

	knownDirectives = "YyCGgmBbhAawuVUWedjkHlIPpMSsfZzTtnc+vrFDxXR%"
	yearDirectives  = "YGFcv+"
	dayDirectives   = "deFDxcv+"
	hourDirectives  = "HkIlTXRrc+"
)

// examine returns the letters of a layout's directives, and the layout for
// reading: it has no flags or widths, and any white space in it matches any other.
func examine(layout string) (letters, plain string, err error) {
	if len(layout) > maxLayout {
		return "", "", fmt.Errorf("a layout may have at most %d bytes", maxLayout)
	}
	var found, bare strings.Builder
	for {
		text, rest, more := strings.Cut(layout, "%")
		for i, c := range []byte(text) {
			if !isSpace(c) {
				bare.WriteByte(c)
			} else if i == 0 || !isSpace(text[i-1]) {
				bare.WriteString("%n")
			}
		}
		if !more {
			return found.String(), bare.String(), nil
		}
		directive := strings.TrimLeft(rest, "-_^#0123456789")
		layout = strings.TrimLeft(directive, ":")
		if layout == "" || !strings.Contains(knownDirectives, layout[:1]) || layout != directive && layout[0] != 'z' {
			return "", "", fmt.Errorf("the layout has no directive %%%.1s; write %%%% for a percent sign", directive)
		}
		found.WriteByte(layout[0])
		layout = layout[1:]
		bare.WriteString("%" + directive[:len(directive)-len(layout)])
	}
}

func isSpace(c byte) bool { return c == ' ' || c == '\t' || c == '\n' || c == '\r' }

// Format writes a time, in its zone.
func Format(layout string, t time.Time) (string, error) {
	if layout == "" {
		return t.Format("2006-01-02T15:04:05.999999Z07:00"), nil
	}
	if _, _, err := examine(layout); err != nil {
		return "", err
	}
	return timefmt.Format(t, layout), nil
}

// Parse reads a time, which is in the given zone unless the text names its own. White space around it is ignored.
func Parse(layout, text string, zone *time.Location) (t time.Time, err error) {
	if text = strings.TrimSpace(text); len(text) > 2*maxLayout {
		return time.Time{}, errors.New("it is too long for a time")
	}
	if layout == "" {
		t, err = parseISO(text, zone)
	} else {
		t, err = parseByLayout(layout, text, zone)
	}
	if err == nil && !inCalendar(t) {
		return t, errOutside
	}
	return t, err
}

func parseByLayout(layout, text string, zone *time.Location) (time.Time, error) {
	letters, plain, err := examine(strings.TrimSpace(layout))
	if err != nil {
		return time.Time{}, err
	}
	wall, err := timefmt.ParseInLocation(text, plain, time.UTC)
	switch {
	case err != nil:
		return wall, fmt.Errorf("it does not fit the layout %.80q: %.80v", layout, errors.Unwrap(err))
	case overflows(wall, text, plain, letters):
		return wall, errNoSuchDate
	case wall.Year() < 1000 && strings.ContainsAny(letters, yearDirectives) && !strings.Contains(text, fmt.Sprintf("%04d", wall.Year())):
		return wall, errors.New("the year needs four digits; %y reads one with two")
	case strings.ContainsAny(letters, "zs"):
		return wall, nil
	case strings.ContainsAny(letters, "Z+"):
		return byAbbreviation(wall, zone)
	}
	return existing(wall, zone, strings.ContainsAny(letters, hourDirectives))
}

// overflows reports whether the day was past the end of its month or year, which
// timefmt carries over in silence. The last %d of a layout wins, so one more
// of them, with a day that every month has, shows what the text named.
func overflows(t time.Time, text, layout, letters string) bool {
	named, err := timefmt.ParseInLocation(text+" 01", layout+" %d", time.UTC)
	switch {
	case err != nil:
		return false
	case strings.ContainsAny(letters, dayDirectives):
		return named.Month() != t.Month()
	}
	return strings.Contains(letters, "j") && named.Year() != t.Year()
}

// existing places a reading of the clock in a zone. A date alone is the start of its day, even if that is after midnight.
func existing(wall time.Time, zone *time.Location, hasHour bool) (time.Time, error) {
	t, exists := inZone(wall, zone)
	if !exists && (hasHour || t.Day() != wall.Day()) {
		return t, fmt.Errorf("the clocks of the zone %s skip that time", zone)
	}
	return t, nil
}

// byAbbreviation places a time that names its zone as in CEST. Such names are
// not unique, so only UTC, GMT and those of the given zone are taken.
func byAbbreviation(wall time.Time, zone *time.Location) (time.Time, error) {
	name, _ := wall.Zone()
	if name == "UTC" || name == "GMT" {
		return wall, nil
	}
	const layout = "2006-01-02 15:04:05.999999 MST"
	t, err := time.ParseInLocation(layout, wall.Format(layout), zone)
	if err != nil || t.Location() != zone {
		return t, fmt.Errorf("%s is not a name of the zone %s; give the zone that it belongs to", name, zone)
	}
	return t, nil
}

// parseISO reads a date, perhaps with a time and then perhaps an offset, with or without the separators.
func parseISO(text string, zone *time.Location) (time.Time, error) {
	text = strings.Replace(strings.ToUpper(text), " ", "T", 1)
	problem := errors.New("it is not an ISO 8601 time such as 2024-03-09 or 2024-03-09T14:30:00Z; give a layout for any other")
	for _, layout := range []string{"2006-01-02T15:04:05", "2006-01-02", "2006-01-02T15:04", "20060102T150405", "20060102", "20060102T1504"} {
		hasHour := strings.Contains(layout, "T")
		for _, offset := range []string{"", "Z07:00", "Z0700", "Z07", " Z07:00", " Z0700"} {
			t, err := time.ParseInLocation(layout+offset, text, time.UTC)
			switch {
			case err == nil && offset == "":
				return existing(t, zone, hasHour)
			case err == nil:
				return t, nil
			case strings.HasSuffix(err.Error(), " out of range") && strings.Contains(text, "-") == strings.Contains(layout, "-"):
				problem = errNoSuchDate
			}
			if !hasHour {
				break
			}
		}
	}
	return time.Time{}, problem
}
