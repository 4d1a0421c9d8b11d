package flz

import (
	"cmp"
	"errors"
	"io"

	"flexz/codec"
	"flexz/format/flz/internal/container"
	"flexz/format/flz/internal/far"
	"flexz/format/flz/internal/store"
	"flexz/internal/arena"
	"flexz/internal/budget"
	"flexz/internal/pool"
	"flexz/internal/stream"
)

var (
	errClosed = errors.New("write to a closed flz.Writer")
	errZero   = errors.New("a zero flz.Reader or flz.Writer needs a Reset")
)

// A Writer compresses what is written to it. Its first error is final. The zero
// value has the zero Options, and is ready for Reset.
type Writer struct {
	options  Options
	plan     Plan
	dst      io.Writer
	err      error
	closed   bool
	totals   container.Totals
	finder   *far.Finder // once a block has been linked
	base     *far.Base
	splitter *far.Splitter    // if Rsyncable
	series   container.Totals // of the blocks that were archives of their own
	sequence codec.Sequence

	inIndex       bool // since StartIndex
	hadWholeBlock bool
	recompressed  int

	filling  *outgoing
	queue    *pool.Pool[*outgoing]
	idle     []*outgoing
	store    store.Store
	progress highWater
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
	if w.queue == nil {
		if w.plan.Threads == 0 {
			w.plan, _ = Options{}.Plan() // which are valid
		}
		w.queue = pool.New(w.plan.Threads, (*outgoing).encode)
		w.base = w.options.base()
		w.store.Limit, w.filling = budget.Reading(w.options.MemoryLimit), new(outgoing)
	}
	for w.queue.Len() > 0 {
		w.takeOldest()
	}
	w.dst, w.err, w.closed, w.totals, w.series = dst, nil, false, container.Totals{}, container.Totals{}
	w.filling.offset, w.filling.text = 0, w.filling.text[:0]
	w.sequence, w.recompressed, w.inIndex = codec.Sequence{Recipe: w.plan.blockRecipe()}, 0, false
	if w.options.Rsyncable {
		w.splitter = far.NewSplitter(min(w.plan.BlockSize/2, 2<<20)) // smaller blocks would cost too much
	}
	w.progress.Store(0)
}

// failure returns why the writer cannot go on.
func (w *Writer) failure() error {
	if w.dst == nil {
		return errZero
	}
	return w.err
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
	end := min(cap(text), w.plan.BlockSize)
	if w.splitter != nil { // what lies past a block's end must be moved
		end = min(end, len(text)+256<<10)
	}
	return text[len(text):end]
}

// filled takes in n bytes of the room.
func (w *Writer) filled(n int) {
	w.filling.text = w.filling.text[:len(w.filling.text)+n]
	for w.err == nil {
		text, end := w.filling.text, 0
		if w.splitter != nil {
			end = w.splitter.End(text)
		}
		if end == 0 && len(text) < w.plan.BlockSize {
			break
		}
		if w.splitter == nil {
			end = w.sequence.BlockEnd(text)
		}
		end = cmp.Or(end, len(text))
		w.hadWholeBlock, w.filling.text = true, text[:end]
		w.submit(false)
		if end < len(text) && w.err == nil {
			w.filling.text = append(w.room()[:0], text[end:]...)
		}
	}
	w.writeWhatIsDone()
}

// Write implements io.Writer.
func (w *Writer) Write(p []byte) (n int, err error) {
	for w.failure() == nil && n < len(p) {
		copied := copy(w.room(), p[n:])
		w.filled(copied)
		n += copied
	}
	return n, w.failure()
}

// ReadFrom compresses src to its end, and implements io.ReaderFrom. An error of
// src is returned as it is, and leaves the Writer usable.
func (w *Writer) ReadFrom(src io.Reader) (n int64, err error) {
	for w.failure() == nil && err == nil {
		var read int
		read, err = src.Read(w.room())
		w.filled(read)
		n += int64(read)
	}
	if w.failure() != nil || stream.Ended(err) {
		return n, w.failure()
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
	return w.failure()
}

// Close writes the rest of the archive. It leaves dst open, and may be called
// again.
func (w *Writer) Close() error {
	if w.closed {
		return nil
	}
	w.drainLast()
	if w.series.Size > 0 {
		w.send(w.series.AppendEnd([]byte(container.SeriesClose)))
	} else {
		w.send(w.totals.AppendEnd(w.opening(false)))
	}
	if err := w.failure(); err != nil {
		return err
	}
	w.err, w.closed = errClosed, true
	return nil
}

// Progress returns about how many of the bytes written have been compressed. Any
// goroutine may call it, except during Reset.
func (w *Writer) Progress() int64 {
	if w.queue == nil {
		return 0
	}
	coded, first := int64(0), true
	for b, done := range w.queue.Jobs() {
		if first {
			coded, first = b.offset, false
		}
		if done {
			coded += int64(b.header.TextSize)
		} else {
			coded += b.tables.Done.Load()
		}
	}
	return w.progress.raise(coded)
}

// Recompressed returns how many Deflate streams have been recompressed in the blocks
// that are written. After Close that is all of them.
func (w *Writer) Recompressed() int { return w.recompressed }

// drainLast ends the contents, or the index.
func (w *Writer) drainLast() {
	w.drain(true)
	if w.base != nil && w.failure() == nil && w.totals == (container.Totals{}) {
		w.startLinking() // so that even an empty patch names its base
	}
}

// drain writes all blocks. No more are coming, so idle threads may help the others.
func (w *Writer) drain(last bool) {
	if w.failure() == nil && len(w.filling.text) > 0 {
		w.submit(last)
	}
	for w.failure() == nil && w.queue.Len() > 0 {
		spare := w.plan.Threads - w.queue.Unfinished()
		for b, done := range w.queue.Jobs() {
			if !done {
				b.tables.SpareThread.Store(spare > 0)
				spare--
			}
		}
		w.await()
	}
}

// startLinking comes before an archive's first linked block. It writes the record of any base.
func (w *Writer) startLinking() {
	if w.finder == nil {
		w.finder = new(far.Finder)
	}
	w.finder.Reset(w.plan.Long)
	if w.base == nil {
		return
	}
	var record container.BaseRecord
	record, w.err = w.finder.SetBase(w.base, w.plan.BaseIndex)
	text := record.Append(nil)
	size, sum := uint32(len(text)), container.Checksum(text)
	w.writeBlock(&outgoing{header: container.Header{Kind: container.Base, TextSize: size, PayloadSize: size, TextSum: sum, PayloadSum: sum}, body: text})
}

// submit starts on the block that is filling. An archive's only block is not linked, except to a base.
func (w *Writer) submit(last bool) {
	b := w.filling
	alone := last && b.offset == 0
	b.inSeries = w.splitter != nil && !alone
	if w.splitter != nil {
		w.splitter.Reset()
	}
	b.header = container.Header{TextSize: uint32(len(b.text)), TextSum: container.Checksum(b.text)}
	if w.inIndex {
		b.header.Kind, b.inSeries = container.Index, w.series.Size > 0
	} else if w.plan.Long > 0 && !alone || w.base != nil {
		if b.offset == 0 {
			w.startLinking()
		}
		b.header.Kind, b.header.Window = container.Edited, container.WindowFor(w.plan.Long)
		if alone {
			b.header.Window = container.WindowFor(0)
		}
		if w.err == nil {
			w.err = w.finder.Link(&b.link, b.text, b.header.TextSum, last)
		}
	}
	for w.err == nil && (w.queue.Unfinished() >= w.plan.Threads || w.queue.Len() >= budget.InFlight(w.plan.Threads)) {
		w.await()
	}
	if w.err != nil {
		return
	}
	for earlier, done := range w.queue.Jobs() {
		if done {
			w.keepTables(earlier)
		}
	}
	b.block = w.sequence.Next(last && b.header.Window == 0) // a link must know where the streams are
	encoding, _ := w.sequence.Recipe.Memory(len(b.text))
	b.tables = w.store.Tables(store.Need{Text: len(b.text), Encoding: encoding})
	w.filling = new(outgoing)
	if n := len(w.idle); n > 0 {
		w.filling, w.idle = w.idle[n-1], w.idle[:n-1]
	}
	w.filling.offset, w.filling.text = b.offset+int64(len(b.text)), w.filling.text[:0]
	w.queue.Submit(b)
}

// await waits until some block is done, and writes those whose turn has come.
func (w *Writer) await() {
	if !w.queue.Ready() {
		<-w.queue.Finished()
	}
	w.writeWhatIsDone()
}

func (w *Writer) writeWhatIsDone() {
	for w.err == nil && w.queue.Ready() {
		b := w.takeOldest()
		if b.err != nil {
			w.err = b.err
			return
		}
		w.writeBlock(b)
	}
}

func (w *Writer) writeBlock(b *outgoing) {
	b.header.Index = w.totals.Blocks
	w.send(append(b.header.Append(w.opening(b.inSeries)), b.linkBytes...))
	w.send(b.body)
	w.totals.Add(b.header)
	w.recompressed += b.recompressed
	if b.inSeries {
		w.series.Add(b.header)
		w.send(w.totals.AppendEnd(nil))
		w.totals = container.Totals{}
	}
}

func (w *Writer) takeOldest() *outgoing {
	b := w.queue.Take()
	w.keepTables(b)
	w.idle = append(w.idle, b)
	w.progress.raise(b.offset + int64(b.header.TextSize))
	return b
}

func (w *Writer) keepTables(b *outgoing) {
	w.store.KeepTables(b.tables)
	b.tables = nil
}

// opening returns what must come before the next record.
func (w *Writer) opening(inSeries bool) []byte {
	switch {
	case w.totals != container.Totals{}:
		return nil
	case inSeries:
		return []byte(container.SeriesStart)
	}
	return []byte(container.Start)
}

func (w *Writer) send(p []byte) {
	if w.failure() != nil || len(p) == 0 {
		return
	}
	_, w.err = stream.Write(w.dst, p)
}
