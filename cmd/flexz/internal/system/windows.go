//go:build windows

package system

import (
	"errors"

	"golang.org/x/sys/windows"

	"flexz/internal/budget"
)

func addressSpaceLeft() int64 { return budget.Unlimited }

func isClosedPipe(err error) bool {
	return errors.Is(err, windows.ERROR_BROKEN_PIPE) || errors.Is(err, windows.ERROR_NO_DATA)
}

func raiseClosedPipe() {}
