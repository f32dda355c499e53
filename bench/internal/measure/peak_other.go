//go:build !unix

package measure

import "os"

func peakMemory(*os.ProcessState) float64 { return 0 }
