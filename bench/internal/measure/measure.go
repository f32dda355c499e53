// Package measure runs whole processes in turns, and compares what they took.
package measure

import (
	"bytes"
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
	Stdin   string // the file to read as standard input, if any
}

// Sample is what one run of a job printed and took.
type Sample struct {
	Output  string // without the white space around it
	Seconds float64
	Peak    float64 // resident memory in bytes, or 0 where the system does not tell
}

// Run runs the job once.
func (job Job) Run() (Sample, error) {
	var stdout, stderr bytes.Buffer
	cmd := exec.Command(job.Command[0], job.Command[1:]...)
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
	if err := cmd.Run(); err != nil {
		reason, _, _ := strings.Cut(stderr.String()+stdout.String(), "\n")
		return Sample{}, fmt.Errorf("%s: %w: %s", strings.Join(job.Command, " "), err, reason)
	}
	return Sample{strings.TrimSpace(stdout.String()), time.Since(start).Seconds(), peakMemory(cmd.ProcessState)}, nil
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
// It is static, as the README installs it, unless CGO_ENABLED says otherwise.
func Build(pkg, dir, name string) (string, error) {
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	path := filepath.Join(dir, name)
	build := exec.Command("go", "build", "-o", path, pkg)
	build.Env = append([]string{"CGO_ENABLED=0"}, os.Environ()...) // the last setting of a name counts
	if output, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("go build %s: %w\n%s", pkg, err, output)
	}
	return path, nil
}
