// Command bench builds mnml and times it against Lua 5.4 and whichever other
// peers are installed. It also makes the profile that mnml is built with. It
// writes only default.pgo and docs/performance.md, and those only when asked.
// Run it from the top of the repository:
//
//	go run ./bench [FLAGS] [train] [peers] [reference] [shapes]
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
	out     io.Writer // for the tables
	notes   io.Writer // for progress, and for what went wrong with a peer
	rounds  int
	only    []string // the workloads or sets to run, in place of the usual ones
	scratch string
	mnml    string
	older   string // an earlier build of mnml, if any
}

func main() {
	var tables strings.Builder
	b := &bench{out: io.MultiWriter(os.Stdout, &tables), notes: os.Stderr}
	flag.IntVar(&b.rounds, "rounds", 5, "how often mnml and lua5.4 run each program")
	flag.Func("only", "run just these `workloads` or folders of them, separated by commas", func(names string) error {
		b.only = strings.Split(names, ",")
		return nil
	})
	flag.StringVar(&b.mnml, "mnml", "", "time this `binary`, and build none")
	flag.StringVar(&b.older, "older", "", "compare endless recursion with this `binary`")
	write := flag.Bool("write", false, "put the tables in "+page)
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "usage: go run ./bench [FLAGS] [train] [peers] [reference] [shapes]")
		flag.PrintDefaults()
	}
	flag.Parse()
	err := b.run(flag.Args())
	if err == nil && *write {
		err = writeTables(page, tables.String())
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func (b *bench) run(names []string) (err error) {
	parts := map[string]func() error{"train": b.train, "peers": b.againstPeers, "reference": b.referenceEvaluator, "shapes": b.shapes}
	if len(names) == 0 {
		names = []string{"peers"}
	}
	for _, name := range names {
		if parts[name] == nil {
			return fmt.Errorf("there is no part %q: choose from train, peers, reference and shapes", name)
		}
	}
	if b.rounds < 1 {
		return errors.New("-rounds must be at least 1")
	}
	if _, err := os.Stat("bench/answers.txt"); err != nil {
		return fmt.Errorf("run this from the top of the repository: %w", err)
	}
	if b.scratch, err = os.MkdirTemp("", "mnml-bench"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.scratch)) }()
	for _, name := range names {
		if b.mnml == "" && name != "train" {
			if b.mnml, err = measure.Build(module, b.scratch, "mnml"); err != nil {
				return err
			}
		}
		if err := parts[name](); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) say(text string)  { _, _ = fmt.Fprintln(b.out, text) }
func (b *bench) note(text string) { _, _ = fmt.Fprintln(b.notes, text) }

// table starts a Markdown table.
func (b *bench) table(title string, columns ...string) {
	b.say(fmt.Sprintf("\n%s (median of %d rounds):\n", title, b.rounds))
	b.row(columns...)
	b.say(strings.Repeat("|---", len(columns)) + "|")
}

func (b *bench) row(cells ...string) {
	var line strings.Builder
	for _, cell := range cells {
		fmt.Fprintf(&line, "| %-14s ", cell)
	}
	b.say(line.String() + "|")
}

// The page has its tables between two marks.
const (
	page      = "docs/performance.md"
	firstMark = "<!-- The tables are written by \"go run ./bench -write\". -->\n"
	lastMark  = "\n<!-- End of the tables. -->"
)

func writeTables(path, tables string) error {
	old, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	before, rest, _ := strings.Cut(string(old), firstMark)
	_, after, found := strings.Cut(rest, lastMark)
	if !found || tables == "" {
		return fmt.Errorf("there are no tables to write, or %s lacks the marks for them", path)
	}
	return os.WriteFile(path, []byte(before+firstMark+tables+lastMark+after), 0o600)
}
