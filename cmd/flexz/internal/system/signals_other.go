//go:build unix && !linux

package system

import (
	"os"
	"os/signal"

	"golang.org/x/sys/unix"
)

// wasIgnored reports whether the process was started with s ignored, which Go's runtime
// tells only of SIGHUP and SIGINT. A shell ignores SIGQUIT along with SIGINT, in a
// background job.
func wasIgnored(s unix.Signal) bool {
	return signal.Ignored(s) || s == unix.SIGQUIT && signal.Ignored(unix.SIGINT)
}

// restoreDefault reports whether s will now end the process quietly. The runtime lets
// SIGPIPE kill only in a write to a broken standard output, so that is made here.
func restoreDefault(s unix.Signal) bool {
	if s == unix.SIGQUIT || s == unix.SIGABRT || s == unix.SIGXCPU {
		return false
	}
	signal.Reset(s)
	var pipe [2]int
	if s == unix.SIGPIPE && unix.Pipe(pipe[:]) == nil && unix.Close(pipe[0]) == nil && unix.Dup2(pipe[1], unix.Stdout) == nil {
		_, _ = os.Stdout.WriteString("\n")
	}
	return true
}
