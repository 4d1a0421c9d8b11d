package decode

import (
	"cmp"
	"encoding/binary"
	"iter"
	"slices"

	"flexz/format/flz/internal/container"
	"flexz/format/flz/internal/far"
)

// A request is a part of the caller's buffer, and the offset in the contents of the bytes
// that belong in it.
type request struct {
	dst    []byte
	offset int64
}

// A tracer is the far.Source of one read. It has no far.History, so Fetch only notes each
// request that the cache cannot meet. traceBack then decodes the blocks that those lie in,
// whose own copies may lead further back.
//
// An edit adds to its source, so a byte is the sum of the edits along its chain of copies, and of
// the fresh byte at the end. The buffer starts as zeros, and each term is added when it is met.
type tracer struct {
	*Ranges
	buffer []byte
	offset int64 // of the buffer

	serving  placed    // the block whose copies are being asked for
	link     *far.Link // of that block
	target   []byte    // the part of buffer to which Ranges.terms will be added
	suspects []placed  // blocks whose Link lacks the far.Mark of a block that they copy from
	err      error     // the first that Fetch has met

	inBuffer []request  // requests for bytes that this read puts earlier in buffer
	pending  []*awaited // in the order of the stream
}

// An awaited is a block, and the requests that wait for it to be decoded.
type awaited struct {
	placed
	requests []request
}

func (t *tracer) serve(b placed, requests []request, next iter.Seq[container.Block]) error {
	e, err := t.cache.get(b.Block, next)
	if err != nil {
		return err
	}
	// A block from before buffer is evicted first. Otherwise a long chain of copies would
	// evict the blocks of this read, at which the next read's copies can stop.
	if b.end() > t.offset {
		t.cache.byUse.MoveToBack(e.use)
	} else {
		t.cache.byUse.MoveToFront(e.use)
	}
	t.serving, t.link = b, &e.Link
	for _, q := range requests {
		if served := t.serveAtOnce(b, q); served {
			continue
		}
		start := int(q.offset - b.start())
		for t.target = range slices.Chunk(q.dst, len(t.terms)) {
			terms := t.terms[:len(t.target)]
			t.err = cmp.Or(e.Link.Resolve(terms, e.Text, start, t, t.cache.queue.Base), t.err)
			add(t.target, terms)
			start += len(terms)
		}
	}
	return t.err
}

// serveAtOnce meets a request if the cache has those bytes of b complete.
func (r *Ranges) serveAtOnce(b placed, q request) bool {
	e, start := r.cache.decoded(b.Block), int(q.offset-b.start())
	if e == nil || !e.isComplete(start, start+len(q.dst)) {
		return false
	}
	add(q.dst, e.Text[start:])
	return true
}

// add adds each byte of src to that of dst, with no carry.
func add(dst, src []byte) {
	const tops = 0x8080808080808080
	for ; len(dst) >= 8; dst, src = dst[8:], src[8:] {
		a, b := binary.LittleEndian.Uint64(dst), binary.LittleEndian.Uint64(src)
		binary.LittleEndian.PutUint64(dst, (a&^tops+b&^tops)^(a^b)&tops)
	}
	for i := range dst {
		dst[i] += src[i]
	}
}

// Fetch implements far.Source, for a part of terms.
func (t *tracer) Fetch(terms []byte, offset int64) {
	clear(terms)
	dst := t.target[cap(t.terms)-cap(terms):][:len(terms)]
	_, err := t.split(request{dst, t.serving.base + offset}, func(b placed, part request) error {
		if !t.link.HasMark(far.Mark(b.Offset, b.TextSum)) && !slices.Contains(t.suspects[max(len(t.suspects)-1, 0):], t.serving) {
			t.suspects = append(t.suspects, t.serving)
		}
		if before := max(t.offset-part.offset, 0); before < int64(len(part.dst)) {
			t.inBuffer = append(t.inBuffer, request{part.dst[before:], part.offset + before})
			part.dst = part.dst[:before]
		}
		if len(part.dst) > 0 && !t.serveAtOnce(b, part) {
			t.await(b, part)
		}
		return nil
	})
	t.err = cmp.Or(t.err, err)
}

func (t *tracer) await(b placed, q request) {
	i, known := slices.BinarySearchFunc(t.pending, b.At, func(a *awaited, at int64) int { return cmp.Compare(a.At, at) })
	if !known {
		t.pending = slices.Insert(t.pending, i, &awaited{placed: b})
	}
	t.pending[i].requests = append(t.pending[i].requests, q)
}

// traceBack meets every request. Copies lead only to earlier blocks, so going
// backwards comes to each block once.
func (t *tracer) traceBack() error {
	for len(t.pending) > 0 {
		n := len(t.pending)
		last := t.pending[n-1]
		t.pending = slices.Delete(t.pending, n-1, n)
		if err := t.serve(last.placed, last.requests, t.upcoming); err != nil {
			return err
		}
	}
	for _, q := range t.inBuffer {
		add(q.dst, t.buffer[q.offset-t.offset:])
	}
	return nil
}

func (t *tracer) upcoming(yield func(container.Block) bool) {
	for _, a := range slices.Backward(t.pending) {
		if !yield(a.Block) {
			return
		}
	}
}
