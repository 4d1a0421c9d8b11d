package flz

import (
	"fmt"
	"io"

	"flexz/codec"
	"flexz/format/flz/internal/container"
	"flexz/internal/arena"
)

// A Reader decompresses one archive, or several that follow each other. It
// hands out a block only after its checksums hold, and io.EOF only after the
// end record does. Its first error is final.
type Reader struct {
	options Options
	scanner scanner
	jobs    jobs
	memory  int64             // of all jobs, idle ones included
	waiting *container.Header // read, but there was no memory for it yet
	ready   []byte
	scanErr error // to report once the blocks before it are out
	err     error
}

// NewReader returns a reader of src. It reads nothing yet. Of the options only
// Threads and MemoryLimit matter.
func NewReader(src io.Reader, options Options) (*Reader, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	return &Reader{options: options, scanner: scanner{src: src}}, nil
}

// Reset starts again on src, keeping the options and the memory.
func (r *Reader) Reset(src io.Reader) {
	r.jobs.abandon()
	*r = Reader{options: r.options, scanner: scanner{src: src}, jobs: r.jobs, memory: r.memory}
}

// Read implements io.Reader.
func (r *Reader) Read(p []byte) (int, error) {
	if len(r.ready) == 0 && r.err == nil {
		r.ready, r.err = r.nextBlock()
	}
	n := copy(p, r.ready)
	r.ready = r.ready[n:]
	return n, r.err
}

func (r *Reader) nextBlock() ([]byte, error) {
	for room := true; room && r.scanErr == nil && len(r.jobs.running) < r.options.threads(); {
		room, r.scanErr = r.startBlock()
	}
	if len(r.jobs.running) == 0 {
		return nil, r.scanErr
	}
	j, err := r.jobs.finish()
	if err != nil {
		return nil, err
	}
	return j.text, nil
}

// startBlock starts on the next block, unless it must wait for memory.
func (r *Reader) startBlock() (started bool, err error) {
	if r.waiting == nil {
		h, err := r.scanner.next()
		if err != nil {
			return false, err
		}
		r.waiting = &h
	}
	h, at := *r.waiting, r.scanner.offset-container.HeaderSize
	if need, limit := memoryFor(h), r.options.memoryLimit(); need > limit {
		return false, failure(at, ErrMemoryLimit, fmt.Sprintf("a block needs %d MiB and the limit is %d MiB", (need+1<<20-1)>>20, limit>>20))
	}
	j := r.jobFor(h)
	if j == nil {
		return false, nil
	}
	r.waiting, j.header = nil, h
	j.text, j.payload = arena.Sized(j.text, int(h.TextSize)), arena.Sized(j.payload, int(h.PayloadSize))
	if err := r.scanner.read(j.payload, "in a block"); err != nil {
		r.jobs.idle = append(r.jobs.idle, j)
		return false, err
	}
	r.jobs.start(j, func() error {
		if cause := j.decode(); cause != "" {
			return failure(at, ErrCorrupt, fmt.Sprintf("block %d: %s", h.Index, cause))
		}
		return nil
	})
	return true, nil
}

// jobFor returns a job with the memory for h set aside, or nil if running jobs
// hold too much. An idle job that does not suit h is dropped with its tables.
func (r *Reader) jobFor(h container.Header) *job {
	need := memoryFor(h)
	for len(r.jobs.idle) > 0 {
		j := r.jobs.take()
		suits := h.Method == j.header.Method || h.Method == codec.Method{}
		if grown := max(j.memory, need); suits && r.memory-j.memory+grown <= r.options.memoryLimit() {
			r.memory, j.memory = r.memory-j.memory+grown, grown
			return j
		}
		r.memory -= j.memory
	}
	if r.memory+need > r.options.memoryLimit() {
		return nil
	}
	j := r.jobs.take()
	r.memory, j.memory = r.memory+need, need
	return j
}

// decode fills j.text, or returns what is wrong with the block.
func (j *job) decode() (cause string) {
	if container.Checksum(j.payload) != j.header.PayloadSum {
		return "the coded bytes fail their checksum"
	}
	if err := j.coder.Decode(j.text, j.payload, j.header.Method); err != nil {
		return err.Error()
	}
	if container.Checksum(j.text) != j.header.TextSum {
		return "the decoded bytes fail their checksum"
	}
	return ""
}
