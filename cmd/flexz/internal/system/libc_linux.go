//go:build cgo

package system

import (
	"os"
	"os/signal"
	"runtime"
	"strconv"

	"golang.org/x/sys/unix"
)

// flexz has no C, but Go links the C library wherever it finds a compiler, and then
// starts its threads through that. The library gives each thread a stack as large as
// ulimit -s, and a heap of 64 MiB. Both are set as the program starts.

// threadStack is the size of those stacks. Goroutines do not run on them.
var threadStack = func() int64 {
	if size, limited := limitOf(unix.RLIMIT_STACK); limited {
		return size
	}
	return 8 << 20
}()

// SpareAddressSpace starts the program again if its addresses are limited, with small
// stacks and one heap for the C library's threads.
func SpareAddressSpace() {
	// usualStack marks the second start, and holds the limit that other programs are to inherit.
	const usualStack = "FLEXZ_RESTARTED_FROM_STACK"
	var stack unix.Rlimit
	if !HasFewAddresses() || unix.Getrlimit(unix.RLIMIT_STACK, &stack) != nil {
		return
	}
	defer unix.Setrlimit(unix.RLIMIT_STACK, &stack) //nolint:errcheck // it is within the hard limit
	if usual, err := strconv.ParseUint(os.Getenv(usualStack), 10, 64); err == nil {
		stack.Cur, _ = usual, os.Unsetenv(usualStack)
		return
	}
	self, err := os.Executable()
	if err != nil {
		return
	}
	_ = os.Setenv("MALLOC_ARENA_MAX", "1")
	env := append(os.Environ(), usualStack+"="+strconv.FormatUint(stack.Cur, 10))
	// The second start inherits the signals that are ignored now, and wasIgnored leaves too many so.
	for _, s := range fatalSignals {
		if !wasIgnored(s) && signal.Ignored(s) {
			restoreDefault(s)
			defer signal.Notify(make(chan os.Signal, 1), s) // if there is no second start, the runtime takes s back
		}
	}
	// The arguments must fit in a quarter of the stack. If no size will do, it goes on as it is.
	for size := uint64(256 << 10); size <= 32<<20; size *= 2 {
		if unix.Setrlimit(unix.RLIMIT_STACK, &unix.Rlimit{Cur: min(size, stack.Cur), Max: stack.Max}) == nil {
			_ = unix.Exec(self, os.Args, env)
		}
	}
}

// reserveStacks returns what the stacks of all threads will take out of room. It runs
// fewer threads if theirs would take over a sixteenth.
func reserveStacks(room int64) int64 {
	const waiting = 8 // the runtime's own threads, and those in system calls
	running := int64(runtime.GOMAXPROCS(0))
	if most := max(room/16/max(threadStack, 1), 1); running > most {
		running = most
		runtime.GOMAXPROCS(int(most))
	}
	return (running + waiting) * threadStack
}
