package container

import (
	"errors"
	"fmt"
	"io"

	"flexz/internal/budget"
)

// The kinds of fault, which package flz exports.
var (
	ErrFormat      = errors.New("not a .flz archive")
	ErrUnsupported = errors.New("needs a newer flexz, or is damaged")
	ErrCorrupt     = errors.New("damaged archive")
	ErrBase        = errors.New("needs its base")
	ErrMemoryLimit = budget.ErrLimit
)

// Fault returns an error of a kind, at an offset in the stream.
func Fault(offset int64, kind error, cause string) error {
	return fmt.Errorf("%w: offset %d: %s", kind, offset, cause)
}

// CutShort returns the fault of a stream that ends at an offset.
func CutShort(offset int64, where string) error {
	return Fault(offset, io.ErrUnexpectedEOF, "the archive is cut short "+where)
}
