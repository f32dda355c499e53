package main

import (
	"context"
	"fmt"
	"testing"
	"time"
)

// eachWork visits every job on every library, under a name such as call/mnml/guarded=true.
func eachWork(tb testing.TB, visit func(name string, answer int, w work)) {
	ctx, cancel := context.WithTimeout(tb.Context(), time.Hour)
	defer cancel()
	for _, j := range jobs() {
		for i, setUp := range j.libraries {
			for _, guarded := range []bool{false, true} {
				visit(fmt.Sprintf("%s/%s/guarded=%t", j.name, libraryNames[i], guarded), j.answer, setUp(ctx, guarded))
			}
		}
	}
}

func TestAllGiveTheSameAnswers(t *testing.T) {
	eachWork(t, func(name string, answer int, w work) {
		for range 3 {
			if got := w(); got != answer {
				t.Errorf("%s gives %d, not %d", name, got, answer)
			}
		}
	})
}

// BenchmarkJobs is for profiles: go test -bench Jobs/request/mnml/false -cpuprofile cpu.prof
func BenchmarkJobs(b *testing.B) {
	eachWork(b, func(name string, _ int, w work) {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				w()
			}
		})
	})
}
