// Package measure runs whole processes in turns, and compares what they took.
package measure

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"time"
)

// Job is a command to measure.
type Job struct {
	Command []string
	Stdin   string        // the file to read as standard input, if any
	Limit   time.Duration // how long it may take, if that is bounded
}

// ErrTooSlow is the error of a job that was ended at its limit.
var ErrTooSlow = errors.New("it took too long")

// Sample is what one run of a job printed and took.
type Sample struct {
	Output  string // without the white space around it
	Seconds float64
	CPU     float64 // seconds of all processors, in the program and in the system for it
	Peak    float64 // resident memory in bytes, or 0 where the system does not tell
}

// Run runs the job once.
func (job Job) Run() (Sample, error) {
	var stdout, stderr bytes.Buffer
	ctx := context.Background()
	if job.Limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, job.Limit)
		defer cancel()
	}
	cmd := exec.CommandContext(ctx, job.Command[0], job.Command[1:]...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	if job.Stdin != "" {
		input, err := os.Open(job.Stdin)
		if err != nil {
			return Sample{}, err
		}
		defer func() { _ = input.Close() }()
		cmd.Stdin = input
	}
	start := time.Now()
	if err := cmd.Run(); err != nil && ctx.Err() != nil {
		return Sample{}, ErrTooSlow
	} else if err != nil {
		reason, _, _ := strings.Cut(stderr.String()+stdout.String(), "\n")
		return Sample{}, fmt.Errorf("%s: %w: %s", strings.Join(job.Command, " "), err, reason)
	}
	elapsed, state := time.Since(start), cmd.ProcessState
	return Sample{strings.TrimSpace(stdout.String()), elapsed.Seconds(), (state.UserTime() + state.SystemTime()).Seconds(), peakMemory(state)}, nil
}

// Series is the samples of one job, a round each, or why it has none.
type Series struct {
	Samples []Sample
	Err     error
}

// InTurns runs each job once a round, so that a slow spell of the machine falls on all alike.
func InTurns(rounds int, jobs ...Job) []Series {
	all := make([]Series, len(jobs))
	for range rounds {
		for i, job := range jobs {
			if series := &all[i]; series.Err == nil {
				var sample Sample
				sample, series.Err = job.Run()
				series.Samples = append(series.Samples, sample)
			}
		}
	}
	return all
}

// Check returns the job's error, or one if any of its runs did not print want.
func (s Series) Check(want string) error {
	if s.Err != nil {
		return s.Err
	}
	for _, sample := range s.Samples {
		if sample.Output != want {
			return fmt.Errorf("printed %.80q, not %.80q", sample.Output, want)
		}
	}
	return nil
}

// Build builds a main package into dir, and returns the path of the program.
// It is what the README installs: built with its profile, and static unless CGO_ENABLED says otherwise.
func Build(pkg, dir, name string) (string, error) {
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	path := filepath.Join(dir, name)
	build := exec.Command("go", "build", "-pgo=auto", "-o", path, pkg)
	build.Env = append([]string{"CGO_ENABLED=0"}, os.Environ()...) // the last setting of a name counts
	if output, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("go build %s: %w\n%s", pkg, err, output)
	}
	return path, nil
}
