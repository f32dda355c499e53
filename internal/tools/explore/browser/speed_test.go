package browser_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// stepTimes returns how long each of 100 steps takes with its layout, from five places of the run.
const stepTimes = `(() => {
  const slider = document.querySelector("#slider"), times = [];
  for (const start of [0, 25000, 50000, 75000, 99950]) {
    slider.value = start;
    slider.dispatchEvent(new Event("input"));
    for (let i = 0; i < 20; i++) {
      const before = performance.now();
      document.body.dispatchEvent(new KeyboardEvent("keydown", { key: i % 4 === 3 ? "ArrowLeft" : "ArrowRight", bubbles: true }));
      document.body.getBoundingClientRect();
      times.push(performance.now() - before);
    }
  }
  return times;
})()`

// BenchmarkLongRun opens pages of 100,000 steps under each rule, with both on show, and steps through them.
// Opening lasts from the start of the navigation to the first picture with the run in it.
func BenchmarkLongRun(b *testing.B) {
	for _, c := range []struct{ name, program string }{
		{"calls", `(def fib (n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2))))) (fib 30)`},
		{"recursion", `(def down (n) (+ 1 (down (+ n 1)))) (down 0)`},
		{"closures", `(setq all NIL) (def add (n) (<- 'all (cons (\ () n) all)) (add (+ n 1))) (add 0)`},
		{"callbacks", `(setq f (foldl (\ (g x) (\ () g)) NIL (range 0 90000)))`},
		{"table", `(setq t (table)) (let ((i . 0)) (while T (put t (% i 500) i) (prinl i) (<- 'i (+ i 1))))`},
	} {
		b.Run(c.name, func(b *testing.B) {
			address := written(b, c.program)
			file, err := os.Stat(strings.TrimPrefix(address, "file://"))
			require.NoError(b, err)
			p := open(b, written(b, "1"))
			var opening, steps []float64
			for b.Loop() {
				p.visit(address + "#rule=both")
				opening = append(opening, evaluate[float64](p, `new Promise((done) => requestAnimationFrame(() => setTimeout(() => done(performance.now()))))`))
				require.Equal(b, "Step 1 of 100,000", p.text("#position"))
				steps = append(steps, evaluate[[]float64](p, stepTimes)...)
			}
			slices.Sort(opening)
			slices.Sort(steps)
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(opening[len(opening)/2], "ms/open")
			b.ReportMetric(steps[len(steps)/2], "ms/step")
			b.ReportMetric(steps[len(steps)-1], "ms/slowest-step")
			b.ReportMetric(float64(file.Size())/1e6, "MB")
		})
	}
}
