// Package system knows how much memory the process may take, and how it dies.
// Whichever signal ends the process, the clean-up runs first and no message follows.
package system

import (
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"sync"
	"syscall"

	"github.com/KimMachineGun/automemlimit/memlimit"

	"flexz/internal/budget"
)

var (
	dying   sync.Mutex
	cleanUp = func() {}
)

// CleanUpOnSignals has the process call f, and then die of the signal.
func CleanUpOnSignals(f func()) {
	cleanUp = f
	fatal := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGPIPE} {
		if !signal.Ignored(s) {
			signal.Notify(fatal, s)
		}
	}
	go func() { die(<-fatal) }()
}

// DieOfClosedPipe ends the process quietly if err is a write that nobody reads.
// Otherwise it returns, unless the process is dying already.
func DieOfClosedPipe(err error) {
	if isClosedPipe(err) {
		die(syscall.SIGPIPE)
	}
	dying.Lock()
	dying.Unlock() //nolint:staticcheck // it only waits
}

// die tells a shell loop to stop too, which an exit status would not.
func die(s os.Signal) {
	dying.Lock()
	cleanUp()
	signal.Reset(s)
	raise(s)
	os.Exit(1)
}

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

// HasFewAddresses reports whether a ulimit counts memory that is never touched.
func HasFewAddresses() bool { return addressSpaceLeft() < budget.Unlimited }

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
