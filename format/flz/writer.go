package flz

import (
	"errors"
	"io"

	"flexz/codec"
	"flexz/format/flz/internal/container"
	"flexz/format/flz/internal/far"
	"flexz/internal/arena"
	"flexz/internal/budget"
	"flexz/internal/stream"
)

var (
	errClosed = errors.New("write to a closed flz.Writer")
	errZero   = errors.New("a zero flz.Reader or flz.Writer needs a Reset")
)

// A Writer compresses what is written to it. Its first error is final. The zero
// value has the zero Options, and is ready for Reset.
type Writer struct {
	options Options
	plan    Plan
	dst     io.Writer
	err     error
	closed  bool
	tally   container.Tally
	finder  far.Finder
	offset  int64 // of the block that is filling

	hadWholeBlock bool

	filling *draft
	queue   []*draft // being coded, or done and not yet written
	drafts  []*draft // idle
	crew    *crew
}

// A draft is one block on its way, with buffers that a later block reuses.
type draft struct {
	header        container.Header
	link          far.Link
	text, payload []byte
	body          []byte // what follows the header and the link
	done          chan error
}

// NewWriter returns a writer of one archive to dst. The archive is whole only
// after Close.
func NewWriter(dst io.Writer, options Options) (*Writer, error) {
	plan, err := options.Plan()
	if err != nil {
		return nil, err
	}
	w := &Writer{plan: plan, options: options}
	w.Reset(dst)
	return w, nil
}

// Reset drops any unfinished archive and starts a new one on dst, keeping the
// options and the memory.
func (w *Writer) Reset(dst io.Writer) {
	if w.crew == nil {
		if w.plan.Threads == 0 {
			w.plan, _ = Options{}.Plan() // which are valid
		}
		w.crew, w.filling = &crew{seats: make(chan struct{}, w.plan.Threads), limit: w.options.readLimit()}, new(draft)
	}
	for len(w.queue) > 0 {
		_, _ = w.awaitOldest() // nobody wants the result
	}
	w.dst, w.err, w.tally, w.offset, w.filling.text = dst, nil, container.Tally{}, 0, w.filling.text[:0]
	w.closed = false
	w.finder.Reset(w.plan.Long)
	w.crew.update(func() { w.crew.coded = 0 })
}

// ready reports whether the writer can go on.
func (w *Writer) ready() bool {
	if w.dst == nil && w.err == nil {
		w.err = errZero
	}
	return w.err == nil
}

// room returns where the next bytes go. Until there is a whole block of them the
// buffer grows in steps, so that a small input gets a small one.
func (w *Writer) room() []byte {
	const firstSize, growth = 15 << 10, 8
	text := w.filling.text
	if len(text) == cap(text) {
		size := max(growth*cap(text), firstSize)
		if size > arena.Slack || w.hadWholeBlock {
			size = w.plan.BlockSize
		}
		if expected := w.options.Size; expected > 0 && expected >= int64(cap(text)) && !w.hadWholeBlock {
			size = int(min(expected, int64(w.plan.BlockSize))) + 1 // so that the end is seen
		}
		size = min(size, w.plan.BlockSize)
		text = append(arena.Sized[byte](nil, size)[:0], text...)
		w.filling.text = text
	}
	return text[len(text):min(cap(text), w.plan.BlockSize)]
}

// filled takes in n bytes of the room.
func (w *Writer) filled(n int) {
	if w.filling.text = w.filling.text[:len(w.filling.text)+n]; len(w.filling.text) == w.plan.BlockSize {
		w.hadWholeBlock = true
		w.submit(false)
	}
	for len(w.queue) > 0 && len(w.queue[0].done) > 0 && w.err == nil {
		w.writeOldest()
	}
}

// Write implements io.Writer.
func (w *Writer) Write(p []byte) (n int, err error) {
	for w.ready() && n < len(p) {
		copied := copy(w.room(), p[n:])
		w.filled(copied)
		n += copied
	}
	return n, w.err
}

// ReadFrom compresses src to its end, and implements io.ReaderFrom. An error of
// src is returned as it is, and leaves the Writer usable.
func (w *Writer) ReadFrom(src io.Reader) (n int64, err error) {
	for w.ready() && err == nil {
		var read int
		read, err = src.Read(w.room())
		w.filled(read)
		n += int64(read)
	}
	if w.err != nil || stream.Ended(err) {
		return n, w.err
	}
	return n, err
}

// Flush ends the present block and writes all blocks to dst, so that a Reader
// can hand out everything written so far.
//
// Unlike gzip's Flush, it forgets the dictionary: the next block starts from nothing,
// behind a header of 28 bytes. A log with lines of 27 bytes that is flushed after each
// comes out twice as large as it went in, where unflushed it shrinks to an
// eighth. Flush on a timer, or after some tens of kilobytes.
func (w *Writer) Flush() error {
	w.drain(false)
	return w.err
}

// Close writes the rest of the archive. It leaves dst open, and may be called
// again.
func (w *Writer) Close() error {
	if w.closed {
		return nil
	}
	w.drain(true)
	if w.send(w.tally.AppendEnd(w.opening())); w.err != nil {
		return w.err
	}
	w.err, w.closed = errClosed, true
	return nil
}

// Progress returns about how many of the bytes written have been compressed. Any
// goroutine may call it, except during Reset.
func (w *Writer) Progress() int64 {
	if w.crew == nil {
		return 0
	}
	return w.crew.progress()
}

func (w *Writer) drain(last bool) {
	if w.ready() && len(w.filling.text) > 0 {
		w.submit(last)
	}
	if len(w.queue) == 0 {
		return
	}
	w.crew.update(func() { w.crew.draining = true })
	for len(w.queue) > 0 && w.err == nil {
		w.writeOldest()
	}
	w.crew.update(func() { w.crew.draining = false })
}

// submit starts on the block that is filling. An archive's only block is not linked.
func (w *Writer) submit(last bool) {
	d := w.filling
	d.header = container.Header{TextSize: uint32(len(d.text)), TextSum: container.Checksum(d.text)}
	if w.plan.Long > 0 && (!last || w.offset > 0) {
		d.header.Window, d.link = container.WindowFor(w.plan.Long), w.finder.Link(d.text, d.header.TextSum)
	}
	w.offset += int64(len(d.text))
	if len(w.queue) == budget.InFlight(w.plan.Threads) && w.err == nil {
		w.writeOldest()
	}
	coder, crew, recipe := w.crew.hire(len(d.text)), w.crew, w.plan.recipe
	d.done, w.queue = make(chan error, 1), append(w.queue, d)
	go func() {
		err := d.encode(coder, recipe)
		crew.release(coder, len(d.text))
		d.done <- err
	}()
	w.filling = new(draft)
	if len(w.drafts) > 0 {
		w.filling = pop(&w.drafts)
		w.filling.text = w.filling.text[:0]
	}
}

func (d *draft) encode(coder *codec.Coder, recipe codec.Recipe) (err error) {
	d.body = d.text
	if d.header.Window > 0 {
		d.body = d.link.Gather(d.text)
		d.link.FreshSum = container.Checksum(d.body)
	}
	if len(d.body) > 0 {
		if d.header.Method, d.payload, err = coder.Encode(d.payload, d.body, recipe); d.header.Method != (codec.Method{}) {
			d.body = d.payload
		}
	}
	return err
}

func (w *Writer) awaitOldest() (*draft, error) {
	d := w.queue[0]
	w.queue, w.drafts = w.queue[1:], append(w.drafts, d)
	return d, <-d.done
}

func (w *Writer) writeOldest() {
	var d *draft
	if d, w.err = w.awaitOldest(); w.err != nil {
		return
	}
	var link []byte
	if d.header.Window > 0 {
		link = d.link.Append(nil)
	}
	h := d.header
	h.Index, h.PayloadSize, h.PayloadSum = w.tally.Blocks, uint32(len(link)+len(d.body)), container.Checksum(link, d.body)
	w.send(append(h.Append(w.opening()), link...))
	w.send(d.body)
	w.tally.Add(h)
}

// opening returns what must come before the next record.
func (w *Writer) opening() []byte {
	if w.tally.Size > 0 {
		return nil
	}
	return []byte(container.Start)
}

func (w *Writer) send(p []byte) {
	if w.err != nil || len(p) == 0 {
		return
	}
	_, w.err = stream.Write(w.dst, p)
}
