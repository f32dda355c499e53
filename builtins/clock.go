package builtins

import (
	"math"
	"strings"
	"time"

	"github.com/mnml/mnml/internal/calendar"
	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

func timeBuiltins() []builtin {
	return []builtin{
		{
			Usage: "(time:now)", Kinds: "-> number", Doc: "Returns the current time: the seconds since 1970, as a float.",
			Fn: func(*kit.Kit, []value.Value) value.Value { return floatSeconds(time.Now()) },
		},
		{
			Usage: "(time:sleep SECONDS)", Kinds: "number -> nil", Doc: "Flushes the output, waits, and returns NIL.",
			Fn: func(m *kit.Kit, args []value.Value) value.Value {
				if !args[0].IsNumber() || args[0].AsFloat() < 0 {
					panic(m.Expected("0 or more seconds", args[0]))
				}
				m.Host.Sleep(durationOf(args[0].AsFloat()))
				return value.Nil()
			},
		},
		{
			Usage: "(time:format LAYOUT TIME [ZONE])", Kinds: "text number text -> text", Fn: formatTime,
			Doc: `Writes a date and time by a strftime layout such as "%Y-%m-%d", or as ISO 8601 if that is NIL.`,
		},
		{
			Usage: "(time:parse LAYOUT S [ZONE])", Kinds: "text text text -> number", Fn: parseTime,
			Doc: "Reads a date and time by a strftime layout, or as ISO 8601 if that is NIL, and returns its seconds since 1970.",
		},
		{
			Usage: "(time:parts TIME [ZONE])", Kinds: "number text -> table", Fn: timeParts,
			Doc: "Returns the year, month, day, hour, minute, second and weekday (Monday is 1) of a time.",
		},
		{
			Usage: "(time:add UNIT N TIME [ZONE])", Kinds: "symbol integer number text -> number", Fn: addToTime,
			Doc: "Moves a time by N of 'day, 'month or 'year in the calendar. It stops at the end of a shorter month.",
		},
	}
}

// durationOf cuts a number of seconds down to a century, which is as good as for ever and cannot overflow.
func durationOf(seconds float64) time.Duration {
	const century = 100 * 365 * 24 * 60 * 60
	return time.Duration(math.Ceil(min(seconds, century) * float64(time.Second)))
}

// timeoutOption returns the option timeout, or fallback if there is none.
func timeoutOption(o options, fallback time.Duration) time.Duration {
	if v, _ := o.get("timeout"); v.IsNil() {
		return fallback
	}
	seconds := o.number("timeout", 0)
	if seconds <= 0 {
		panic(o.expected("timeout", "more than 0 seconds"))
	}
	return durationOf(seconds)
}

// floatSeconds keeps microseconds, which is all that a float holds of a time in this century.
func floatSeconds(t time.Time) value.Value {
	return value.Float(float64(t.Unix()) + float64(t.Nanosecond()/1e3)/1e6)
}

// timeResult is an integer for a whole second.
func timeResult(t time.Time) value.Value {
	if t.Nanosecond() == 0 {
		return value.Int(t.Unix())
	}
	return floatSeconds(t)
}

// timeArgs returns the time in args[0], in the zone that may follow it.
func timeArgs(m *kit.Kit, args []value.Value) time.Time {
	if v := args[0]; !v.IsNumber() || v.AsFloat() < calendar.FirstSecond || v.AsFloat() >= calendar.LastSecond+1 {
		panic(m.Expected("a time in seconds since 1970, within the years 1 to 9999", v))
	}
	whole, fraction := math.Modf(args[0].AsFloat())
	return time.Unix(int64(whole), int64(math.Round(fraction*1e6))*1e3).In(zoneArg(m, args[1:]))
}

// zoneCache spares a loop the reading of a zone's file in each round.
type zoneCache struct{ byName map[string]*time.Location }

func zoneArg(m *kit.Kit, optional []value.Value) *time.Location {
	const maxCachedZones, stepsToLoad = 64, 1000
	name, cache := "", kit.State[zoneCache](m)
	if len(optional) > 0 {
		name = m.TextArg(optional[0])
	}
	if zone := cache.byName[name]; zone != nil {
		return zone
	}
	m.Step(stepsToLoad)
	zone, err := calendar.Zone(name)
	if err != nil {
		panic(value.Errorf(value.TypeError, "%s: %v", m.RunningBuiltin(), err))
	}
	if cache.byName == nil || len(cache.byName) == maxCachedZones {
		cache.byName = map[string]*time.Location{}
	}
	cache.byName[strings.Clone(name)] = zone
	return zone
}

func formatTime(m *kit.Kit, args []value.Value) value.Value {
	text, err := calendar.Format(m.TextArg(args[0]), timeArgs(m, args[1:]))
	if err != nil {
		panic(value.Errorf(value.SyntaxError, "time:format cannot use %s: %v", m.Brief(args[0]), err))
	}
	m.StepBytes(len(text))
	return textResult(m, text)
}

func parseTime(m *kit.Kit, args []value.Value) value.Value {
	t, err := calendar.Parse(m.TextArg(args[0]), m.TextArg(args[1]), zoneArg(m, args[2:]))
	if err != nil {
		panic(value.Errorf(value.SyntaxError, "time:parse cannot read %s: %v", m.Brief(args[1]), err))
	}
	return timeResult(t)
}

func timeParts(m *kit.Kit, args []value.Value) value.Value {
	t := timeArgs(m, args)
	part := func(name string, n int) field { return field{name, value.Int(int64(n))} }
	return record(m, part("year", t.Year()), part("month", int(t.Month())), part("day", t.Day()),
		part("hour", t.Hour()), part("minute", t.Minute()), part("second", t.Second()), part("weekday", (int(t.Weekday())+6)%7+1))
}

func addToTime(m *kit.Kit, args []value.Value) value.Value {
	const tooMany = 1 << 24 // So many days are outside the calendar, and twelve times as many do not overflow.
	n, months, days := min(max(m.IntArg(args[1]), -tooMany), tooMany), 0, 0
	switch unit, _ := wordOf(m, args[0]); unit {
	case "day":
		days = n
	case "month":
		months = n
	case "year":
		months = 12 * n
	default:
		panic(m.Expected("'day, 'month or 'year (for less, add seconds with +)", args[0]))
	}
	t, err := calendar.Add(timeArgs(m, args[2:]), months, days)
	if err != nil {
		panic(value.Errorf(value.ArithError, "time:add: %v", err))
	}
	return timeResult(t)
}
