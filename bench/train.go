package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"

	"github.com/mnml/mnml/bench/internal/measure"
)

// train makes default.pgo from BenchmarkTraining, and builds mnml with it.
func (b *bench) train() error {
	profile := filepath.Join(b.scratch, "default.pgo")
	test := exec.Command("go", "test", "-trimpath", "-pgo=off", "-run=^$", "-bench=Training", "-benchtime=1500ms",
		"-cpuprofile", profile, "-o", filepath.Join(b.scratch, "bench.test"), module+"/bench")
	test.Env = append(os.Environ(), "CGO_ENABLED=0", "GOGC=400") // The command too lets a small heap grow.
	test.Stdout, test.Stderr = b.notes, b.notes
	if err := test.Run(); err != nil {
		return fmt.Errorf("the training run: %w", err)
	}
	samples, err := os.ReadFile(profile)
	if err != nil {
		return err
	}
	if err := os.WriteFile("default.pgo", samples, 0o600); err != nil {
		return err
	}
	if b.mnml, err = measure.Build(module, b.scratch, "mnml"); err != nil {
		return err
	}
	symbols, err := exec.Command("go", "tool", "nm", b.mnml).Output()
	if name := regexp.MustCompile(`(operand\)\.(fetch|entry|get)|body\)\.run|Call\)\.Start)\b`).Find(symbols); name != nil {
		return fmt.Errorf("(*%s is not inlined in this build, which makes the fast path twice as slow", name)
	}
	return err
}
