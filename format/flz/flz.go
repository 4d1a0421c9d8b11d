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

	"flexz/internal/budget"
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

// Decompress appends the contents of the archives in src to dst. A MemoryLimit
// covers those contents and a block's tables together, but no window is needed. With
// none given, the contents may be DefaultMemoryLimit bytes; use a Reader for more.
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
	limit := options.readLimit().Bytes
	if options.MemoryLimit == 0 && max(size, need) <= limit {
		limit = size + limit // the default holds for the contents and for the blocks, each
	}
	if limit = min(limit, int64(math.MaxInt-len(dst))); size+need > limit {
		return dst, fmt.Errorf("%w: the contents are %d bytes, so %s", ErrMemoryLimit, size, budget.Shortfall("decoding them at once needs", size+need, limit))
	}
	out := dst
	if int64(cap(dst)-len(dst)) < size {
		// A caller who appends again and again must not pay for a copy each time.
		out = append(make([]byte, 0, min(int64(len(dst))*3/2+size, math.MaxInt)), dst...)
	}
	options.MemoryLimit = limit - size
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
