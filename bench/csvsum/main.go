// Command csvsum times a sum by group over a generated CSV file, with csv:each
// and with Python's csv.DictReader, and then mnml on ten times the rows. Run it
// from the top of the repository:
//
//	go run ./bench/csvsum [-rounds N] [-rows N] [-python COMMAND]
package main

import (
	"bufio"
	"errors"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/mnml/mnml/bench/internal/measure"
)

const program, twin = "bench/csvsum/sum.l", "bench/csvsum/sum.py"

func main() {
	rounds := flag.Int("rounds", 5, "how often each program is run")
	rows := flag.Int("rows", 1_000_000, "the rows of the small file; the large one has ten times as many")
	python := flag.String("python", "python3", "the Python interpreter")
	flag.Parse()
	if err := run(os.Stdout, *rounds, *rows, *python); err != nil {
		fmt.Fprintln(os.Stderr, "csvsum:", err)
		os.Exit(1)
	}
}

func run(out io.Writer, rounds, rows int, python string) (err error) {
	if rounds < 1 || rows < 1 {
		return errors.New("-rounds and -rows must be at least 1")
	}
	if _, err := os.Stat(program); err != nil {
		return fmt.Errorf("run this from the top of the repository: %w", err)
	}
	// The command may be a version manager's script, whose time is not Python's.
	executable, err := exec.Command(python, "-c", "import sys; print(sys.executable)").Output()
	if err != nil {
		return fmt.Errorf("%s: %w", python, err)
	}
	scratch, err := os.MkdirTemp("", "mnml-csvsum")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	mnml, err := measure.Build("github.com/mnml/mnml", scratch, "mnml")
	if err != nil {
		return err
	}
	small, large := filepath.Join(scratch, "small.csv"), filepath.Join(scratch, "large.csv")
	smallSums, smallErr := saveSales(small, rows)
	largeSums, largeErr := saveSales(large, 10*rows)
	if err := errors.Join(smallErr, largeErr); err != nil {
		return err
	}
	series := measure.InTurns(rounds,
		measure.Job{Command: []string{mnml, program}, Stdin: small},
		measure.Job{Command: []string{strings.TrimSpace(string(executable)), twin}, Stdin: small},
		measure.Job{Command: []string{mnml, program}, Stdin: large})
	ours, theirs, tenfold := series[0], series[1], series[2]
	if err := errors.Join(ours.Check(smallSums), theirs.Check(smallSums), tenfold.Check(largeSums)); err != nil {
		return err
	}
	_, err = fmt.Fprintf(out, "A sum by group over %d rows of CSV (median of %d rounds)\n\n"+
		"| Time / Python's | Peak memory | Python's | Ten times the rows: time | Its peak memory |\n|---|---|---|---|---|\n"+
		"| %v | %.0f MB | %.0f MB | %v | %.0f MB |\n",
		rows, rounds, ours.Seconds().Over(theirs.Seconds()), ours.Peak().Median()/1e6, theirs.Peak().Median()/1e6,
		tenfold.Seconds().Over(ours.Seconds()), tenfold.Peak().Median()/1e6)
	return err
}

// saveSales writes a file of six columns, with some quoted fields, and returns what the programs must print for it.
func saveSales(path string, rows int) (sums string, err error) {
	file, err := os.Create(path)
	if err != nil {
		return "", err
	}
	regions := []string{"North", "South", "East", "West", "Île-de-France", "Midlands", "Coast", "Highlands"}
	products := []string{"pencil", "notebook", `"ink, blue"`, "chalk", `"ruler 12"""`, "paper clips"}
	random, out := rand.New(rand.NewPCG(1, 2)), bufio.NewWriter(file)
	totals, order := map[string]int{}, []string{}
	_, _ = out.WriteString("id,date,region,product,quantity,cents\n") // Flush reports the errors of all writes.
	for id := range rows {
		region, cents := regions[random.IntN(len(regions))], 1+random.IntN(100_000)
		if totals[region] == 0 {
			order = append(order, region)
		}
		totals[region] += cents
		_, _ = fmt.Fprintf(out, "%d,2025-%02d-%02d,%s,%s,%d,%d\n", 10_000_000+id, 1+random.IntN(12), 1+random.IntN(28),
			region, products[random.IntN(len(products))], 1+random.IntN(50), cents)
	}
	for _, region := range order {
		sums += fmt.Sprintln(region, totals[region])
	}
	return strings.TrimSpace(sums), errors.Join(out.Flush(), file.Close())
}
