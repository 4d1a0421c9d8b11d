//go:build unix

package system

import (
	"errors"
	"fmt"
	"os"
	"time"

	"golang.org/x/sys/unix"

	"flexz/internal/budget"
)

func limitOf(resource int) (bytes int64, limited bool) {
	var limit unix.Rlimit
	err := unix.Getrlimit(resource, &limit)
	return int64(limit.Cur), err == nil && limit.Cur < 1<<60
}

func addressSpaceLeft() int64 {
	// The runtime takes its heap in steps of 64 MiB, and tables have slack around them.
	const margin = 128 << 20
	left := int64(budget.Unlimited)
	for _, resource := range []int{unix.RLIMIT_AS, unix.RLIMIT_DATA} {
		limit, limited := limitOf(resource)
		if !limited {
			continue
		}
		var all, data, other int64
		usage, _ := os.ReadFile("/proc/self/statm") // elsewhere none counts as used
		_, _ = fmt.Sscan(string(usage), &all, &other, &other, &other, &other, &data)
		if resource == unix.RLIMIT_DATA {
			all = data
		}
		room := limit - all*int64(os.Getpagesize())
		left = min(left, max(room-margin-reserveStacks(room), room/4))
	}
	return left
}

func isClosedPipe(err error) bool { return errors.Is(err, unix.EPIPE) }

// raise returns only if the signal did not end the process.
func raise(s os.Signal) {
	if s == unix.SIGPIPE {
		raiseClosedPipe()
	} else if err := unix.Kill(os.Getpid(), s.(unix.Signal)); err == nil {
		time.Sleep(time.Second)
	}
}

// raiseClosedPipe takes the only way in which the runtime lets SIGPIPE kill: a
// write to a broken standard output.
func raiseClosedPipe() {
	var pipe [2]int
	if unix.Pipe(pipe[:]) == nil && unix.Close(pipe[0]) == nil && unix.Dup2(pipe[1], unix.Stdout) == nil {
		_, _ = os.Stdout.WriteString("\n")
	}
}
