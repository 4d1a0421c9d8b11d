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
	"math"

	"flexz/internal/stream"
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
	options.Size = int64(len(src))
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

// Decompress appends the contents of the archives in src to dst. The memory limit
// covers those contents too, which take the window's place; use a Reader for more.
func Decompress(dst, src []byte, options Options) ([]byte, error) {
	if err := options.Validate(); err != nil {
		return dst, err
	}
	var size, need int64
	s := scanner{src: bytes.NewReader(src)}
	if err := s.eachHeader(func(b block) {
		b.windowless = true
		size, need = size+int64(b.TextSize), max(need, b.memory())
	}); err != nil {
		return dst, err
	}
	limit := min(options.memoryLimit().with(min(size, need)), int64(math.MaxInt-len(dst)))
	if size+need > limit {
		return dst, fmt.Errorf("%w: the contents are %d bytes, %s", ErrMemoryLimit, size, shortfall("with a block's tables that needs", size+need, limit))
	}
	out := dst
	if int64(cap(dst)-len(dst)) < size {
		out = append(make([]byte, 0, int64(len(dst))+size), dst...)
	}
	options.MemoryLimit = min(limit-size, options.memoryLimit().bytes)
	p := newPipeline(bytes.NewReader(src), options)
	p.contents = &out
	defer p.stop(nil)
	for {
		text, err := p.next()
		if stream.Ended(err) {
			return out, nil
		} else if err != nil {
			return dst, err
		}
		out = append(out, text...)
	}
}
