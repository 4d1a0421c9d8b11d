package flz

import (
	"cmp"
	"errors"
	"io"
	"math"
	"sync"
	"sync/atomic"

	"flexz/format/flz/internal/decode"
)

// A ReaderAt reads any part of an archive's contents, and decodes only the blocks
// that hold it, or that its long repeats are copied from. It checks those blocks
// and every header. Calls from several goroutines take turns.
//
// It keeps the blocks that it used last, so reads near earlier ones are cheap. They
// may take all of a MemoryLimit, or without one about 256 MiB or the archive's window.
type ReaderAt struct {
	mutex  sync.Mutex
	ranges *decode.Ranges
	size   atomic.Int64
}

// NewReaderAt reads the headers of the size bytes of archives in src. Of the
// options only Threads, MemoryLimit and the base matter.
func NewReaderAt(src io.ReaderAt, size int64, options Options) (*ReaderAt, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	ranges, err := decode.NewRanges(src, size, math.MaxInt64, cmp.Or(options.MemoryLimit, 256<<20), options.decoding())
	if err != nil {
		return nil, err
	}
	r := &ReaderAt{ranges: ranges}
	r.size.Store(ranges.Size())
	return r, nil
}

// Size returns the size of the contents.
func (r *ReaderAt) Size() int64 { return r.size.Load() }

// Truncate makes the contents end after size bytes, if they are longer. The block in which they
// then end is decoded little further than that. Its coded bytes are still checked, but the checksum
// of the decoded ones cannot be, so the caller should have one of its own.
func (r *ReaderAt) Truncate(size int64) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if 0 < size && size < r.Size() {
		r.ranges.StopAt(size)
	}
	r.size.Store(max(min(size, r.Size()), 0))
}

// WriteRange writes length bytes from an offset to dst, or all that there are. On a long
// range it keeps the threads busy, as ReadAt cannot.
func (r *ReaderAt) WriteRange(dst io.Writer, offset, length int64) (int64, error) {
	if offset < 0 || length < 0 {
		return 0, errNegative
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if length = min(length, r.Size()-offset); length <= 0 {
		return 0, nil
	}
	return r.ranges.Copy(dst, offset, offset+length)
}

// ReadAt implements io.ReaderAt.
func (r *ReaderAt) ReadAt(p []byte, offset int64) (int, error) {
	if offset < 0 {
		return 0, errNegative
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if offset >= r.Size() {
		return 0, io.EOF
	}
	n, err := r.ranges.Read(p[:min(int64(len(p)), r.Size()-offset)], offset)
	if err == nil && n < len(p) {
		err = io.EOF
	}
	return n, err
}

var errNegative = errors.New("flz: a negative offset or length")

// CopyRange writes length bytes of the contents from an offset to dst, or all that
// there are. src has size bytes of archives. Unlike a ReaderAt it needs no header
// beyond the range, so it works on the whole blocks of an archive that is cut short. It
// reads the rest only in a Rsyncable archive, to see that no block is missing. Its error
// is io.EOF if the contents end before the offset. Of the options only Threads,
// MemoryLimit and the base matter.
func CopyRange(dst io.Writer, src io.ReaderAt, size, offset, length int64, options Options) (int64, error) {
	if err := options.Validate(); err != nil {
		return 0, err
	}
	if offset < 0 || length < 0 {
		return 0, errNegative
	}
	end := offset + min(length, math.MaxInt64-offset)
	ranges, fault := decode.NewRanges(src, size, end, 0, options.decoding())
	if offset > ranges.Size() {
		return 0, cmp.Or(fault, io.EOF)
	}
	end = min(end, ranges.Size())
	written, err := ranges.Copy(dst, offset, end)
	return written, cmp.Or(err, fault)
}
