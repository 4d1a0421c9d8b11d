//go:build unix

package system

import (
	"math/bits"
	"runtime"

	"golang.org/x/sys/unix"

	"flexz/internal/budget"
)

func limitOf(resource int) (bytes int64, limited bool) {
	var limit unix.Rlimit
	err := unix.Getrlimit(resource, &limit)
	return int64(limit.Cur), err == nil && limit.Cur < 1<<60
}

// takenAtStart returns how much of each limit on addresses the program and Go's runtime
// use before any work. It is not measured, since a measurement differs from run to run:
// it depends on how many threads have started, and on the heap's random first address.
func takenAtStart() map[int]int64 {
	switch {
	case runtime.GOOS != "linux":
		return map[int]int64{unix.RLIMIT_AS: 0, unix.RLIMIT_DATA: 0}
	case bits.UintSize == 32:
		return map[int]int64{unix.RLIMIT_AS: 576 << 20, unix.RLIMIT_DATA: 48 << 20}
	}
	// The runtime does without one reservation if that fails. A process that is running under
	// less than it usually takes has done so.
	const usual, optional, slack = 1248 << 20, 512 << 20, 24 << 20
	taken := map[int]int64{unix.RLIMIT_AS: usual, unix.RLIMIT_DATA: 80 << 20}
	if limit, limited := limitOf(unix.RLIMIT_AS); limited && limit < usual-slack {
		taken[unix.RLIMIT_AS] -= optional
	}
	return taken
}

// HasFewAddresses reports whether a ulimit counts memory that is never touched.
func HasFewAddresses() bool {
	_, all := limitOf(unix.RLIMIT_AS)
	_, data := limitOf(unix.RLIMIT_DATA)
	return all || data
}

func addressSpaceLeft() int64 {
	if !HasFewAddresses() {
		return budget.Unlimited
	}
	room := int64(budget.Unlimited)
	for resource, taken := range takenAtStart() {
		if limit, limited := limitOf(resource); limited {
			room = min(room, limit-taken)
		}
	}
	// The runtime takes its heap in steps of 64 MiB, and tables have slack around them.
	const margin = 128 << 20
	return max(room-margin-reserveStacks(room), room/4)
}
