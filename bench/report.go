package main

import (
	"fmt"

	"github.com/mnml/mnml/bench/internal/measure"
)

// quantity is something measured, with the unit in which the first runner's figure is shown.
type quantity struct {
	name string
	of   func(measure.Series) measure.Figure
	unit string
	size float64
}

// report prints a row for each workload, and after each set of them its geometric mean.
func (b *bench) report(q quantity, runners []runner, results []result) {
	columns := []string{"", runners[0].name + ", " + q.unit}
	for _, r := range runners[1:] {
		columns = append(columns, r.name)
	}
	b.table(q.name+" as a multiple of "+runners[0].name+"'s", columns...)
	start := 0
	for i, r := range results {
		cells := []string{r.name, fmt.Sprintf("%.2f", q.of(r.series[0]).Median()/q.size)}
		for column := 1; column < len(runners); column++ {
			cells = append(cells, q.meanRatio(results[i:i+1], column))
		}
		b.row(cells...)
		if i+1 < len(results) && results[i+1].set == r.set {
			continue
		}
		cells = []string{"**mean**", ""}
		for column := 1; column < len(runners); column++ {
			cells = append(cells, q.meanRatio(results[start:i+1], column))
		}
		b.row(cells...)
		start = i + 1
	}
}

func (q quantity) meanRatio(results []result, column int) string {
	var ratios []measure.Figure
	for _, r := range results {
		switch series := r.series[column]; {
		case series.Err != nil && len(results) == 1:
			return "fails"
		case len(series.Samples) == 0:
			return "-"
		default:
			ratios = append(ratios, q.of(series).Over(q.of(r.series[0])))
		}
	}
	return measure.GeometricMean(ratios).String()
}
