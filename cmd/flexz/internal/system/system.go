// Package system knows how much memory the process may take, and how it dies.
package system

import (
	"math"
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// Unlimited is the Memory of a process that has no limit.
const Unlimited = math.MaxInt64

// Baseline is what the process takes beside its blocks and tables.
const Baseline = 24 << 20

// Memory returns the bytes that a cgroup or a ulimit leaves for blocks and tables.
var Memory = sync.OnceValue(func() int64 {
	left := addressSpaceLeft()
	if limit, err := memlimit.FromCgroup(); err == nil && limit > 0 && limit < Unlimited {
		left = min(left, int64(limit)-Baseline)
	}
	return max(left, 1)
})

// HasFewAddresses reports whether a ulimit counts memory that is never touched.
func HasFewAddresses() bool { return addressSpaceLeft() < Unlimited }

// PhysicalMemory returns the machine's bytes of memory.
var PhysicalMemory = sync.OnceValue(func() int64 {
	if total, err := memlimit.FromSystem(); err == nil && total < Unlimited {
		return int64(total)
	}
	return Unlimited
})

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
	if signal.Reset(s); s == syscall.SIGPIPE {
		raiseClosedPipe()
	} else if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(s) == nil {
		time.Sleep(time.Second)
	}
	os.Exit(1)
}
