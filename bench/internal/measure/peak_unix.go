//go:build unix

package measure

import (
	"os"
	"runtime"
	"syscall"
)

// peakMemory is never less than what this process held when it started the
// child, which Linux counts as the child's until it executes its program.
func peakMemory(state *os.ProcessState) float64 {
	usage, ok := state.SysUsage().(*syscall.Rusage)
	switch {
	case !ok:
		return 0
	case runtime.GOOS == "darwin":
		return float64(usage.Maxrss)
	}
	return float64(usage.Maxrss) * 1024
}
