package system

import (
	"os/signal"
	"syscall"
	"unsafe"

	"golang.org/x/sys/unix"
)

// An action has room for the kernel's struct sigaction, whose first word is the handler.
type action [8]uintptr

var defaultAction, ignoreAction = action{0}, action{1}

//go:nosplit
//go:norace
func sigaction(s unix.Signal, next, previous *action) bool {
	const maskSize = 8
	_, _, errno := syscall.RawSyscall6(unix.SYS_RT_SIGACTION, uintptr(s), uintptr(unsafe.Pointer(next)), uintptr(unsafe.Pointer(previous)), maskSize, 0, 0)
	return errno == 0
}

// restoreDefault reports whether s will now end the process. After signal.Reset the
// runtime would still drop some signals, and print every stack for others.
func restoreDefault(s unix.Signal) bool {
	delete(ignoredAtStart, s)
	return sigaction(s, &defaultAction, nil)
}

// ignoredAtStart holds the answers of wasIgnored.
var ignoredAtStart = map[unix.Signal]bool{}

// wasIgnored reports whether the process was started with s ignored. Either way s may
// be ignored afterwards, until restoreDefault.
//
// Go's runtime replaces what it inherits before any of our code runs, and tells only of
// SIGHUP and SIGINT. But once signal.Ignore has taken a signal from it, its handler acts
// as the inherited action would. So a copy of the process tries that handler.
func wasIgnored(s unix.Signal) bool {
	if s == unix.SIGHUP || s == unix.SIGINT {
		return signal.Ignored(s)
	}
	var handler action
	if _, known := ignoredAtStart[s]; !known && sigaction(s, &ignoreAction, &handler) {
		signal.Ignore(s)
		ignoredAtStart[s] = exitsWell(forkAndRaise(s, &handler))
	}
	return ignoredAtStart[s]
}

// forkAndRaise starts a copy of the process, which sends itself s under handler and
// exits if it lives. The copy has no other thread, and so must not enter the scheduler.
//
//go:nosplit
//go:norace
func forkAndRaise(s unix.Signal, handler *action) (pid int, ok bool) {
	child, _, errno := syscall.RawSyscall6(unix.SYS_CLONE, 0, 0, 0, 0, 0, 0)
	if errno != 0 || child != 0 {
		return int(child), errno == 0
	}
	_, _, _ = syscall.RawSyscall6(unix.SYS_PRCTL, unix.PR_SET_DUMPABLE, 0, 0, 0, 0, 0) // no core file
	sigaction(s, handler, nil)
	self, _, _ := syscall.RawSyscall6(unix.SYS_GETPID, 0, 0, 0, 0, 0, 0)
	_, _, _ = syscall.RawSyscall6(unix.SYS_KILL, self, uintptr(s), 0, 0, 0, 0)
	for {
		_, _, _ = syscall.RawSyscall6(unix.SYS_EXIT_GROUP, 0, 0, 0, 0, 0, 0)
	}
}

func exitsWell(pid int, started bool) bool {
	for status := unix.WaitStatus(0); started; {
		if _, err := unix.Wait4(pid, &status, unix.WALL, nil); err != unix.EINTR {
			return err == nil && status == 0
		}
	}
	return false
}
