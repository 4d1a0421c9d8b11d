//go:build windows

package system

import (
	"errors"
	"os"
	"syscall"

	"golang.org/x/sys/windows"

	"flexz/internal/budget"
)

// SpareAddressSpace has no work to do where addresses are not limited.
func SpareAddressSpace() {}

// HasFewAddresses is false, as there is no ulimit.
func HasFewAddresses() bool { return false }

func addressSpaceLeft() int64 { return budget.Unlimited }

var fatalSignals = []syscall.Signal{syscall.SIGINT, syscall.SIGTERM}

func wasIgnored(syscall.Signal) bool { return false }

func watchCPULimit() {}

func isClosedPipe(err error) bool {
	return errors.Is(err, windows.ERROR_BROKEN_PIPE) || errors.Is(err, windows.ERROR_NO_DATA)
}

// raise ends the process with the status by which a batch file knows of Ctrl-C.
// A closed pipe has no such status.
func raise(s syscall.Signal) {
	if s != syscall.SIGPIPE {
		windows.ExitProcess(uint32(windows.STATUS_CONTROL_C_EXIT))
	}
	os.Exit(1)
}
