package flz

import (
	"errors"
	"io"
	"sync/atomic"

	"flexz/format/flz/internal/decode"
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
	queue    *decode.Queue
	blocks   *decode.Stream // nil once closed
	ready    []byte
	err      error
	progress highWater
}

// NewReader returns a reader of src. It reads nothing yet. Of the options only
// Threads, MemoryLimit and the base matter.
func NewReader(src io.Reader, options Options) (*Reader, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	r := &Reader{queue: decode.NewQueue(options.decoding())}
	r.Reset(src)
	return r, nil
}

// Reset starts again on src, keeping the options and the memory.
func (r *Reader) Reset(src io.Reader) {
	if r.queue == nil {
		r.queue = decode.NewQueue(Options{}.decoding())
	}
	r.stop()
	r.blocks, r.err = decode.NewStream(src, r.queue), nil
	r.progress.Store(0)
}

// Multistream(false) ends the contents with the first archive, as compress/gzip's does.
// The Reader then takes no byte past that archive's end record, whatever the source is,
// so the caller can read on from there. Call it before the first Read, and again after
// a Reset. An empty source is an error, so peek to see whether another archive follows.
func (r *Reader) Multistream(ok bool) {
	if r.blocks != nil {
		r.blocks.Multistream(ok)
	}
}

// Close waits for the threads and lets go of the memory. It leaves the source
// open, and always returns nil. A Reader that is simply dropped leaks nothing.
func (r *Reader) Close() error {
	r.stop()
	if r.queue != nil {
		r.queue.Free()
	}
	return nil
}

func (r *Reader) stop() {
	if r.blocks != nil {
		r.blocks.Stop()
	}
	r.blocks, r.ready, r.err = nil, nil, errReaderClosed
}

// fill waits until there are bytes ready, or an error.
func (r *Reader) fill() {
	switch {
	case len(r.ready) > 0 || r.err != nil:
	case r.blocks == nil:
		r.err = errZero
	default:
		r.ready, r.err = r.nextText()
	}
}

func (r *Reader) nextText() ([]byte, error) {
	j, err := r.blocks.Next()
	if err != nil {
		return nil, err
	}
	r.progress.raise(j.PayloadAt() + int64(j.PayloadSize))
	if err := r.queue.Resolve(j); err != nil {
		return nil, err
	}
	r.queue.History.Append(j.Text)
	return j.Text, nil
}

// Read implements io.Reader.
func (r *Reader) Read(p []byte) (int, error) {
	r.fill()
	n := copy(p, r.ready)
	r.ready = r.ready[n:]
	return n, r.err
}

// WriteTo writes the rest of the contents to dst, and implements io.WriterTo.
func (r *Reader) WriteTo(dst io.Writer) (n int64, err error) {
	r.fill()
	for r.err == nil {
		written, err := stream.Write(dst, r.ready)
		r.ready, n = r.ready[written:], n+int64(written)
		if err != nil {
			return n, err
		}
		r.fill()
	}
	if stream.Ended(r.err) {
		return n, nil
	}
	return n, r.err
}

// Progress returns about how many bytes of the source have been decoded. Any
// goroutine may call it, except during Reset.
func (r *Reader) Progress() int64 {
	if r.queue == nil {
		return 0
	}
	return r.progress.raise(r.queue.Progress())
}

// A highWater keeps progress from going back while a block leaves its queue.
type highWater struct{ atomic.Int64 }

// raise returns the highest level so far.
func (h *highWater) raise(level int64) int64 {
	for {
		old := h.Load()
		if old >= level {
			return old
		}
		h.CompareAndSwap(old, level)
	}
}
