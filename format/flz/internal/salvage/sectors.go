package salvage

import (
	"io"
	"sync/atomic"

	"flexz/internal/stream"
)

// sector is the least that a disk fails to read.
const sector = 512

// A tolerantReader reads as zeros the sectors that cannot be read, so that checksums
// tell of them as of any other damage.
type tolerantReader struct {
	src     io.ReaderAt
	failure atomic.Pointer[error] // the first
}

func (r *tolerantReader) ReadAt(p []byte, offset int64) (int, error) {
	r.read(p, offset)
	return len(p), nil
}

// read fills p, and returns how many bytes came before the first that could not be read.
func (r *tolerantReader) read(p []byte, offset int64) (readable int) {
	readable = len(p)
	for at, whole := 0, true; at < len(p); whole = false {
		part := p[at:]
		if !whole {
			part = part[:min(len(part), sector-int((offset+int64(at))%sector))]
		}
		n, err := r.src.ReadAt(part, offset+int64(at))
		switch {
		case n == len(part):
			at += n
		case stream.Ended(err):
			clear(p[at+n:])
			return min(readable, at+n)
		case whole:
			at += n
		default:
			r.failure.CompareAndSwap(nil, &err)
			clear(part[n:])
			readable, at = min(readable, at+n), at+len(part)
		}
	}
	return readable
}
