package decode

import (
	"cmp"
	"io"
	"iter"

	"flexz/codec"
	"flexz/format/flz/internal/container"
	"flexz/format/flz/internal/far"
	"flexz/internal/arena"
	"flexz/internal/stream"
)

// Ranges reads any part of a stream's contents. It decodes only the blocks that hold
// the part, and those that its copies lead back to.
type Ranges struct {
	cache cache
	index index
	// checked has the Block.At of each suspect (see tracer) that has passed its checksum.
	checked     map[int64]bool
	terms       []byte // for a tracer
	buffer      []byte // for Copy
	largestNeed int64  // of any block
}

// NewRanges reads the headers of the size bytes in src, until they cover reach bytes
// of contents. With an error it still returns Ranges, for the blocks before the fault. It
// keeps up to spare bytes of decoded blocks, or more if they are linked.
func NewRanges(src io.ReaderAt, size, reach, spare int64, o Options) (*Ranges, error) {
	o.NoHistory = true
	r := &Ranges{
		cache:   cache{queue: NewQueue(o), src: src, spare: spare, entries: map[int64]*entry{}},
		index:   index{src: io.NewSectionReader(src, 0, size), stride: 1},
		checked: map[int64]bool{},
		terms:   make([]byte, 64<<10),
	}
	scanner := container.NewScanner(r.index.src)
	for b, err := range scanner.Blocks {
		if err == nil && b.Kind == container.Base {
			err = checkBase(scanner, o.Base)
		}
		if err != nil {
			return r, err
		}
		if b.IsMetadata() {
			continue
		}
		r.index.add(scanner.Position)
		r.largestNeed = max(r.largestNeed, o.Need(b).Bytes())
		if r.Size() >= reach {
			break
		}
	}
	err := scanner.CheckSeries()
	if err != nil {
		r.index = index{}
	}
	return r, err
}

func checkBase(scanner *container.Scanner, base *far.Base) error {
	record, err := scanner.ReadBaseRecord()
	if err != nil {
		return err
	}
	return base.Check(record)
}

// Size returns the bytes of contents that the headers cover.
func (r *Ranges) Size() int64 { return r.index.size }

// StopAt promises that no read will go past an offset from 1 up to Size.
func (r *Ranges) StopAt(offset int64) {
	if b, err := r.index.find(offset - 1); err == nil { // or else a read will meet the fault
		r.cache.last, r.cache.unwanted = b.Block, int(b.end()-offset)
	}
}

// Read fills p from an offset. All of that range must lie within Size.
func (r *Ranges) Read(p []byte, offset int64) (int, error) {
	defer r.cache.idle()
	return r.read(p, offset, offset+int64(len(p)))
}

// Copy writes the contents from one offset up to another. Both lie within Size.
func (r *Ranges) Copy(dst io.Writer, from, to int64) (written int64, err error) {
	defer r.cache.idle()
	buffer := r.bufferFor(to - from)
	for from+written < to && err == nil {
		at := from + written
		n, readErr := r.read(buffer[:min(int64(len(buffer)), to-at)], at, to)
		n, err = stream.Write(dst, buffer[:n])
		written, err = written+int64(n), cmp.Or(err, readErr)
	}
	return written, err
}

// bufferFor returns the buffer for a range of a length. The larger that is, the less often copies are traced
// back through the same blocks. So it takes up to half of the memory that the largest block leaves.
func (r *Ranges) bufferFor(length int64) []byte {
	limit := r.cache.queue.Limit
	if size := min(length, 2*codec.MaxBlock, max((limit.Bytes-r.largestNeed)/2, arena.Slack)); size > int64(len(r.buffer)) {
		r.buffer = arena.Sized(r.buffer, int(size))
		r.cache.queue.Store.Limit.Bytes = limit.Bytes - max(size-arena.Slack, 0)
	}
	return r.buffer
}

// split calls visit for each block that holds a part of a request, until there is an
// error. It returns the bytes of the parts before that.
func (r *Ranges) split(q request, visit func(b placed, part request) error) (n int, err error) {
	for n < len(q.dst) {
		offset := q.offset + int64(n)
		b, err := r.index.find(offset)
		if err != nil {
			return n, err
		}
		size := int(min(int64(len(q.dst)-n), b.end()-offset))
		if err := visit(b, request{q.dst[n : n+size], offset}); err != nil {
			return n, err
		}
		n += size
	}
	return n, nil
}

// trace fills p, or the n bytes before a block that fails, and returns the tracer's
// suspects. Spare threads decode the following blocks, up to the offset horizon.
func (r *Ranges) trace(p []byte, offset, horizon int64) (n int, suspects []placed, err error) {
	clear(p)
	t := tracer{Ranges: r, buffer: p, offset: offset}
	n, err = r.split(request{p, offset}, func(b placed, part request) error {
		return t.serve(b, []request{part}, r.after(b, horizon))
	})
	if err := t.traceBack(); err != nil {
		return 0, nil, err
	}
	return n, t.suspects, err
}

// read traces p, checks it, and leaves its bytes in the cache.
func (r *Ranges) read(p []byte, offset, horizon int64) (int, error) {
	n, suspects, traceErr := r.trace(p, offset, horizon)
	if err := r.check(suspects); err != nil {
		return 0, err
	}
	n, err := r.split(request{p[:n], offset}, func(b placed, part request) error {
		if e := r.cache.decoded(b.Block); e != nil {
			return e.complete(part.dst, int(part.offset-b.start()))
		}
		return nil
	})
	return n, cmp.Or(err, traceErr)
}

// check reads the whole of each suspect. Either only its mark is wrong, or it has copied
// from a block of another archive, and only its TextSum tells which.
func (r *Ranges) check(suspects []placed) error {
	for _, b := range suspects {
		if r.checked[b.At] {
			continue
		}
		text := make([]byte, b.TextSize)
		if _, _, err := r.trace(text, b.start(), 0); err != nil {
			return err
		}
		if container.Checksum(text) != b.TextSum {
			return b.Damaged(ErrTextSum)
		}
		if len(r.checked) == mostCheckpoints {
			clear(r.checked)
		}
		r.checked[b.At] = true
	}
	return nil
}

// after yields the blocks that follow b and start before the offset horizon.
func (r *Ranges) after(b placed, horizon int64) iter.Seq[container.Block] {
	return func(yield func(container.Block) bool) {
		for end := b.end(); end < horizon; {
			next, err := r.index.find(end)
			if err != nil || !yield(next.Block) { // whoever needs that block will meet the fault
				return
			}
			end = next.end()
		}
	}
}
