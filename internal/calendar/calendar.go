// Package calendar turns times into dates and text, and back, in any time zone.
// It refuses a date that does not exist, where package time would move it to one that does.
// It reads the system's database of zones, and has a copy for a system without one.
package calendar

import (
	"errors"
	"fmt"
	"strings"
	"time"
	_ "time/tzdata" // Windows and small containers have no database of their own.
)

// The first and the last second of the years 1 to 9999, which every layout can write and read back.
const (
	FirstSecond = -62135596800
	LastSecond  = 253402300799
)

var (
	errNoSuchDate = errors.New("there is no such date")
	errOutside    = errors.New("the time is outside the years 1 to 9999")
)

func inCalendar(t time.Time) bool { return t.Unix() >= FirstSecond && t.Unix() <= LastSecond }

// Zone returns the zone with a name such as Europe/Paris, or at an offset such as +02:00. The empty name is the local zone.
func Zone(name string) (*time.Location, error) {
	if name == "" {
		return time.Local, nil
	}
	for _, layout := range []string{"-07:00", "-0700", "-07"} {
		if t, err := time.Parse(layout, name); err == nil {
			_, offset := t.Zone()
			return time.FixedZone(name, offset), nil
		}
	}
	const longestName = 64
	if len(name) <= longestName && !strings.ContainsRune(name, 0) {
		if zone, err := time.LoadLocation(name); err == nil {
			return zone, nil
		}
	}
	return nil, fmt.Errorf(`there is no time zone %.64q; name one such as "Europe/Paris", "UTC" or "+02:00"`, name)
}

// inZone returns the time at which a zone's clocks show what a UTC clock shows
// at wall. If they show that twice, it is the first time. If they skip it, it
// is as much later as they skip, and exists is false.
func inZone(wall time.Time, zone *time.Location) (t time.Time, exists bool) {
	const day = 24 * time.Hour
	assuming := func(nearby time.Time) (time.Time, bool) {
		_, assumed := nearby.In(zone).Zone()
		t := wall.Add(-time.Duration(assumed) * time.Second).In(zone)
		_, actual := t.Zone()
		return t, actual == assumed
	}
	if t, exists = assuming(wall.Add(-day)); !exists {
		if later, ok := assuming(wall.Add(day)); ok {
			return later, true
		}
	}
	return t, exists
}

// Add moves a time by months and days in its zone, and keeps the time of day.
// A step of months stops at the end of a month that is too short.
func Add(t time.Time, months, days int) (time.Time, error) {
	const maxDays = (LastSecond - FirstSecond) / (24 * 60 * 60)
	if max(months, days) > maxDays || min(months, days) < -maxDays {
		return t, errOutside
	}
	if months == 0 && days == 0 {
		return t, nil
	}
	month := t.Month() + time.Month(months)
	lastDay := time.Date(t.Year(), month+1, 0, 0, 0, 0, 0, time.UTC).Day()
	wall := time.Date(t.Year(), month, min(t.Day(), lastDay)+days, t.Hour(), t.Minute(), t.Second(), t.Nanosecond(), time.UTC)
	if t, _ = inZone(wall, t.Location()); !inCalendar(t) {
		return t, errOutside
	}
	return t, nil
}
