package main

import (
	_ "embed"
	"fmt"
	"os"
	"os/exec"
	"path"
	"slices"
	"strings"

	"github.com/mnml/mnml/bench/internal/measure"
)

//go:embed answers.txt
var answers string

// workload is a program, written in several languages, that prints one number.
type workload struct{ set, name, answer string }

func allWorkloads() (all []workload) {
	for line := range strings.Lines(answers) {
		fields := strings.Fields(line)
		all = append(all, workload{path.Dir(fields[0]), path.Base(fields[0]), fields[1]})
	}
	return all
}

// runner is an interpreter. Only a peer may fail a workload, or lack a version of it.
type runner struct {
	name      string
	command   []string
	extension string
	peer      bool
}

func (r runner) file(w workload) string { return path.Join("bench", w.set, w.name+r.extension) }

func (b *bench) ours(flags ...string) runner {
	name := "mnml"
	if len(flags) > 0 {
		name = strings.Join(flags, " ")
	}
	return runner{name: name, command: append([]string{b.mnml}, flags...), extension: ".l"}
}

func (b *bench) installed(peers ...runner) []runner {
	return slices.DeleteFunc(peers, func(r runner) bool {
		_, err := exec.LookPath(r.command[0])
		if err != nil {
			b.say(r.command[0] + " is not installed.")
		}
		return err != nil
	})
}

func lua() runner { return runner{"lua5.4", []string{"lua5.4"}, ".lua", false} }

func (b *bench) againstPeers() error {
	return b.compare(append(append(b.installed(lua()), b.ours()), b.installed(
		runner{"luajit -joff", []string{"luajit", "-joff"}, ".lua", true},
		runner{"picolisp", []string{"pil"}, ".pil", true},
		runner{"gopher-lua", []string{"glua"}, ".lua", true},
	)...))
}

func (b *bench) referenceEvaluator() error {
	base := append(b.installed(lua()), b.ours())[0]
	return b.compare([]runner{base, b.ours("--crawl"), b.ours("--compat")})
}

// result is what the runners made of one workload. A peer that did not finish has no samples.
type result struct {
	workload
	series []measure.Series
}

// compare prints the time and the memory of each runner, as ratios to the first.
func (b *bench) compare(runners []runner) error {
	var results []result
	for _, w := range allWorkloads() {
		if len(b.only) > 0 && !slices.Contains(b.only, w.name) {
			continue
		}
		series, err := b.runWorkload(w, runners)
		if err != nil {
			return err
		}
		results = append(results, result{w, series})
	}
	if len(results) == 0 {
		return fmt.Errorf("no workload is called %s", strings.Join(b.only, " or "))
	}
	b.report(quantity{"Time", measure.Series.Seconds, "s", 1}, runners, results)
	b.report(quantity{"Peak memory", measure.Series.Peak, "MB", 1e6}, runners, results)
	b.say("\nOn Linux a child's peak includes this command's own few MB, so the smallest peaks are upper bounds.")
	return nil
}

func (b *bench) runWorkload(w workload, runners []runner) ([]measure.Series, error) {
	var jobs []measure.Job
	var present []int
	for i, r := range runners {
		if _, err := os.Stat(r.file(w)); err == nil {
			jobs, present = append(jobs, measure.Job{Command: append(slices.Clone(r.command), r.file(w))}), append(present, i)
		} else if !r.peer {
			return nil, fmt.Errorf("%w; run this from the top of the repository", err)
		}
	}
	all := make([]measure.Series, len(runners))
	for j, series := range measure.InTurns(b.rounds, jobs...) {
		r := runners[present[j]]
		switch err := series.Check(w.answer); {
		case err == nil:
			all[present[j]] = series
		case r.peer:
			all[present[j]].Err = err
			b.say(fmt.Sprintf("%s fails %s: %.120s", r.name, w.name, err))
		default:
			return nil, fmt.Errorf("%s on %s: %w", r.name, w.name, err)
		}
	}
	return all, nil
}
