package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/mnml/mnml/bench/internal/measure"
)

// This file runs what is reported, and sets the figures beside the project's targets.

func (b *bench) againstPeers() error {
	runners := append([]runner{lua(), b.ours()}, b.installedPeers()...)
	results, err := b.compare(runners, "published", "scripts", "workloads", "tables")
	if err != nil || len(b.only) > 0 {
		return err
	}
	b.reportTargets(runners, results)
	if b.older == "" {
		b.note("Give -older to compare endless recursion with an earlier build.")
		return nil
	}
	return b.endlessRecursion()
}

func (b *bench) reportTargets(runners []runner, results []result) {
	b.table("The targets", "Ratio", "Measured", "Target", "Met")
	untrained := inSets(results, "published", "scripts")
	title := fmt.Sprintf("of the %d programs in `published` and `scripts`", len(untrained))
	b.target("Time, mean "+title, meanRatio(untrained, 1, measure.Series.Seconds), 0.85)
	b.row("The same in processor time", meanRatio(untrained, 1, measure.Series.CPU).String(), "", "")
	ratio := func(r result) measure.Figure { return meanRatio([]result{r}, 1, measure.Series.Seconds) }
	worst := slices.MaxFunc(results, func(x, y result) int { return cmp.Compare(ratio(x).Median(), ratio(y).Median()) })
	b.target("Time of the worst program, "+worst.name, ratio(worst), 1.5)
	b.target("Time, mean of the classic `workloads`", meanRatio(inSets(results, "workloads"), 1, measure.Series.Seconds), 0.75)
	b.target("Time of `more/tables`", meanRatio(inSets(results, "more"), 1, measure.Series.Seconds), 1.2)
	large := slices.DeleteFunc(slices.Clone(results), func(r result) bool { return r.series[0].Peak().Median() <= heavy })
	if len(large) > 0 {
		b.target(fmt.Sprintf("Peak memory, mean of the %d where Lua takes over 20 MB", len(large)), meanRatio(large, 1, measure.Series.Peak), 1.2)
	}
	for column, r := range runners {
		if r.name == "gopher-lua" || r.name == "python3" {
			name, closest := closestTo(results, column)
			b.target(fmt.Sprintf("Time against %s where it comes closest, %s", r.name, name), measure.Figure{closest}, 1)
		}
	}
}

// closestTo returns the workload on which mnml's time is the greatest multiple of a peer's, and that multiple.
func closestTo(results []result, column int) (name string, closest float64) {
	for _, r := range results {
		if peer := r.series[column]; len(peer.Samples) > 0 {
			if ratio := r.series[1].Seconds().Median() / peer.Seconds().Median(); ratio > closest {
				name, closest = r.name, ratio
			}
		}
	}
	return name, closest
}

func (b *bench) target(title string, figure measure.Figure, atMost float64) {
	met := "no"
	if figure.Median() > 0 && figure.Median() <= atMost {
		met = "yes"
	}
	b.row(title, figure.String(), fmt.Sprint("at most ", atMost), met)
}

// endlessRecursion adds the rows that compare, with an older build, what it takes to reach the depth error.
func (b *bench) endlessRecursion() error {
	const mostRounds = 3
	for _, route := range []struct{ name, body string }{
		{"a plain call", "(+ 1 (f n))"},
		{"`map`", `(map (\ (x) (f x)) (list n))`},
	} {
		file := filepath.Join(b.scratch, "endless.l")
		if err := os.WriteFile(file, fmt.Appendf(nil, "(def f (n) %s) (prinl (catch car (f 0)))", route.body), 0o600); err != nil {
			return err
		}
		series := measure.InTurns(min(b.rounds, mostRounds), measure.Job{Command: []string{b.older, file}}, measure.Job{Command: []string{b.mnml, file}})
		if err := errors.Join(series[0].Check("depth"), series[1].Check("depth")); err != nil {
			return fmt.Errorf("endless recursion through %s: %w", route.name, err)
		}
		older, ours, title := series[0], series[1], "Endless recursion through "+route.name
		b.target(fmt.Sprintf("%s: %.1f s, against the older build", title, ours.Seconds().Median()), ours.Seconds().Over(older.Seconds()), 0.5)
		b.target(fmt.Sprintf("%s: %.0f MB, against the older build", title, ours.Peak().Median()/megabyte), ours.Peak().Over(older.Peak()), 0.5)
	}
	return nil
}
