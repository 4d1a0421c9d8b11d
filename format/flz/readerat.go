package flz

import (
	"cmp"
	"errors"
	"io"
	"math"
	"sync"

	"flexz/format/flz/internal/decode"
)

// A ReaderAt reads any part of an archive's contents, and decodes only the blocks
// that hold it, or that its long repeats are copied from. It checks those blocks
// and every header. Calls from several goroutines take turns.
//
// It keeps the blocks that it used last, so reads near earlier ones are cheap. They
// may take all of a MemoryLimit, or without one 256 MiB or twice the archive's window.
type ReaderAt struct {
	mutex  sync.Mutex
	ranges *decode.Ranges
}

// NewReaderAt reads the headers of the size bytes of archives in src. Of the
// options only Threads and MemoryLimit matter.
func NewReaderAt(src io.ReaderAt, size int64, options Options) (*ReaderAt, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	ranges, err := decode.NewRanges(src, size, math.MaxInt64, cmp.Or(options.MemoryLimit, 256<<20), options.decoding())
	if err != nil {
		return nil, err
	}
	return &ReaderAt{ranges: ranges}, nil
}

// Size returns the size of the contents.
func (r *ReaderAt) Size() int64 {
	if r.ranges == nil {
		return 0
	}
	return r.ranges.Size()
}

// ReadAt implements io.ReaderAt.
func (r *ReaderAt) ReadAt(p []byte, offset int64) (int, error) {
	if offset < 0 {
		return 0, errNegativeOffset
	}
	if offset >= r.Size() {
		return 0, io.EOF
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	n, err := r.ranges.Read(p[:min(int64(len(p)), r.Size()-offset)], offset)
	if err == nil && n < len(p) {
		err = io.EOF
	}
	return n, err
}

var errNegativeOffset = errors.New("flz: read at a negative offset")
