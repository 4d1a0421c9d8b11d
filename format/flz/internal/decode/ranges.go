package decode

import (
	"cmp"
	"io"
	"iter"
	"slices"
	"sort"

	"flexz/format/flz/internal/container"
	"flexz/internal/stream"
)

// Ranges reads any part of a stream's contents. It decodes only the blocks that hold
// the part, and those that its copies lead back to.
type Ranges struct {
	cache
	blocks []placed
}

// placed is a block, and where its archive's contents start among all contents.
type placed struct {
	container.Block
	base int64
}

func (p placed) start() int64 { return p.base + p.Offset }

func (p placed) end() int64 { return p.base + p.End() }

// NewRanges reads the headers of the size bytes in src, until they cover reach bytes
// of contents. With a fault it returns the blocks before that too. It keeps up to spare
// bytes of decoded blocks, or more if they are linked.
func NewRanges(src io.ReaderAt, size, reach, spare int64, o Options) (*Ranges, error) {
	o.NoHistory = true
	r := &Ranges{cache: cache{Queue: NewQueue(o), src: src, spare: spare, entries: map[int64]*entry{}}}
	for b, err := range container.NewScanner(io.NewSectionReader(src, 0, size)).Blocks {
		if err != nil {
			return r, err
		}
		r.blocks = append(r.blocks, placed{b, r.Size() - b.Offset})
		if r.Size() >= reach {
			break
		}
	}
	return r, nil
}

// Size returns the bytes of contents that the headers cover.
func (r *Ranges) Size() int64 {
	if len(r.blocks) == 0 {
		return 0
	}
	return r.blocks[len(r.blocks)-1].end()
}

// Read fills p from an offset. Both lie within Size.
func (r *Ranges) Read(p []byte, offset int64) (int, error) {
	defer r.idle()
	return r.read(p, offset, offset+int64(len(p)))
}

// Copy writes the contents from one offset up to another. Both lie within Size.
func (r *Ranges) Copy(dst io.Writer, from, to int64, buffer []byte) (written int64, err error) {
	defer r.idle()
	for from+written < to && err == nil {
		at := from + written
		n, readErr := r.read(buffer[:min(int64(len(buffer)), to-at)], at, to)
		n, err = stream.Write(dst, buffer[:n])
		written, err = written+int64(n), cmp.Or(err, readErr)
	}
	return written, err
}

// read is Read, but spare threads go on decoding as far as horizon.
func (r *Ranges) read(p []byte, offset, horizon int64) (n int, err error) {
	t := tracer{Ranges: r, buffer: p, offset: offset, pending: map[int][]request{}}
	first := r.blockAt(offset)
	for i := first; n < len(p) && err == nil; i++ {
		part := r.within(i, request{p[n:], offset + int64(n)})
		err = t.serve(i, []request{part}, r.after(i, horizon))
		if err == nil {
			n += len(part.dst)
		}
	}
	if err := t.traceBack(); err != nil {
		return 0, err
	}
	for i, done := first, 0; done < n; i++ {
		part := r.within(i, request{p[done:], offset + int64(done)})
		if e := r.decoded(r.blocks[i].Block); e != nil {
			if err := e.complete(part.dst, int(part.offset-r.blocks[i].start())); err != nil {
				return done, err
			}
		}
		done += len(part.dst)
	}
	return n, err
}

func (r *Ranges) blockAt(offset int64) int {
	return sort.Search(len(r.blocks), func(i int) bool { return r.blocks[i].end() > offset })
}

// within returns the front of a request that lies in block i.
func (r *Ranges) within(i int, q request) request {
	return request{q.dst[:min(int64(len(q.dst)), r.blocks[i].end()-q.offset)], q.offset}
}

// after yields the blocks between block i and an offset.
func (r *Ranges) after(i int, horizon int64) iter.Seq[container.Block] {
	return func(yield func(container.Block) bool) {
		for _, b := range r.blocks[i+1:] {
			if b.start() >= horizon || !yield(b.Block) {
				return
			}
		}
	}
}

// A request is a part of the caller's buffer, and the offset that belongs there.
type request struct {
	dst    []byte
	offset int64
}

// A tracer is the far.Source of one read. It has no history, so it notes what is asked
// for, and later follows that back from block to block until it finds the bytes.
type tracer struct {
	*Ranges
	buffer []byte
	offset int64 // of the buffer
	base   int64 // of the block that is being served

	inBuffer []request // whose bytes will be earlier in the buffer
	pending  map[int][]request
	order    []int // the keys of pending
}

func (t *tracer) serve(i int, requests []request, next iter.Seq[container.Block]) error {
	e, err := t.get(t.blocks[i].Block, next)
	if err != nil {
		return err
	}
	// A long way back must not push out the blocks that would spare the next read that way.
	if t.blocks[i].end() > t.offset {
		t.byUse.MoveToBack(e.use)
	} else {
		t.byUse.MoveToFront(e.use)
	}
	t.base = t.blocks[i].base
	for _, q := range requests {
		served := t.serveAtOnce(i, q)
		if !served {
			e.Link.Resolve(q.dst, e.Text, int(q.offset-t.blocks[i].start()), t)
		}
	}
	return nil
}

// serveAtOnce meets a request if the cache has those bytes of block i complete.
func (r *Ranges) serveAtOnce(i int, q request) bool {
	e, start := r.decoded(r.blocks[i].Block), int(q.offset-r.blocks[i].start())
	if e == nil || !e.isComplete(start, start+len(q.dst)) {
		return false
	}
	copy(q.dst, e.Text[start:])
	return true
}

// Fetch implements far.Source.
func (t *tracer) Fetch(dst []byte, offset int64) {
	offset += t.base
	if before := max(t.offset-offset, 0); before < int64(len(dst)) {
		t.inBuffer = append(t.inBuffer, request{dst[before:], offset + before})
		dst = dst[:before]
	}
	for i := t.blockAt(offset); len(dst) > 0; i++ {
		part := t.within(i, request{dst, offset})
		dst, offset = dst[len(part.dst):], offset+int64(len(part.dst))
		served := t.serveAtOnce(i, part)
		if served {
			continue
		}
		if at, known := slices.BinarySearch(t.order, i); !known {
			t.order = slices.Insert(t.order, at, i)
		}
		t.pending[i] = append(t.pending[i], part)
	}
}

// traceBack meets every request. Copies lead only to earlier blocks, so going
// backwards comes to each block once.
func (t *tracer) traceBack() error {
	for len(t.order) > 0 {
		last := t.order[len(t.order)-1]
		t.order = t.order[:len(t.order)-1]
		if err := t.serve(last, t.pending[last], t.upcoming); err != nil {
			return err
		}
		delete(t.pending, last)
	}
	for _, q := range t.inBuffer {
		copy(q.dst, t.buffer[q.offset-t.offset:])
	}
	return nil
}

func (t *tracer) upcoming(yield func(container.Block) bool) {
	for _, i := range slices.Backward(t.order) {
		if !yield(t.blocks[i].Block) {
			return
		}
	}
}
