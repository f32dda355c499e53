// Command embedding times five jobs of a Go host on mnml, gopher-lua and
// starlark-go, and prints the table of docs/embedding.md. It is a module of its
// own, so that the peers are no dependency of mnml. It needs a Unix. From the
// top of the repository:
//
//	go run -C bench/embedding . [-rounds N] [-only NAME]
package main

import (
	"context"
	"flag"
	"fmt"
	"runtime"
	"slices"
	"syscall"
	"testing"
	"time"
)

// roundTime is long enough for a round to pay for the garbage that it makes.
const roundTime = 30 * time.Millisecond

func main() {
	rounds := flag.Int("rounds", 21, "how often each library is timed")
	only := flag.String("only", "", "time just this `job`: new, call, callback, struct or request")
	flag.Parse()
	runtime.GOMAXPROCS(1) // As in a busy service, the collector has no idle core to hide on.
	ctx, cancel := context.WithTimeout(context.Background(), time.Hour)
	defer cancel()

	fmt.Printf("| Job | Limits | %s | %s | %s | Against the better peer |\n", libraryNames[0], libraryNames[1], libraryNames[2])
	fmt.Println("|---|---|--:|--:|--:|--:|")
	for _, j := range jobs() {
		if *only == "" || *only == j.name {
			fmt.Printf("| %s | none | %s |\n", j.title, compare(ctx, j, false, max(*rounds, 1)))
			fmt.Printf("| | set | %s |\n", compare(ctx, j, true, max(*rounds, 1)))
		}
	}
}

// compare returns the cells of a row. The libraries take their rounds in
// rotation, so that a busy moment falls on all, and each gives its median.
func compare(ctx context.Context, j job, guarded bool, rounds int) (cells string) {
	var works [len(libraryNames)]work
	var times [len(libraryNames)][]float64
	for i, setUp := range j.libraries {
		works[i] = setUp(ctx, guarded)
	}
	for range rounds {
		for i, w := range works {
			times[i] = append(times[i], timeRound(w, j.answer))
		}
	}
	var medians []float64
	for i, w := range works {
		slices.Sort(times[i])
		medians = append(medians, times[i][rounds/2])
		cells += fmt.Sprintf("%.0f ns (%.0f) | ", medians[i], testing.AllocsPerRun(100, func() { w() }))
	}
	return cells + fmt.Sprintf("%.2f", medians[0]/slices.Min(medians[1:]))
}

// timeRound returns the nanoseconds of processor time that one piece of work takes.
func timeRound(w work, answer int) float64 {
	runtime.GC()
	start, count := processorTime(), 0
	for processorTime()-start < roundTime {
		for range 1 + count/2 { // The batches grow, so that reading the clock takes next to nothing.
			if got := w(); got != answer {
				panic(fmt.Sprintf("the answer is %d, not %d", got, answer))
			}
			count++
		}
	}
	return float64((processorTime() - start).Nanoseconds()) / float64(count)
}

func processorTime() time.Duration {
	var usage syscall.Rusage
	check(syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
