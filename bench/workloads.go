package main

import (
	_ "embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/mnml/mnml/bench/internal/measure"
)

// This file knows the programs and the interpreters, and runs the ones on the others.

//go:embed answers.txt
var answers string

// workload is a program, written in several languages, that prints one line.
type workload struct{ set, name, answer string }

func allWorkloads() (all []workload) {
	for line := range strings.Lines(answers) {
		file, answer, _ := strings.Cut(strings.TrimSpace(line), " ")
		all = append(all, workload{path.Dir(file), path.Base(file), answer})
	}
	return all
}

// chosen returns the workloads that have one of the names, or lie in a folder that has.
func chosen(names ...string) []workload {
	return slices.DeleteFunc(allWorkloads(), func(w workload) bool {
		return !slices.Contains(names, w.set) && !slices.Contains(names, w.name)
	})
}

// runner is an interpreter. A peer runs each workload once, and may fail it or lack a version of it.
type runner struct {
	name      string
	command   []string
	extension string
	peer      bool
	oldLua    bool // It reads Lua 5.1.
}

// patience is how many times the first runner's time a peer may take.
const patience = 20

func lua() runner { return runner{name: "lua5.4", command: []string{"lua5.4"}, extension: ".lua"} }

func (b *bench) ours(flags ...string) runner {
	name := "mnml"
	if len(flags) > 0 {
		name = strings.Join(flags, " ")
	}
	return runner{name: name, command: append([]string{b.mnml}, flags...), extension: ".l"}
}

func (b *bench) installedPeers() []runner {
	return slices.DeleteFunc([]runner{
		{name: "luajit -joff", command: []string{"luajit", "-joff"}, extension: ".lua", peer: true, oldLua: true},
		{name: "gopher-lua", command: []string{"glua"}, extension: ".lua", peer: true, oldLua: true},
		{name: "python3", command: []string{python()}, extension: ".py", peer: true},
		{name: "PicoLisp", command: []string{"pil"}, extension: ".pil", peer: true},
	}, func(r runner) bool {
		_, err := exec.LookPath(r.command[0])
		if err != nil {
			b.note(r.command[0] + " is not installed.")
		}
		return err != nil
	})
}

// python returns the interpreter itself, since python3 may be a script that takes long to find it.
func python() string {
	found, err := exec.Command("python3", "-c", "import sys; print(sys.executable)").Output()
	if err != nil {
		return "python3"
	}
	return strings.TrimSpace(string(found))
}

// job returns the command that runs a workload.
func (b *bench) job(r runner, w workload) (measure.Job, error) {
	file := path.Join("bench", w.set, w.name+r.extension)
	source, err := os.ReadFile(file)
	if err == nil && r.oldLua {
		file = filepath.Join(b.scratch, w.name+r.extension)
		err = os.WriteFile(file, []byte(forOldLua(string(source))), 0o600)
	}
	return measure.Job{Command: append(slices.Clone(r.command), file)}, err
}

// result is what the runners made of one workload, in their order. A peer that has no version of it has no samples.
type result struct {
	workload
	series []measure.Series
}

// runWorkload runs a workload and checks every answer. The peers must come last.
func (b *bench) runWorkload(w workload, runners []runner) (result, error) {
	var jobs []measure.Job
	for _, r := range runners {
		if job, err := b.job(r, w); !r.peer && err != nil {
			return result{}, fmt.Errorf("%w; run this from the top of the repository", err)
		} else if !r.peer {
			jobs = append(jobs, job)
		}
	}
	all := measure.InTurns(b.rounds, jobs...)
	for i, series := range all {
		if err := series.Check(w.answer); err != nil {
			return result{}, fmt.Errorf("%s on %s: %w", runners[i].name, w.name, err)
		}
	}
	for _, r := range runners[len(jobs):] {
		all = append(all, b.runPeer(r, w, time.Duration(patience*all[0].Seconds().Median()*float64(time.Second))))
	}
	return result{w, all}, nil
}

func (b *bench) runPeer(r runner, w workload, limit time.Duration) measure.Series {
	job, err := b.job(r, w)
	if errors.Is(err, os.ErrNotExist) {
		return measure.Series{}
	}
	if job.Limit = limit; err == nil {
		series := measure.InTurns(1, job)[0]
		if err = series.Check(w.answer); err == nil {
			return series
		}
	}
	b.note(fmt.Sprintf("%s on %s: %.200s", r.name, w.name, err))
	return measure.Series{Err: err}
}

// compare runs the workloads of -only, or else those named, and prints their table.
func (b *bench) compare(runners []runner, names ...string) (results []result, err error) {
	if len(b.only) > 0 {
		names = b.only
	}
	for _, w := range chosen(names...) {
		b.note(w.name)
		r, err := b.runWorkload(w, runners)
		if err != nil {
			return nil, err
		}
		results = append(results, r)
	}
	if len(results) == 0 {
		return nil, fmt.Errorf("no workload is called %s", strings.Join(names, " or "))
	}
	b.report(runners, results)
	return results, nil
}

func (b *bench) referenceEvaluator() error {
	_, err := b.compare([]runner{lua(), b.ours("--crawl"), b.ours("--compat")}, "workloads")
	return err
}
