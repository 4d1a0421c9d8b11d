//go:build cgo

package system

import (
	"os"
	"runtime"

	"golang.org/x/sys/unix"
)

// flexz has no C, but Go links the C library wherever it finds a compiler, and then
// starts its threads through that. Each takes addresses that Go knows nothing of.

// SpareAddressSpace starts the program again if its addresses are limited, and
// tells the C library not to reserve 64 MiB of them for each thread. That can be
// said only through the environment.
func SpareAddressSpace() {
	const arenas = "MALLOC_ARENA_MAX"
	if _, limited := limitOf(unix.RLIMIT_AS); !limited || os.Getenv(arenas) == "1" {
		return
	}
	if self, err := os.Executable(); err == nil && os.Setenv(arenas, "1") == nil {
		_ = unix.Exec(self, os.Args, os.Environ()) // or else it goes on as it is
	}
}

// reserveStacks returns what the stacks of threads to come will take out of room. It runs
// fewer threads if that would be over a quarter.
func reserveStacks(room int64) int64 {
	each, limited := limitOf(unix.RLIMIT_STACK)
	if !limited {
		each = 8 << 20
	}
	running := int64(runtime.GOMAXPROCS(0))
	if most := max(room/4/max(each, 1), 1); running > most {
		running = most
		runtime.GOMAXPROCS(int(most))
	}
	return running * each
}
