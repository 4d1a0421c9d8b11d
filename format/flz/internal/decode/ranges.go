package decode

import (
	"cmp"
	"io"
	"iter"
	"sort"

	"flexz/format/flz/internal/container"
	"flexz/internal/stream"
)

// Ranges reads any part of a stream's contents. It decodes only the blocks that hold
// the part, and those that its copies lead back to.
type Ranges struct {
	cache  cache
	blocks []placed
}

// placed is a block, and where its archive's contents start among all contents.
type placed struct {
	container.Block
	base int64
	// checked is set once all of the text has been held to its checksum.
	checked bool
}

func (p placed) start() int64 { return p.base + p.Offset }

func (p placed) end() int64 { return p.base + p.End() }

// NewRanges reads the headers of the size bytes in src, until they cover reach bytes
// of contents. With a fault it returns the blocks before that too. It keeps up to spare
// bytes of decoded blocks, or more if they are linked.
func NewRanges(src io.ReaderAt, size, reach, spare int64, o Options) (*Ranges, error) {
	o.NoHistory = true
	r := &Ranges{cache: cache{queue: NewQueue(o), src: src, spare: spare, entries: map[int64]*entry{}}}
	scanner := container.NewScanner(io.NewSectionReader(src, 0, size))
	for b, err := range scanner.Blocks {
		if err != nil {
			return r, err
		}
		r.blocks = append(r.blocks, placed{Block: b, base: r.Size() - b.Offset})
		if r.Size() >= reach {
			break
		}
	}
	err := scanner.CheckSeries()
	if err != nil {
		r.blocks = nil
	}
	return r, err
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
	defer r.cache.idle()
	return r.read(p, offset, offset+int64(len(p)))
}

// Copy writes the contents from one offset up to another. Both lie within Size.
func (r *Ranges) Copy(dst io.Writer, from, to int64, buffer []byte) (written int64, err error) {
	defer r.cache.idle()
	for from+written < to && err == nil {
		at := from + written
		n, readErr := r.read(buffer[:min(int64(len(buffer)), to-at)], at, to)
		n, err = stream.Write(dst, buffer[:n])
		written, err = written+int64(n), cmp.Or(err, readErr)
	}
	return written, err
}

// trace fills p, or the n bytes before a block that fails. It lists the blocks whose
// copies are in doubt. Spare threads go on decoding as far as horizon.
func (r *Ranges) trace(p []byte, offset, horizon int64) (n int, suspects []int, err error) {
	t := tracer{Ranges: r, buffer: p, offset: offset, pending: map[int][]request{}}
	for i := r.blockAt(offset); n < len(p) && err == nil; i++ {
		part := r.within(i, request{p[n:], offset + int64(n)})
		err = t.serve(i, []request{part}, r.after(i, horizon))
		if err == nil {
			n += len(part.dst)
		}
	}
	if err := t.traceBack(); err != nil {
		return 0, nil, err
	}
	return n, t.suspects, err
}

// read traces p, checks it, and leaves its bytes in the cache.
func (r *Ranges) read(p []byte, offset, horizon int64) (int, error) {
	n, suspects, err := r.trace(p, offset, horizon)
	if err := r.check(suspects); err != nil {
		return 0, err
	}
	for i, done := r.blockAt(offset), 0; done < n; i++ {
		part := r.within(i, request{p[done:], offset + int64(done)})
		if e := r.cache.decoded(r.blocks[i].Block); e != nil {
			if err := e.complete(part.dst, int(part.offset-r.blocks[i].start())); err != nil {
				return done, err
			}
		}
		done += len(part.dst)
	}
	return n, err
}

// check reads the whole of each block, since only its checksum tells a wrong mark from
// a source that belongs to another archive.
func (r *Ranges) check(suspects []int) error {
	for _, i := range suspects {
		b := &r.blocks[i]
		if b.checked {
			continue
		}
		text := make([]byte, b.TextSize)
		if _, _, err := r.trace(text, b.start(), 0); err != nil {
			return err
		}
		if container.Checksum(text) != b.TextSum {
			return b.Damaged(ErrTextSum)
		}
		b.checked = true
	}
	return nil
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
