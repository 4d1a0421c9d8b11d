package decode

import (
	"iter"
	"slices"

	"flexz/format/flz/internal/container"
	"flexz/format/flz/internal/far"
)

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

	serving  int      // the block whose copies are being asked for
	link     far.Link // of that block
	suspects []int    // blocks that copy from one whose mark they lack

	inBuffer []request // whose bytes will be earlier in the buffer
	pending  map[int][]request
	order    []int // the keys of pending
}

func (t *tracer) serve(i int, requests []request, next iter.Seq[container.Block]) error {
	e, err := t.cache.get(t.blocks[i].Block, next)
	if err != nil {
		return err
	}
	// A long way back must not push out the blocks that would spare the next read that way.
	if t.blocks[i].end() > t.offset {
		t.cache.byUse.MoveToBack(e.use)
	} else {
		t.cache.byUse.MoveToFront(e.use)
	}
	t.serving, t.link = i, e.Link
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
	e, start := r.cache.decoded(r.blocks[i].Block), int(q.offset-r.blocks[i].start())
	if e == nil || !e.isComplete(start, start+len(q.dst)) {
		return false
	}
	copy(q.dst, e.Text[start:])
	return true
}

// Fetch implements far.Source.
func (t *tracer) Fetch(dst []byte, offset int64) {
	offset += t.blocks[t.serving].base
	for _, b := range t.blocks[t.blockAt(offset) : t.blockAt(offset+int64(len(dst))-1)+1] {
		if !t.link.HasMark(far.Mark(b.Offset, b.TextSum)) && !slices.Contains(t.suspects[max(len(t.suspects)-1, 0):], t.serving) {
			t.suspects = append(t.suspects, t.serving)
		}
	}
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
