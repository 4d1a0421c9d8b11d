// Package flz reads and writes .flz archives, which docs/format.md specifies.
//
// An archive is a sequence of checksummed blocks. They are coded in
// parallel, and the bytes are the same for any number of threads, any sizes of
// Write, and any processor.
package flz

import (
	"bytes"
	"fmt"
	"math"

	"flexz/format/flz/internal/container"
	"flexz/format/flz/internal/decode"
	"flexz/format/flz/internal/far"
	"flexz/internal/budget"
	"flexz/internal/stream"
)

// Errors from reading wrap one of these, or io.ErrUnexpectedEOF if the archive
// is cut short, or the source's own error. They give the offset and the cause.
var (
	ErrFormat      = container.ErrFormat
	ErrUnsupported = container.ErrUnsupported
	ErrCorrupt     = container.ErrCorrupt
	ErrMemoryLimit = container.ErrMemoryLimit
	// ErrBase comes before any byte of a patch whose Options.Base is missing or wrong, and describes the right one.
	ErrBase = container.ErrBase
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
	decoding := options.decoding()
	decoding.NoHistory = true
	info, err := stat(bytes.NewReader(src), decoding)
	if err != nil {
		return dst, err
	}
	limit := decoding.Limit.Bytes
	if options.MemoryLimit == 0 && max(info.Size, info.Memory) <= limit {
		limit += info.Size // the default holds for the contents and for the blocks, each
	}
	limit = min(limit, int64(math.MaxInt-len(dst)))
	if need := info.Size + info.Memory; need > limit {
		return dst, fmt.Errorf("%w: the contents are %d bytes, so %s", ErrMemoryLimit, info.Size, budget.Shortfall("decoding them at once needs", need, limit))
	}
	out := dst
	if int64(cap(dst)-len(dst)) < info.Size {
		// A caller who appends again and again must not pay for a copy each time.
		out = append(make([]byte, 0, min(int64(len(dst))*3/2+info.Size, math.MaxInt)), dst...)
	}
	decoding.Limit = budget.Limit{Bytes: limit - info.Size}
	blocks := decode.NewStream(bytes.NewReader(src), decode.NewQueue(decoding))
	defer blocks.Stop()
	for {
		j, err := blocks.Next()
		if stream.Ended(err) {
			return out, nil
		} else if err == nil {
			err = j.Resolve(far.Contents(out[len(out)-int(j.Offset):]), decoding.Base)
		}
		if err != nil {
			return dst, err
		}
		out = append(out, j.Text...)
	}
}
