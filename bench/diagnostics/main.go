// Command diagnostics times how long the language server takes from a change to
// its diagnostics, against mnml --check on the same text. It writes only to a
// temporary folder.
//
//	go run ./bench/diagnostics [-rounds N] [-lines N] [-mnml PROGRAM]
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/mnml/mnml/bench/internal/measure"
)

type options struct {
	rounds, lines int
	mnml          string
}

func main() {
	var o options
	flag.IntVar(&o.rounds, "rounds", 15, "how often each thing is timed")
	flag.IntVar(&o.lines, "lines", 5000, "the size of the smaller text; the larger has ten times as many lines")
	flag.StringVar(&o.mnml, "mnml", "", "the program to time, instead of a fresh build")
	flag.Parse()
	if err := o.run(os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "diagnostics:", err)
		os.Exit(1)
	}
}

func (o options) run(out io.Writer) (err error) {
	if o.rounds < 1 || o.lines < 1 {
		return errors.New("-rounds and -lines must be at least 1")
	}
	scratch, err := os.MkdirTemp("", "mnml-diagnostics")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	if o.mnml == "" {
		if o.mnml, err = measure.Build("github.com/mnml/mnml", scratch, "mnml"); err != nil {
			return err
		}
	}
	var subjects []*subject
	for _, lines := range []int{o.lines, 10 * o.lines} {
		s, startErr := start(o.mnml, filepath.Join(scratch, fmt.Sprint(lines, ".l")), program(lines))
		if startErr != nil {
			return startErr
		}
		defer func() { err = errors.Join(err, s.stop()) }()
		subjects = append(subjects, s)
	}
	for range o.rounds {
		for _, s := range subjects {
			if err := s.round(); err != nil {
				return err
			}
		}
	}
	_, err = io.WriteString(out, report(o.lines, subjects[0], subjects[1]))
	return err
}

func report(lines int, small, large *subject) string {
	var table strings.Builder
	row := func(what string, ratio measure.Figure, target float64) {
		fmt.Fprintf(&table, "| %s | %s | %g |\n", what, ratio, target)
	}
	table.WriteString("| From a change to its diagnostics | Ratio | Target |\n|---|---|---|\n")
	row(fmt.Sprintf("%d lines, and `--check` on them", lines), small.misspelling.Over(small.check), 1.5)
	row("The same, when the change leaves a form open", small.opening.Over(small.check), 1.5)
	row(fmt.Sprintf("%d lines, and %d", 10*lines, lines), large.misspelling.Over(small.misspelling), 12)
	fmt.Fprintf(&table, "\nOn %d lines a change takes %.0f ms, and `--check` %.0f ms.\n",
		lines, 1000*small.misspelling.Median(), 1000*small.check.Median())
	return table.String()
}
