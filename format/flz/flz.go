// Package flz reads and writes .flz archives, which docs/format.md specifies.
//
// An archive is a series of checksummed blocks. They are coded in
// parallel, and the bytes are the same for any number of threads, any sizes of
// Write, and any processor.
package flz

import (
	"bytes"
	"errors"
	"fmt"
)

// Errors from reading wrap one of these, or io.ErrUnexpectedEOF if the archive
// is cut short, or the source's own error. They give the offset and the cause.
var (
	ErrFormat      = errors.New("not a .flz archive")
	ErrUnsupported = errors.New("needs a newer flexz, or is damaged")
	ErrCorrupt     = errors.New("damaged archive")
	ErrMemoryLimit = errors.New("over the memory limit")
)

// Compress appends an archive of src to dst.
func Compress(dst, src []byte, options Options) ([]byte, error) {
	out := bytes.NewBuffer(dst)
	w, err := NewWriter(out, options)
	if err != nil {
		return dst, err
	}
	if _, err := w.Write(src); err != nil {
		return dst, err
	}
	if err := w.Close(); err != nil {
		return dst, err
	}
	return out.Bytes(), nil
}

// Decompress appends the contents of the archives in src to dst. The memory
// limit covers the result too; use a Reader for more than that.
func Decompress(dst, src []byte, options Options) ([]byte, error) {
	r, err := NewReader(bytes.NewReader(src), options)
	if err != nil {
		return dst, err
	}
	info, err := Stat(bytes.NewReader(src))
	if err != nil {
		return dst, err
	}
	if info.Size > options.memoryLimit() {
		return dst, fmt.Errorf("%w: the contents are %d bytes and the limit is %d", ErrMemoryLimit, info.Size, options.memoryLimit())
	}
	out := bytes.NewBuffer(dst)
	if _, err := r.WriteTo(out); err != nil {
		return dst, err
	}
	return out.Bytes(), nil
}
