//go:build unix

package peers

import (
	"os"
	"runtime"
	"syscall"
)

// peakMemory is never below what this process held when it started the child,
// since Linux carries that over.
func peakMemory(state *os.ProcessState) int64 {
	usage, ok := state.SysUsage().(*syscall.Rusage)
	if !ok {
		return 0
	}
	peak := int64(usage.Maxrss) //nolint:unconvert // it is 32 bits on some systems
	if runtime.GOOS == "darwin" {
		return peak
	}
	return peak << 10
}
