package calendar_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/mnml/mnml/internal/calendar"
	"github.com/mnml/mnml/internal/seeded"
)

func TestADateIsReadOnlyIfItExists(t *testing.T) {
	seeded.Check(t, 2000, func(t *rapid.T) {
		year, month := rapid.IntRange(1896, 2104).Draw(t, "year"), time.Month(rapid.IntRange(1, 12).Draw(t, "month"))
		day := rapid.IntRange(27, 31).Draw(t, "day")
		want := time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
		for layout, text := range map[string]string{
			"":         fmt.Sprintf("%d-%02d-%02d", year, month, day),
			"%Y%m%d":   fmt.Sprintf("%d%02d%02d", year, month, day),
			"%e %B %Y": fmt.Sprint(day, " ", month, " ", year),
		} {
			got, err := calendar.Parse(layout, text, time.UTC)
			require.Equal(t, want.Day() == day, err == nil, "%s: %v", text, err)
			require.True(t, err != nil || got.Equal(want), text)
		}
	})
}

// The zones have changes of an hour, of half an hour, at midnight, and of a whole day.
func TestATimeNearAChangeOfTheClocksIsReadBack(t *testing.T) {
	zones := rapid.SampledFrom([]string{"Europe/Paris", "Australia/Lord_Howe", "America/Sao_Paulo", "Pacific/Apia"})
	seeded.Check(t, 1000, func(t *rapid.T) {
		zone, err := calendar.Zone(zones.Draw(t, "zone"))
		require.NoError(t, err)
		_, change := time.Unix(rapid.Int64Range(1_290_000_000, 1_400_000_000).Draw(t, "before"), 0).In(zone).ZoneBounds()
		want := change.Add(time.Duration(rapid.IntRange(-12, 12).Draw(t, "quarters")) * 15 * time.Minute)
		for layout, isExact := range map[string]bool{"": true, "%F %T %z": true, "%F %T": false} {
			text, err := calendar.Format(layout, want)
			require.NoError(t, err)
			got, err := calendar.Parse(layout, text, zone)
			require.NoError(t, err)
			require.Equal(t, want.Format(time.DateTime), got.In(zone).Format(time.DateTime))
			require.True(t, got.Equal(want) || !isExact && got.Before(want), "%s is read as %s", text, got)
		}
	})
}
