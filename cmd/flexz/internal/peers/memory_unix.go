//go:build unix

package peers

import (
	"os"
	"runtime"
	"syscall"
)

// peakMemory returns a child's peak in bytes. Linux starts that at this
// process's own, so a peak no higher than ours is only an upper bound.
func peakMemory(state *os.ProcessState) (peak int64, isBound bool) {
	usage, ok := state.SysUsage().(*syscall.Rusage)
	if !ok {
		return 0, false
	}
	peak = int64(usage.Maxrss) //nolint:unconvert // it is 32 bits on some systems
	if runtime.GOOS == "darwin" {
		return peak, false
	}
	var own syscall.Rusage
	return peak << 10, syscall.Getrusage(syscall.RUSAGE_SELF, &own) == nil && usage.Maxrss <= own.Maxrss
}
