package flz

import (
	"errors"
	"io"
	"sync/atomic"

	"flexz/internal/stream"
)

var errReaderClosed = errors.New("read from a closed flz.Reader")

// A Reader decompresses one archive, or several that follow each other. It
// hands out a block only after its checksums hold, and io.EOF only after the
// end record does. Its first error is final. The zero value has the zero
// Options, and is ready for Reset.
//
// It never waits for its source while it has bytes to give. To that end it may
// read a pipe or a connection from another goroutine, and one such read may
// outlast an error, Reset or Close.
type Reader struct {
	options  Options
	pipeline *pipeline
	ready    []byte
	err      error
	progress atomic.Int64
}

// NewReader returns a reader of src. It reads nothing yet. Of the options only
// Threads and MemoryLimit matter.
func NewReader(src io.Reader, options Options) (*Reader, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	return &Reader{options: options, pipeline: newPipeline(src, options)}, nil
}

// Reset starts again on src, keeping the options and the memory.
func (r *Reader) Reset(src io.Reader) {
	heir := newPipeline(src, r.options)
	if r.pipeline != nil {
		r.pipeline.stop(heir)
	}
	r.pipeline, r.ready, r.err = heir, nil, nil
	r.progress.Store(0)
}

// Close waits for the threads and lets go of the memory. It leaves the source
// open, and always returns nil. A Reader that is simply dropped leaks nothing.
func (r *Reader) Close() error {
	if r.pipeline != nil {
		r.pipeline.stop(nil)
	}
	r.ready, r.err = nil, errReaderClosed
	return nil
}

// more reports whether there are bytes ready, having waited for them if need be.
func (r *Reader) more() bool {
	switch {
	case len(r.ready) > 0 || r.err != nil:
	case r.pipeline == nil:
		r.err = errZero
	default:
		if r.ready, r.err = r.pipeline.next(); r.err != nil {
			r.ready = nil
		}
	}
	return len(r.ready) > 0
}

// Read implements io.Reader.
func (r *Reader) Read(p []byte) (int, error) {
	r.more()
	n := copy(p, r.ready)
	r.ready = r.ready[n:]
	return n, r.err
}

// WriteTo writes the rest of the contents to dst, and implements io.WriterTo.
func (r *Reader) WriteTo(dst io.Writer) (n int64, err error) {
	for err == nil && r.more() {
		var written int
		written, err = stream.Write(dst, r.ready)
		r.ready, n = r.ready[written:], n+int64(written)
	}
	if err != nil || stream.Ended(r.err) {
		return n, err
	}
	return n, r.err
}

// Progress returns about how many bytes of the source have been decoded. Any
// goroutine may call it, except during Reset.
func (r *Reader) Progress() int64 {
	if r.pipeline != nil {
		r.progress.Store(max(r.progress.Load(), r.pipeline.progress()))
	}
	return r.progress.Load()
}
