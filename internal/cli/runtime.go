package cli

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// Go collects when the heap has doubled, which for a program that keeps little
// alive is every 4 MB. A small heap is allowed to grow by minGrowth instead.
const (
	minGrowth      = 8 << 20
	defaultPercent = 100
	maxPercent     = defaultPercent * minGrowth / (4 << 20)
)

// tuneRuntime makes the process-wide settings, which only the command may.
// GOGC and GOMEMLIMIT in the environment take precedence.
func tuneRuntime(memoryBudget int64) {
	if memoryBudget > 0 && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(2*memoryBudget + 64<<20)
	}
	if os.Getenv("GOGC") == "" {
		paceAfterNextCollection(defaultPercent)
	}
}

func paceAfterNextCollection(percent int) { runtime.AddCleanup(new(*byte), pace, percent) }

func pace(percent int) {
	scanned := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/stack:bytes"}}
	metrics.Read(scanned)
	live := scanned[0].Value.Uint64() + scanned[1].Value.Uint64() + 1
	wanted := int(min(max(defaultPercent*minGrowth/live, defaultPercent), maxPercent))
	if wanted != percent {
		debug.SetGCPercent(wanted)
	}
	paceAfterNextCollection(wanted)
}
