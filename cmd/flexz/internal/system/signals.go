package system

import (
	"os"
	"os/signal"
	"sync"
	"syscall"
)

var (
	// handling is held while a signal is dealt with, and for ever if that is fatal.
	handling  sync.Mutex
	cleanUpIf = func(dying func() bool) { dying() }
)

// CleanUpOnSignals has the process call f when a signal comes, and then die of it,
// unless the process was started with that signal ignored. f must call dying to learn
// which it is. The same signal may have cut the input short, so f must let no output
// pass for whole meanwhile.
func CleanUpOnSignals(f func(dying func() bool)) {
	cleanUpIf = f
	arrived := make(chan os.Signal, len(fatalSignals))
	for _, s := range fatalSignals {
		if !signal.Ignored(s) {
			signal.Notify(arrived, s)
		}
	}
	go func() {
		for s := range arrived {
			dieUnless(wasIgnored, s.(syscall.Signal))
		}
	}()
	watchCPULimit()
}

// DieOfClosedPipe ends the process quietly if err is a write that nobody reads, and
// SIGPIPE is not ignored. Otherwise it returns, unless the process is dying already.
func DieOfClosedPipe(err error) {
	if isClosedPipe(err) {
		dieUnless(wasIgnored, syscall.SIGPIPE)
	}
	AwaitSignalHandling()
}

// AwaitSignalHandling returns unless a signal that has come ends the process.
func AwaitSignalHandling() {
	handling.Lock()
	handling.Unlock() //nolint:staticcheck // it only waits
}

// dieUnless dies of s itself, which tells a shell loop to stop too. An exit status would not.
func dieUnless(ignored func(syscall.Signal) bool, s syscall.Signal) {
	handling.Lock()
	defer handling.Unlock()
	var dying bool
	if cleanUpIf(func() bool { dying = !ignored(s); return dying }); dying {
		raise(s)
	}
}
