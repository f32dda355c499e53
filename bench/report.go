package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/mnml/mnml/bench/internal/measure"
)

// This file prints the table of workloads. The first runner is what the others are measured by, and the second is mnml.

const (
	megabyte = 1e6
	// heavy is the peak above which memory is compared. Below it, a peak is mostly the interpreter itself.
	heavy = 20 * megabyte
)

// quantity is something that is measured in each round.
type quantity func(measure.Series) measure.Figure

// report prints a row for each workload, and after each set of them its geometric mean.
func (b *bench) report(runners []runner, results []result) {
	columns := []string{"Program", runners[0].name + ", s"}
	for _, r := range runners[1:] {
		columns = append(columns, r.name)
	}
	b.table("Time and peak memory as multiples of "+runners[0].name+"'s", append(columns, runners[1].name+", memory")...)
	row := func(title, seconds string, results []result, memory string) {
		cells := []string{title, seconds}
		for column := 1; column < len(runners); column++ {
			cells = append(cells, timeCell(results, column))
		}
		b.row(append(cells, memory)...)
	}
	for i, r := range results {
		memory := ""
		if peak := r.series[0].Peak().Median(); peak > heavy {
			memory = fmt.Sprintf("%.2f of %.0f MB", meanRatio(results[i:i+1], 1, measure.Series.Peak).Median(), peak/megabyte)
		}
		row(r.name, fmt.Sprintf("%.2f", r.series[0].Seconds().Median()), results[i:i+1], memory)
		if set := inSets(results, r.set); len(set) > 1 && set[len(set)-1].name == r.name {
			row("**mean of `"+r.set+"`**", "", set, "")
		}
	}
}

func inSets(results []result, sets ...string) []result {
	return slices.DeleteFunc(slices.Clone(results), func(r result) bool { return !slices.Contains(sets, r.set) })
}

func timeCell(results []result, column int) string {
	for _, r := range results {
		switch series := r.series[column]; {
		case len(results) == 1 && errors.Is(series.Err, measure.ErrTooSlow):
			return fmt.Sprint("over ", patience)
		case len(results) == 1 && series.Err != nil:
			return "fails"
		case len(series.Samples) == 0:
			return "-"
		}
	}
	return meanRatio(results, column, measure.Series.Seconds).String()
}

// meanRatio returns, round by round, the geometric mean of a runner's ratios
// to the first. A single run is compared with the median of the first's.
func meanRatio(results []result, column int, of quantity) measure.Figure {
	var ratios []measure.Figure
	for _, r := range results {
		figure, base := of(r.series[column]), of(r.series[0])
		if len(figure) == 1 {
			base = measure.Figure{base.Median()}
		}
		ratios = append(ratios, figure.Over(base))
	}
	return measure.GeometricMean(ratios)
}
