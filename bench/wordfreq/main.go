// Command wordfreq times examples/wordfreq.l against the same job in Lua, on
// generated texts of two sizes. Run it from the top of the repository:
//
//	go run ./bench/wordfreq [-rounds N] [-mb N] [-program FILE] [-lua COMMAND]
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/mnml/mnml/bench/internal/measure"
)

const (
	megabyte = 1_000_000
	seed     = 1
	twin     = "bench/wordfreq/wordfreq.lua"
)

type options struct {
	rounds, megabytes int
	program, lua      string
}

func main() {
	var o options
	flag.IntVar(&o.rounds, "rounds", 5, "how often each program is run")
	flag.IntVar(&o.megabytes, "mb", 50, "the size of the large text; the small one is a tenth")
	flag.StringVar(&o.program, "program", "examples/wordfreq.l", "the mnml program")
	flag.StringVar(&o.lua, "lua", "lua5.4", "the Lua interpreter")
	flag.Parse()
	if err := o.run(os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "wordfreq:", err)
		os.Exit(1)
	}
}

func (o options) run(out io.Writer) (err error) {
	if o.rounds < 1 || o.megabytes < 1 {
		return errors.New("-rounds and -mb must be at least 1")
	}
	if _, err := os.Stat(twin); err != nil {
		return fmt.Errorf("run this from the top of the repository: %w", err)
	}
	scratch, err := os.MkdirTemp("", "mnml-wordfreq")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	mnml, err := measure.Build("github.com/mnml/mnml", scratch, "mnml")
	if err != nil {
		return err
	}
	sizes := []int{o.megabytes * megabyte / 10, o.megabytes * megabyte}
	var jobs []measure.Job
	for _, size := range sizes {
		path := filepath.Join(scratch, fmt.Sprint(size, ".txt"))
		if err := saveText(path, size); err != nil {
			return err
		}
		jobs = append(jobs,
			measure.Job{Command: []string{mnml, o.program}, Stdin: path},
			measure.Job{Command: []string{o.lua, twin}, Stdin: path})
	}
	series := measure.InTurns(o.rounds, jobs...)
	text, err := report(comparison{sizes[0], series[0], series[1]}, comparison{sizes[1], series[2], series[3]})
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(out, "Word frequencies (median of %d rounds)\n\n%s", o.rounds, text)
	return err
}

func saveText(path string, size int) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(writeText(file, size, seed), file.Close())
}

// comparison is the runs of both programs on one text.
type comparison struct {
	size      int
	mnml, lua measure.Series
}

func report(small, large comparison) (string, error) {
	text := "| Text | Time / Lua's | Peak memory / Lua's | Peak memory |\n|---|---|---|---|\n"
	for _, c := range []comparison{small, large} {
		answer := c.lua.Samples[0].Output
		if err := c.lua.Check(answer); err != nil {
			return "", fmt.Errorf("the Lua program: %w", err)
		}
		if err := c.mnml.Check(answer); err != nil {
			return "", fmt.Errorf("the mnml program: %w", err)
		}
		text += fmt.Sprintf("| %g MB | %v | %v | %.0f MB |\n", float64(c.size)/megabyte,
			c.mnml.Seconds().Over(c.lua.Seconds()), c.mnml.Peak().Over(c.lua.Peak()), c.mnml.Peak().Median()/megabyte)
	}
	return text + fmt.Sprintf("\nTen times the text takes %v times as long (Lua: %v).\n",
		large.mnml.Seconds().Over(small.mnml.Seconds()), large.lua.Seconds().Over(small.lua.Seconds())), nil
}
