// Package system knows how much memory the process may take, and how it dies.
// When a signal asks the process to end, the clean-up runs first and no message follows.
package system

import (
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/KimMachineGun/automemlimit/memlimit"

	"flexz/internal/budget"
)

// Baseline is what the process takes beside its blocks and tables.
const Baseline = 24 << 20

// Memory returns the bytes that a cgroup or a ulimit leaves for blocks and tables.
func Memory() int64 {
	left := addressSpaceLeft()
	if limit, err := memlimit.FromCgroup(); err == nil && limit > 0 && limit < budget.Unlimited {
		left = min(left, int64(limit)-Baseline)
	}
	return max(left, 1)
}

// PhysicalMemory returns the machine's bytes of memory.
func PhysicalMemory() int64 {
	if total, err := memlimit.FromSystem(); err == nil && total < budget.Unlimited {
		return int64(total)
	}
	return budget.Unlimited
}

// RequireMemory refuses work that a cgroup or a ulimit would end with a crash.
func RequireMemory(what string, need int64, advice string) error {
	if left := budget.Host.Available; need > left {
		return fmt.Errorf("%s needs %d MiB of memory, and the system's limit leaves %d MiB%s", what, (need+1<<20-1)>>20, left>>20, advice)
	}
	return nil
}

// LimitHeap has garbage collected before it takes the process over a limit.
// Until the heap has about 32 MiB it is not collected, which would take a small file
// a tenth of its time and free nothing.
func LimitHeap(limit int64) {
	usual := debug.SetGCPercent(800)
	runtime.AddCleanup(new([64]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
	limit = min(limit, budget.Host.Available)
	if limit < budget.Unlimited-Baseline {
		debug.SetMemoryLimit(limit + Baseline/2)
	}
}
