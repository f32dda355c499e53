package measure

import (
	"fmt"
	"math"
	"slices"
)

// Figure is a quantity in each round.
type Figure []float64

// Seconds returns the times of a series.
func (s Series) Seconds() Figure { return s.figure(func(x Sample) float64 { return x.Seconds }) }

// CPU returns the processor times of a series.
func (s Series) CPU() Figure { return s.figure(func(x Sample) float64 { return x.CPU }) }

// Peak returns the peak memory of a series, in bytes.
func (s Series) Peak() Figure { return s.figure(func(x Sample) float64 { return x.Peak }) }

func (s Series) figure(of func(Sample) float64) (f Figure) {
	for _, sample := range s.Samples {
		f = append(f, of(sample))
	}
	return f
}

// Over returns the ratio of two figures, round by round.
func (f Figure) Over(base Figure) (ratios Figure) {
	for round := range f {
		ratios = append(ratios, f[round]/base[round])
	}
	return ratios
}

// GeometricMean returns the mean of figures, round by round.
func GeometricMean(figures []Figure) Figure {
	mean := make(Figure, len(figures[0]))
	for round := range mean {
		var logs float64
		for _, f := range figures {
			logs += math.Log(f[round])
		}
		mean[round] = math.Exp(logs / float64(len(figures)))
	}
	return mean
}

// Median returns the middle of the rounds.
func (f Figure) Median() float64 { return f.quantile(0.5) }

func (f Figure) quantile(q float64) float64 {
	sorted := slices.Sorted(slices.Values(f))
	below, part := math.Modf(q * float64(len(f)-1))
	return sorted[int(below)]*(1-part) + sorted[min(int(below)+1, len(f)-1)]*part
}

// String gives the median, and as the spread of several rounds half the distance between their quartiles.
func (f Figure) String() string {
	if math.IsNaN(f.Median()) {
		return "unknown"
	}
	if len(f) == 1 {
		return fmt.Sprintf("%.2f", f[0])
	}
	return fmt.Sprintf("%.2f ±%.2f", f.Median(), (f.quantile(0.75)-f.quantile(0.25))/2)
}
