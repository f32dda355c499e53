// Command bench builds mnml and times it against whichever peers are installed.
// Run it from the top of the repository:
//
//	go run ./bench [-rounds N] [-only NAME,...] [peers] [reference] [shapes]
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/mnml/mnml/bench/internal/measure"
)

const module = "github.com/mnml/mnml"

// bench is one run of the command.
type bench struct {
	out     io.Writer
	rounds  int
	only    []string // the workloads to run; all if empty
	scratch string
	mnml    string
}

func main() {
	b := &bench{out: os.Stdout}
	flag.IntVar(&b.rounds, "rounds", 5, "how often each program is run")
	flag.Func("only", "run just these `workloads`, separated by commas", func(names string) error {
		b.only = strings.Split(names, ",")
		return nil
	})
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "usage: go run ./bench [FLAGS] [peers] [reference] [shapes]")
		flag.PrintDefaults()
	}
	flag.Parse()
	if err := b.run(flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func (b *bench) run(names []string) (err error) {
	parts := map[string]func() error{"peers": b.againstPeers, "reference": b.referenceEvaluator, "shapes": b.shapes}
	if len(names) == 0 {
		names = []string{"peers", "reference", "shapes"}
	}
	for _, name := range names {
		if parts[name] == nil {
			return fmt.Errorf("there is no part %q: choose from peers, reference and shapes", name)
		}
	}
	if b.rounds < 1 {
		return errors.New("-rounds must be at least 1")
	}
	if b.scratch, err = os.MkdirTemp("", "mnml-bench"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.scratch)) }()
	if b.mnml, err = measure.Build(module, b.scratch, "mnml"); err != nil {
		return err
	}
	for _, name := range names {
		if err := parts[name](); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) say(text string) { _, _ = fmt.Fprintln(b.out, text) }

// table starts a Markdown table.
func (b *bench) table(title string, columns ...string) {
	b.say(fmt.Sprintf("\n%s (median of %d rounds)\n", title, b.rounds))
	b.row(columns...)
	b.say(strings.Repeat("|---", len(columns)) + "|")
}

func (b *bench) row(cells ...string) {
	var line strings.Builder
	for _, cell := range cells {
		fmt.Fprintf(&line, "| %-11s ", cell)
	}
	b.say(line.String() + "|")
}
