//go:build unix

package system

import (
	"errors"
	"os"
	"runtime"
	"time"

	"golang.org/x/sys/unix"
)

// fatalSignals are those that ask a process to end. Go's runtime drops SIGALRM, SIGUSR1
// and their like, and SIGXFSZ too, so that the write fails and is reported.
var fatalSignals = []unix.Signal{unix.SIGHUP, unix.SIGINT, unix.SIGQUIT, unix.SIGABRT, unix.SIGPIPE, unix.SIGTERM, unix.SIGXCPU}

func isClosedPipe(err error) bool { return errors.Is(err, unix.EPIPE) }

// raise ends the process by s, or failing that with the status that a shell gives for s.
func raise(s unix.Signal) {
	if restoreDefault(s) && unix.Kill(os.Getpid(), s) == nil {
		time.Sleep(time.Second)
	}
	os.Exit(128 + int(s))
}

// watchCPULimit has the process die of SIGXCPU just before its hard limit on processor
// time, at which the system sends SIGKILL. A plain ulimit -t sets the soft limit to the
// same value, so the system gives no warning.
func watchCPULimit() {
	var limit unix.Rlimit
	if unix.Getrlimit(unix.RLIMIT_CPU, &limit) != nil || limit.Max > 1<<32 {
		return
	}
	// Every running thread uses up time while the watcher waits for its turn.
	hard, threads := time.Duration(limit.Max)*time.Second, time.Duration(runtime.GOMAXPROCS(0))
	last := hard - min(threads*100*time.Millisecond, hard/4)
	go func() {
		for used := new(unix.Rusage); unix.Getrusage(unix.RUSAGE_SELF, used) == nil; {
			left := last - time.Duration(used.Utime.Nano()+used.Stime.Nano())
			if left <= 0 {
				dieUnless(func(unix.Signal) bool { return false }, unix.SIGXCPU)
			}
			time.Sleep(max(left/time.Duration(runtime.NumCPU()), time.Millisecond))
		}
	}()
}
